#include "engine/system/demand.h"

#include "engine/logic/bounded.h"

namespace ltlrace {
namespace {

/// Whether it holds by one state in which its last operand does, as `a U b` does. Its first operand
/// is then needed in many states. For the duals, such as `a R b`, it is the other way round.
bool holds_by_one_goal(Kind kind) {
  switch (kind) {
    case Kind::Eventually:
    case Kind::Until:
    case Kind::WeakUntil:
    case Kind::Once:
    case Kind::Since:
    case Kind::BoundedEventually:
    case Kind::BoundedUntil:
    case Kind::BoundedOnce:
    case Kind::BoundedSince: return true;
    case Kind::Always:
    case Kind::Release:
    case Kind::StrongRelease:
    case Kind::Historically:
    case Kind::Triggered:
    case Kind::BoundedAlways:
    case Kind::BoundedHistorically:
    case LTLRACE_NEIGHBOUR_KINDS:
    case LTLRACE_TERM_KINDS:
    case Kind::Ite:
    case LTLRACE_CONNECTIVE_KINDS:
    case LTLRACE_QUANTIFIER_KINDS: break;
  }
  return false;
}

}  // namespace

void pass_demand_on(Term formula, bool positive, std::unordered_map<Term, Demands>& demands) {
  const Demand own = demands.at(formula)[positive];
  const auto add = [&](Term operand, bool sign, Demand demand) {
    Demand& known = demands[operand][sign];
    known = known == Demand::None || known == demand ? demand : Demand::Many;
  };
  if (category(formula.kind()) == Category::Connective) {
    for (std::size_t i = 0; i < formula.size(); ++i) {
      const bool flips = formula.is(Kind::Not) || (formula.is(Kind::Implies) && i == 0);
      add(formula[i], positive != flips, own);
      if (formula.is(Kind::Iff)) add(formula[i], !positive, own);
    }
  } else if (is_temporal(formula.kind())) {
    const Demand other_state =
        own == Demand::Many ? own : Demand{3 + 2 * std::uint64_t{formula.id()} + positive};
    const bool one_goal = fixed_step_of(formula) || holds_by_one_goal(formula.kind()) == positive;
    add(formula.children().back(), positive, one_goal ? other_state : Demand::Many);
    if (formula.size() % 2 == 1) return;  // Unary, with two bounds or none.
    add(formula[formula.size() - 2], positive, one_goal ? Demand::Many : other_state);
  }
}

}  // namespace ltlrace
