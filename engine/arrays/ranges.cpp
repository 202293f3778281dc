#include "engine/arrays/ranges.h"

#include <algorithm>
#include <deque>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_ranges = 6;  // In one location.

class RangeSearch {
 public:
  RangeSearch(TermStore& store, const ControlGraph& graph, EdgeAccesses& accesses,
              const Prophecy& prophecy)
      : store_(store), graph_(graph), accesses_(accesses), ranges_(graph.locations.size()) {
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      if (graph.edges[i].from != graph.edges[i].to) continue;
      for (const Cell& cell : prophecy.cells[graph.edges[i].from]) add_loop(i, cell);
    }
    for (; !open_.empty(); open_.pop_front())
      follow_back(open_.front().first, open_.front().second);
  }

  std::vector<std::vector<Term>> take() { return std::move(ranges_); }

 private:
  bool add(std::size_t location, Term range) {
    std::vector<Term>& ranges = ranges_[location];
    if (is_value(range) || ranges.size() == most_ranges || std::ranges::count(ranges, range) > 0)
      return false;
    ranges.push_back(range);
    return true;
  }

  /// `a < b` or `a <= b` where the counter rises, and the reverse where it falls.
  Term ordered(Kind relation, Term a, Term b, const Number& rate) {
    return normalized(rate.sign() > 0 ? fold(store_, relation, {a, b})
                                      : fold(store_, relation, {b, a}));
  }

  /// Each comparison of Ints becomes `form <= 0`, so that equal ranges are equal terms.
  Term normalized(Term formula) {
    std::vector<Term> parts = operands(formula, Kind::And);
    for (Term& part : parts) {
      const bool positive = !part.is(Kind::Not);
      const Term atom = positive ? part : part[0];
      if (!(atom.is(Kind::Less) || atom.is(Kind::LessEqual)) || !atom[0].sort().is_int()) continue;
      Linear form = difference_of(atom);
      if (!positive) form.scale(-1);
      if (atom.is(Kind::Less) == positive) form.constant += 1;
      part = compare_to_zero(store_, form, Kind::LessEqual);
    }
    return conjunction(store_, parts);
  }

  void add_loop(std::size_t loop, const Cell& cell) {
    Accesses& accesses = accesses_[loop];
    if (!cell.index.sort().is_int() || accesses.stride(cell.index) != Number(0)) return;
    std::vector<Term> indices = accesses.writes(cell.array);
    for (std::size_t i = 0; i < graph_.edges.size(); ++i) {
      if (graph_.edges[i].from != graph_.edges[loop].from) continue;
      for (const Cell& read : accesses_[i].reads()) {
        if (read.array == cell.array && !accesses_[i].has_local(read.index))
          indices.push_back(read.index);
      }
    }
    for (const Term index : indices) {
      const Number stride = accesses.stride(index).value_or(0);
      if (stride.is_zero()) continue;
      for (const Linear::Addend& addend : linearize(index).addends) {
        const Term counter = addend.unknown;
        const Number rate = accesses.stride(counter).value_or(0);
        if (rate.is_zero() || !counter.is(Kind::Variable)) continue;
        const Term there = moved(store_, counter, rate / stride, cell.index, index);
        if (there) add_counter(graph_.edges[loop].from, counter, rate, there);
      }
    }
  }

  /// The loop comes to a cell when its counter is `there`.
  void add_counter(std::size_t location, Term counter, const Number& rate, Term there) {
    const Term start = first_value(location, counter);
    const Term started =
        start ? ordered(Kind::LessEqual, start, there, rate) : store_.boolean(true);
    const auto leaves = [&](const ControlEdge& edge) {
      return edge.from == location && edge.to == ControlGraph::exit;
    };
    if (std::ranges::any_of(graph_.edges, leaves)) {
      const Term range =
          normalized(conjunction(store_, {started, goes_on(location, counter, rate, there)}));
      if (add(location, range)) open_.emplace_back(location, range);
    }
    add(location,
        normalized(conjunction(store_, {started, ordered(Kind::Less, there, counter, rate)})));
  }

  /// What the counter is on coming to the location, if that is a numeral or stays in a variable.
  Term first_value(std::size_t location, Term counter) {
    for (std::size_t i = 0; i < graph_.edges.size(); ++i) {
      if (graph_.edges[i].to != location || graph_.edges[i].from == location) continue;
      const Linear first = linearize(accesses_[i].after(counter));
      if (first.is_constant()) return store_.numeral(first.constant, counter.sort());
      for (const Term other : graph_.locations[location].live) {
        if (other == counter || !other.sort().is_int()) continue;
        Linear offset = first;
        offset.add(linearize(accesses_[i].after(other)), -1);
        if (offset.is_constant())
          return fold(store_, Kind::Add, {other, store_.numeral(offset.constant, other.sort())});
      }
    }
    return {};
  }

  /// The conditions of the edges to `exit` that end the counter's run, with `there` in its place.
  Term goes_on(std::size_t location, Term counter, const Number& rate, Term there) {
    std::vector<Term> limits;
    for (std::size_t i = 0; i < graph_.edges.size(); ++i) {
      if (graph_.edges[i].from != location || graph_.edges[i].to != ControlGraph::exit) continue;
      for (Term part : operands(graph_.edges[i].command.guard, Kind::And)) {
        part = normalized(part);
        if (!part.is(Kind::LessEqual) || !part[0].sort().is_int() || accesses_[i].has_local(part))
          continue;
        const Linear form = difference_of(part);
        const auto plain = [](const Linear::Addend& a) { return a.unknown.is(Kind::Variable); };
        if (form.factor_of(counter).sign() == rate.sign() &&
            std::ranges::all_of(form.addends, plain))
          limits.push_back(PartialEvaluator(store_, {{counter, there}})(part));
      }
    }
    return conjunction(store_, limits);
  }

  /// Keeps the conjuncts that can be said before the edge.
  void follow_back(std::size_t location, Term range) {
    for (std::size_t i = 0; i < graph_.edges.size(); ++i) {
      const ControlEdge& edge = graph_.edges[i];
      if (edge.to != location || edge.from == location || edge.from == ControlGraph::entry)
        continue;
      std::vector<Term> parts = operands(accesses_[i].after(range), Kind::And);
      std::erase_if(parts, [&](Term part) { return accesses_[i].has_local(part); });
      const Term before = normalized(conjunction(store_, parts));
      if (add(edge.from, before)) open_.emplace_back(edge.from, before);
    }
  }

  TermStore& store_;
  const ControlGraph& graph_;
  EdgeAccesses& accesses_;
  std::deque<std::pair<std::size_t, Term>> open_;
  std::vector<std::vector<Term>> ranges_;
};

}  // namespace

std::vector<std::vector<Term>> cell_ranges(TermStore& store, const ControlGraph& graph,
                                           EdgeAccesses& accesses, const Prophecy& prophecy) {
  return RangeSearch(store, graph, accesses, prophecy).take();
}

}  // namespace ltlrace
