#include "engine/propagation/greedy_model.h"

#include <algorithm>

namespace ltlrace::propagation {
namespace {

/// Each choice propagates all of a state's obligations again, so a state with many is met in
/// portions.
constexpr std::size_t most_at_once = 1000;
constexpr std::size_t portion = 2;
constexpr std::uint64_t effort_per_state = 200'000;

class GreedySearch {
 public:
  GreedySearch(Propagator& propagator, bool backwards)
      : propagator_(propagator), backwards_(backwards) {}

  /// The two directions take the portions in opposite orders, since either may be the lucky one.
  bool meet(std::span<const Term> obligations) {
    const std::size_t size = obligations.size() > most_at_once ? portion : obligations.size();
    while (!obligations.empty()) {
      const std::size_t count = std::min(size, obligations.size());
      const auto some = backwards_ ? obligations.first(count) : obligations.last(count);
      if (!meet_at_once({some.begin(), some.end()})) return false;
      obligations =
          backwards_ ? obligations.subspan(count) : obligations.first(obligations.size() - count);
    }
    return true;
  }

 private:
  bool meet_at_once(Obligations obligations) {
    const std::size_t earlier = propagator_.posted().size();
    const std::uint64_t limit = propagator_.effort().units + effort_per_state;
    bool alive = propagator_.propagate(obligations);
    while (alive && propagator_.effort().units < limit) {
      if (!obligations.empty()) {
        alive = obligations.back().is(Kind::Or) ? choose_operand(obligations)
                                                : propagator_.propagate(obligations);
      } else if (const Term unknown = open_unknown(earlier)) {
        alive = choose_value(unknown);
      } else {
        propagator_.retire(earlier);
        return true;
      }
    }
    return false;
  }

  /// A lone proposition is tried last: it tends to put off an obligation rather than meet it.
  bool choose_operand(Obligations& obligations) {
    std::vector<Term> operands(obligations.back().children().begin(),
                               obligations.back().children().end());
    std::stable_partition(operands.begin(), operands.end(), [](Term operand) {
      return !(operand.is(Kind::Not) ? operand[0] : operand).is(Kind::Stepped);
    });
    const Propagator::Mark mark = propagator_.mark();
    for (Term operand : operands) {
      Obligations attempt = obligations;
      attempt.back() = operand;
      if (propagator_.propagate(attempt)) {
        obligations = std::move(attempt);
        return true;
      }
      propagator_.undo(mark);
    }
    return false;
  }

  /// Of those in the constraints that may still fail, the first in the direction of travel.
  Term open_unknown(std::size_t from) {
    Term best;
    for (Constraint constraint : std::span(propagator_.posted()).subspan(from)) {
      propagator_.facts().resolve(constraint.form);
      if (propagator_.facts().status(constraint) != Status::Open) continue;
      const auto& addends = constraint.form.addends;
      const Term unknown = backwards_ ? addends.back().unknown : addends.front().unknown;
      if (!best || (unknown > best) == backwards_) best = unknown;
    }
    return best;
  }

  bool choose_value(Term unknown) {
    const Interval range = propagator_.facts().range(Linear::of(unknown));
    const Number plain = range.sample();
    const Propagator::Mark mark = propagator_.mark();
    for (const Number& value : {plain, plain + 1, plain - 1, plain + 2, plain + 3,
                                range.high ? range.high->value : plain + 4}) {
      Obligations none;
      if (propagator_.post({{-value, {{unknown, 1}}}, Kind::Equal}) &&
          propagator_.propagate(none)) {
        return true;
      }
      propagator_.undo(mark);
    }
    return false;
  }

  Propagator& propagator_;
  bool backwards_;
};

bool all_hold(Valuation& valuation, std::span<const Obligations> residual) {
  valuation.set_sampling(Sampling::All);
  valuation.refresh();
  const auto holds = [&](Term formula) { return valuation.status(formula) == Status::Holds; };
  return std::ranges::all_of(residual,
                             [&](const Obligations& d) { return std::ranges::all_of(d, holds); });
}

}  // namespace

/// Backwards comes first: the bounds then say which values the states before can supply.
bool find_greedy_model(Propagator& propagator, std::span<const Obligations> residual) {
  propagator.retire(0);
  const Propagator::Mark mark = propagator.mark();
  for (const bool backwards : {true, false}) {
    GreedySearch guess(propagator, backwards);
    const auto meet = [&](const Obligations& obligations) { return guess.meet(obligations); };
    propagator.valuation().set_sampling(Sampling::Operands);
    const bool found = (backwards ? std::all_of(residual.rbegin(), residual.rend(), meet)
                                  : std::all_of(residual.begin(), residual.end(), meet)) &&
                       all_hold(propagator.valuation(), residual);
    propagator.valuation().set_sampling(Sampling::None);
    if (found) return true;
    propagator.undo(mark);
  }
  return false;
}

}  // namespace ltlrace::propagation
