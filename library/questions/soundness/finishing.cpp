#include "library/questions/soundness/finishing.h"

#include <optional>

namespace ltlrace::soundness {
namespace {

constexpr std::size_t longest_backward_cycle = 200;

class BackwardSearch {
 public:
  BackwardSearch(DataSpace& data, const StateSpace& space)
      : data_(data), space_(space), sets_(space.locations().size()), loops_(sets_.size()) {}

  Finishing run(const TokenGame& game, std::uint64_t budget) {
    const std::uint64_t limit = data_.work() + budget;
    TermStore& store = data_.store();
    for (std::size_t i = 0; i < sets_.size(); ++i) {
      if (game.is_final(*space_.locations()[i].marking)) add({i, store.boolean(true)});
    }
    for (const StateSpace::Node& node : space_.nodes()) {
      if (!node.expanded) add({node.location, node.merged});
    }
    std::size_t next = 0;
    while (next < found_.size() && data_.work() < limit) expand(next++);
    Finishing result{{}, complete_ && next == found_.size()};
    for (const CubeSet& set : sets_) result.values.push_back(set.formula(store));
    return result;
  }

 private:
  /// From the cube, the move leads into the successor's.
  struct Found {
    std::size_t location = 0;
    Term cube;
    const Move* move = nullptr;
    std::size_t successor = 0;
  };

  void expand(std::size_t index) {
    const Found from = found_[index];
    if (!sets_[from.location].has(from.cube)) return;
    const auto apply = [&](const Move& move, std::size_t source) {
      data_.charge();
      const Cubes& before = data_.preimage(from.cube, move);
      for (const Term cube : before.cubes) add({source, cube, &move, index});
      return before.complete;
    };
    for (const Move* loop : std::vector(loops_[from.location].moves())) {
      if (loop != from.move) apply(*loop, from.location);
    }
    for (const auto& [transition, source] : space_.locations()[from.location].sources) {
      if (!sets_[source].has(data_.store().boolean(true)))
        complete_ &= apply(data_.move(transition), source);
    }
  }

  void add(Found found) {
    const StateSpace::Location& here = space_.locations()[found.location];
    const Term given = found.cube;
    found.cube = sets_[found.location].add(data_, given, here.values.formula(data_.store()));
    if (!found.cube) return;
    found_.push_back(found);
    if (!loops_[found.location].wanted()) return;
    if (const std::optional<Path> cycle = cycle_from(found))
      loops_[found.location].add(data_.accelerate(*cycle, given, here.live));
  }

  std::optional<Path> cycle_from(const Found& start) const {
    Path path;
    for (const Found* at = &start;
         at->move && !at->move->is_loop() && path.size() < longest_backward_cycle;) {
      path.push_back(at->move->path[0]);
      at = &found_[at->successor];
      if (at->location == start.location) return path;
    }
    return std::nullopt;
  }

  DataSpace& data_;
  const StateSpace& space_;
  std::vector<CubeSet> sets_;
  std::vector<Loops> loops_;
  std::vector<Found> found_;
  bool complete_ = true;
};

}  // namespace

Finishing finishing_states(const TokenGame& game, DataSpace& data, const StateSpace& space,
                           std::uint64_t budget) {
  return BackwardSearch(data, space).run(game, budget);
}

}  // namespace ltlrace::soundness
