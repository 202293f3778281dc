// Large-block encoding (Beyer, Cimatti, Griggio, Keremoglu and Sebastiani), by state elimination.
// A path through a location is an edge to it and then an edge from it, so those pairs replace it.
#include <algorithm>
#include <set>

#include "engine/control/graph.h"

namespace ltlrace {
namespace {

/// A location is kept if bypassing it would add more edges than this.
constexpr std::ptrdiff_t most_added_edges = 24;

class BlockMerger {
 public:
  BlockMerger(Commands& commands, ControlGraph& graph)
      : commands_(commands), graph_(graph), in_(graph.locations.size()), out_(in_) {
    for (ControlEdge& edge : std::exchange(graph.edges, {})) add(std::move(edge));
  }

  /// What follows `entry` alone comes first: the edge that grows is then never the one renamed.
  void run() {
    for (const std::ptrdiff_t allowed : {std::ptrdiff_t{0}, std::ptrdiff_t{2}, most_added_edges}) {
      for (bool changed = true; changed;) {
        changed = false;
        for (std::size_t location = ControlGraph::exit + 1; location < in_.size(); ++location) {
          changed |= bypass(location, allowed);
        }
      }
    }
    for (auto& [id, edge] : edges_) graph_.edges.push_back(std::move(edge));
  }

 private:
  void add(ControlEdge edge) {
    if (edge.command.guard.is(Kind::False)) return;
    in_[edge.to].insert(count_);
    out_[edge.from].insert(count_);
    edges_.emplace(count_++, std::move(edge));
  }

  ControlEdge take(std::size_t id) {
    ControlEdge edge = std::move(edges_.extract(id).mapped());
    in_[edge.to].erase(id);
    out_[edge.from].erase(id);
    return edge;
  }

  std::vector<ControlEdge> take_all(const std::set<std::size_t>& ids) {
    std::vector<ControlEdge> taken;
    while (!ids.empty()) taken.push_back(take(*ids.begin()));
    return taken;
  }

  std::ptrdiff_t neighbours(const std::set<std::size_t>& ids, std::size_t ControlEdge::*end) const {
    std::set<std::size_t> found;
    for (const std::size_t id : ids) found.insert(edges_.at(id).*end);
    return std::ssize(found);
  }

  bool bypass(std::size_t location, std::ptrdiff_t allowed) {
    if (in_[location].empty() && out_[location].empty()) return false;
    const auto loops = [&](std::size_t id) { return edges_.at(id).from == location; };
    if (std::ranges::any_of(in_[location], loops)) return false;
    const std::ptrdiff_t sources = neighbours(in_[location], &ControlEdge::from);
    const std::ptrdiff_t targets = neighbours(out_[location], &ControlEdge::to);
    if (sources * targets - sources - targets >= allowed) return false;
    std::vector<ControlEdge> before = take_all(in_[location]);
    std::vector<ControlEdge> after = take_all(out_[location]);
    if (before.size() > 1 && after.size() > 1) before = join_parallel(std::move(before));
    if (before.size() > 1 && after.size() > 1) after = join_parallel(std::move(after));
    for (const ControlEdge& first : before) {
      for (const ControlEdge& second : after) {
        graph_.blocks.push_back({first, second, graph_.locations[location]});
        add({first.from, second.to, commands_.sequence(first.command, second.command),
             graph_.blocks.size() - 1, first.steps + second.steps});
      }
    }
    return true;
  }

  std::vector<ControlEdge> join_parallel(std::vector<ControlEdge> edges) {
    std::vector<ControlEdge> joined;
    for (ControlEdge& edge : edges) {
      const auto other = std::ranges::find_if(
          joined, [&](const ControlEdge& e) { return e.from == edge.from && e.to == edge.to; });
      if (other == joined.end()) {
        joined.push_back(std::move(edge));
        continue;
      }
      graph_.blocks.push_back({*other, edge, std::nullopt});
      other->command = commands_.choice(other->command, edge.command);
      other->steps = std::max(other->steps, edge.steps);
      other->block = graph_.blocks.size() - 1;
    }
    return joined;
  }

  Commands& commands_;
  ControlGraph& graph_;
  std::map<std::size_t, ControlEdge> edges_;
  std::size_t count_ = 0;
  std::vector<std::set<std::size_t>> in_;
  std::vector<std::set<std::size_t>> out_;
};

}  // namespace

void merge_blocks(Commands& commands, ControlGraph& graph) {
  BlockMerger(commands, graph).run();
  slice(commands, graph);
}

}  // namespace ltlrace
