#include "engine/arrays/prophecy.h"

#include <algorithm>
#include <deque>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_prophecies = 3;  // Of one sort.
constexpr std::size_t most_cells = 16;      // In one location.

/// What the prophecy variables predict.
enum class Predict : std::uint8_t {
  Counters,  // The loop counters and the locals in the indices.
  Indices,   // The indices themselves.
};

class CellSearch {
 public:
  CellSearch(const Commands& commands, const ControlGraph& graph, EdgeAccesses& accesses,
             Predict what)
      : commands_(commands),
        store_(commands.store()),
        graph_(graph),
        what_(what),
        accesses_(accesses) {
    result_.predicted.resize(graph.edges.size());
    result_.cells.resize(graph.locations.size());
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      if (graph.edges[i].to == ControlGraph::exit) start_at(i);
    }
    for (; !open_.empty(); open_.pop_front()) {
      for (std::size_t i = 0; i < graph.edges.size(); ++i) {
        const ControlEdge& edge = graph.edges[i];
        if (edge.to == open_.front().location && edge.from != ControlGraph::entry)
          follow_back(i, open_.front());
      }
    }
  }

  /// Whether an index with no prophecy variable could not be followed back.
  bool lost_a_cell() const { return lost_; }
  Prophecy take() { return std::move(result_); }

 private:
  struct Followed {
    std::size_t location;
    Cell cell;
    /// It is read for a write in a loop here. Following that on could give ever more cells.
    bool from_loop;
  };

  void add(std::size_t location, Cell cell, bool from_loop) {
    if (cell.index.sort().is_int())
      cell.index = to_term(store_, linearize(cell.index), cell.index.sort());
    std::set<Cell>& cells = result_.cells[location];
    if (cells.size() < most_cells && cells.insert(cell).second)
      open_.push_back({location, cell, from_loop});
  }

  /// The variable that predicts the term on this edge. Null if there are too many.
  Term predict(std::size_t edge, Term term) {
    Assignment& predicted = result_.predicted[edge];
    std::size_t alike = 0;
    for (const Term variable : result_.variables) {
      if (variable.sort() != term.sort()) continue;
      if (predicted.try_emplace(variable, term).first->second == term) return variable;
      ++alike;
    }
    if (alike == most_prophecies) return {};
    result_.variables.push_back(store_.fresh(Role::Constant, "prophecy", term.sort()));
    predicted.emplace(result_.variables.back(), term);
    return result_.variables.back();
  }

  /// What some loop of the location adds to the variable, or else 0.
  Number rate(std::size_t location, Term variable) {
    for (std::size_t i = 0; i < graph_.edges.size(); ++i) {
      if (graph_.edges[i].from != location) continue;
      if (const auto stride = accesses_[i].stride(variable); stride && !stride->is_zero())
        return *stride;
    }
    return 0;
  }

  void start_at(std::size_t edge) {
    const std::size_t location = graph_.edges[edge].from;
    Term counter;
    for (Cell cell : accesses_[edge].reads()) {
      const bool whole = what_ == Predict::Indices || !cell.index.sort().is_int();
      cell.index = whole && cell.index.has(Trait::Variable) ? predict(edge, cell.index)
                                                            : at_exit(edge, cell.index, counter);
      if (cell.index) add(location, cell, false);
    }
  }

  /// The index in the iteration that leaves for `exit`, where `counter` has its predicted value.
  Term at_exit(std::size_t edge, Term index, Term& counter) {
    const std::size_t location = graph_.edges[edge].from;
    TermMap values;
    for (const Term leaf : subterms(index)) {
      if (!leaf.is(Kind::Variable) || leaf.sort().is_array()) continue;
      const bool local = commands_.is_local(leaf);
      const Number step = local ? 0 : rate(location, leaf);
      if (!local && step.is_zero()) continue;
      if (!local && !counter) counter = leaf;
      const Number ratio = local ? 0 : step / rate(location, counter);
      const bool follows = !local && ratio.is_integer();
      const Term guess = predict(edge, follows ? counter : leaf);
      if (!guess) return {};
      values[leaf] = follows ? moved(store_, leaf, ratio, guess, counter) : guess;
    }
    return substitute(store_, index, values);
  }

  void follow_back(std::size_t number, const Followed& target) {
    const ControlEdge& edge = graph_.edges[number];
    Accesses& accesses = accesses_[number];
    const bool loop = edge.from == edge.to;
    const Term index = accesses.after(target.cell.index);
    if (accesses.has_local(index) || (loop && index != target.cell.index)) {
      lost_ |= !target.from_loop && !is_predicted(index);
      return;
    }
    for (const Term array : accesses.sources(target.cell.array))
      add(edge.from, {array, index}, loop && target.from_loop);
    if (loop && target.from_loop) return;
    for (const Term written : accesses.writes(target.cell.array)) {
      for (Cell read : accesses.reads()) {
        read.index = when_written(accesses, read.index, written, index);
        if (read.index && !accesses.has_local(read.index)) add(edge.from, read, loop);
      }
    }
  }

  /// Where a read is in the iteration in which the write is at `wanted`.
  Term when_written(Accesses& accesses, Term read, Term written, Term wanted) {
    if (read == written) return wanted;
    const std::optional<Number> reading = accesses.stride(read);
    const std::optional<Number> writing = accesses.stride(written);
    if (reading && writing && !writing->is_zero())
      return moved(store_, read, *reading / *writing, wanted, written);
    const bool numbers = read.sort().is_int() && written.sort().is_int();
    return numbers && accesses.has_local(read) ? moved(store_, read, 1, wanted, written) : read;
  }

  bool is_predicted(Term index) const {
    return std::ranges::any_of(subterms(index), [](Term term) { return term.is(Kind::Constant); });
  }

  const Commands& commands_;
  TermStore& store_;
  const ControlGraph& graph_;
  Predict what_;
  EdgeAccesses& accesses_;
  std::deque<Followed> open_;
  Prophecy result_;
  bool lost_ = false;
};

}  // namespace

Prophecy choose_prophecy(const Commands& commands, const ControlGraph& graph,
                         EdgeAccesses& accesses) {
  CellSearch by_counters(commands, graph, accesses, Predict::Counters);
  if (!by_counters.lost_a_cell()) return by_counters.take();
  return CellSearch(commands, graph, accesses, Predict::Indices).take();
}

}  // namespace ltlrace
