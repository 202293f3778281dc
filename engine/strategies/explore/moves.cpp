// There can be exponentially many moves, so the choices are improved one at a time: each is tried
// in every way, with the best of the earlier ones and the first that works of the later ones.
#include "engine/strategies/explore/moves.h"

#include <algorithm>

namespace ltlrace::propagation {
namespace {

constexpr std::uint64_t move_effort_per_state = 20'000;
constexpr std::size_t most_moves = 64;

struct Choice {
  std::size_t taken = 0;
  std::size_t options = 0;
};

struct Attempt {
  std::vector<Choice> choices;  // Those that worked.
  std::optional<Score> score;   // If all did.
};

class MoveFinder {
 public:
  MoveFinder(Propagator& propagator, DistanceHeuristic& heuristic, Obligations obligations)
      : propagator_(propagator),
        heuristic_(heuristic),
        obligations_(std::move(obligations)),
        limit_(propagator.effort().units + move_effort_per_state + 100 * obligations_.size()) {}

  std::vector<Move> run(Breadth breadth) {
    if (breadth == Breadth::Greedy) improve();
    if (breadth == Breadth::Wide) enumerate();
    std::ranges::stable_sort(moves_, {}, &Move::score);
    std::ranges::reverse(moves_);
    return std::move(moves_);
  }

 private:
  void improve() {
    Attempt best = attempt({});
    for (std::size_t i = 0; i < best.choices.size() && within_budget(); ++i) {
      std::vector<Choice> prefix(best.choices.begin(),
                                 best.choices.begin() + std::ptrdiff_t(i + 1));
      while (++prefix[i].taken < prefix[i].options && within_budget()) {
        Attempt other = attempt(prefix);
        if (other.score && (!best.score || *other.score < *best.score)) best = std::move(other);
      }
    }
  }

  void enumerate() {
    std::vector<Choice> prefix;
    do {
      Attempt made = attempt(prefix);
      if (made.choices.size() >= prefix.size()) prefix = std::move(made.choices);
      while (!prefix.empty() && ++prefix.back().taken == prefix.back().options) prefix.pop_back();
    } while (!prefix.empty() && moves_.size() < most_moves && within_budget());
  }

  bool within_budget() const { return propagator_.effort().units < limit_; }

  Attempt attempt(const std::vector<Choice>& prefix) {
    const Propagator::Mark mark = propagator_.mark();
    Attempt result;
    Obligations obligations = obligations_;
    while (within_budget()) {
      const Term unknown = obligations.empty() ? open_unknown() : Term();
      if (obligations.empty() && !unknown) {
        result.score = record();
        break;
      }
      const std::size_t position = result.choices.size();
      const std::optional<Choice> made =
          choose(obligations, unknown, position < prefix.size() ? &prefix[position] : nullptr);
      if (!made) break;
      result.choices.push_back(*made);
    }
    propagator_.undo(mark);
    return result;
  }

  /// Chooses a value for `unknown`, or without one a way to meet the last obligation.
  std::optional<Choice> choose(Obligations& obligations, Term unknown, const Choice* given) {
    const std::vector<Number> values = unknown ? candidates(unknown) : std::vector<Number>();
    const bool splits = !unknown && obligations.back().is(Kind::Or);
    const std::size_t options = unknown ? values.size() : splits ? obligations.back().size() : 1;
    const Propagator::Mark mark = propagator_.mark();
    for (std::size_t i = given ? given->taken : 0; i < options; ++i) {
      Obligations rest = obligations;
      if (splits) rest.back() = obligations.back()[i];
      if ((!unknown || propagator_.post({{-values[i], {{unknown, 1}}}, Kind::Equal})) &&
          propagator_.propagate(rest)) {
        obligations = std::move(rest);
        return Choice{i, options};
      }
      propagator_.undo(mark);
      if (given) break;
    }
    return std::nullopt;
  }

  /// One on which a number in the next state depends.
  Term open_unknown() {
    for (Term occurrence : propagator_.window().assigned()) {
      if (!occurrence.is(Kind::Next) || !occurrence.sort().is_numeric()) continue;
      Linear value = *propagator_.window().value(occurrence);
      propagator_.facts().resolve(value);
      for (const Linear::Addend& addend : value.addends) {
        if (!addend.unknown.is(Kind::Constant)) return addend.unknown;
      }
    }
    return {};
  }

  /// Values that meet a goal at once, the extremes, and two plain ones.
  std::vector<Number> candidates(Term unknown) {
    Facts& facts = propagator_.facts();
    const Interval range = facts.range(Linear::of(unknown));
    std::vector<Number> values;
    const auto offer = [&](Number value) {
      if (range.contains(value) && std::ranges::count(values, value) == 0) {
        values.push_back(std::move(value));
      }
    };
    for (Term literal : heuristic_.targets()) {
      const std::optional<Constraint> target = propagator_.valuation().constraint(literal, false);
      if (!target || target->form.factor_of(unknown).is_zero()) continue;
      const std::size_t mark = facts.mark();
      if (facts.learn(*target)) offer(facts.sample(Linear::of(unknown)));
      facts.undo(mark);
    }
    const Number margin = range.low && range.high ? (range.high->value - range.low->value) / 16 : 1;
    if (range.high) offer(range.high->value - (range.high->open ? margin : 0));
    if (range.low) offer(range.low->value + (range.low->open ? margin : 0));
    offer(range.sample());
    offer(range.sample() + 1);
    return values;
  }

  Score record() {
    Window& window = propagator_.window();
    Move move{window.values(), propagator_.posted(), window.next_values(), heuristic_.score()};
    for (auto& [variable, value] : move.values) propagator_.facts().resolve(value);
    for (auto& [variable, value] : move.next) propagator_.facts().resolve(value);
    return moves_.emplace_back(std::move(move)).score;
  }

  Propagator& propagator_;
  DistanceHeuristic& heuristic_;
  Obligations obligations_;
  std::uint64_t limit_;
  std::vector<Move> moves_;
};

}  // namespace

std::uint64_t fingerprint(const Snapshot& state) {
  const auto mix = [](std::uint64_t hash, std::uint64_t value) {
    hash = (hash ^ value) * 0x9e3779b97f4a7c15;
    return hash ^ (hash >> 29);
  };
  std::uint64_t sum = 0;  // So that the order of the variables does not matter.
  for (const auto& [variable, value] : state) {
    std::uint64_t hash = mix(mix(1, variable.id()), value.constant.hash());
    for (const auto& [unknown, factor] : value.addends) {
      hash = mix(mix(hash, unknown.id()), factor.hash());
    }
    sum += mix(hash, 1);
  }
  return sum;
}

std::vector<Move> find_moves(Propagator& propagator, DistanceHeuristic& heuristic,
                             Obligations obligations, Breadth breadth) {
  const Propagator::Mark mark = propagator.mark();
  std::vector<Move> moves;
  if (propagator.propagate(obligations)) {
    moves = MoveFinder(propagator, heuristic, std::move(obligations)).run(breadth);
  }
  propagator.undo(mark);
  return moves;
}

}  // namespace ltlrace::propagation
