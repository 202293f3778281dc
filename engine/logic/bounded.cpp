#include "engine/logic/bounded.h"

#include <vector>

namespace ltlrace {

std::optional<Kind> with_bounds(Kind kind) {
  switch (kind) {
    case Kind::Tomorrow:
    case Kind::Eventually: return Kind::BoundedEventually;
    case Kind::WeakTomorrow:
    case Kind::Always: return Kind::BoundedAlways;
    case Kind::Until: return Kind::BoundedUntil;
    case Kind::Yesterday:
    case Kind::Once: return Kind::BoundedOnce;
    case Kind::WeakYesterday:
    case Kind::Historically: return Kind::BoundedHistorically;
    case Kind::Since: return Kind::BoundedSince;
    case Kind::Release:
    case Kind::WeakUntil:
    case Kind::StrongRelease:
    case Kind::Triggered:
    case LTLRACE_BOUNDED_KINDS:
    case LTLRACE_TERM_KINDS:
    case Kind::Ite:
    case LTLRACE_CONNECTIVE_KINDS:
    case LTLRACE_QUANTIFIER_KINDS: break;
  }
  return std::nullopt;
}

TimeWindow window_of(Term bounded) {
  return {.low = bounded[0].number().to_int64().value(),
          .high = bounded[1].number().to_int64().value(),
          .guard = bounded.size() == 4 ? bounded[2] : Term(),
          .goal = bounded.children().back(),
          .past = category(bounded.kind()) == Category::Past,
          .universal = bounded.is(Kind::BoundedAlways) || bounded.is(Kind::BoundedHistorically)};
}

Term make_bounded(TermStore& store, Kind kind, std::int64_t low, std::int64_t high,
                  std::initializer_list<Term> operands) {
  std::vector<Term> children{store.numeral(low, Sort::integer()),
                             store.numeral(high, Sort::integer())};
  for (Term operand : operands) children.push_back(operand);
  return store.make(kind, children);
}

Term expand_window(TermStore& store, Term bounded) {
  const TimeWindow window = window_of(bounded);
  const Kind step = window.past ? (window.universal ? Kind::WeakYesterday : Kind::Yesterday)
                                : (window.universal ? Kind::WeakTomorrow : Kind::Tomorrow);
  Term rest = window.goal;
  for (std::int64_t distance = window.high - 1; distance >= 0; --distance) {
    rest = store.make(step, {rest});
    if (window.guard) rest = store.make(Kind::And, {window.guard, rest});
    if (distance < window.low) continue;
    rest = store.make(window.universal ? Kind::And : Kind::Or, {window.goal, rest});
  }
  return rest;
}

std::optional<FixedStep> fixed_step_of(Term formula) {
  switch (formula.kind()) {
    case Kind::Tomorrow: return FixedStep{formula[0], 1, true};
    case Kind::WeakTomorrow: return FixedStep{formula[0], 1, false};
    case Kind::Yesterday: return FixedStep{formula[0], -1, true};
    case Kind::WeakYesterday: return FixedStep{formula[0], -1, false};
    case LTLRACE_BOUNDED_KINDS: break;
    case LTLRACE_FIXPOINT_KINDS:
    case LTLRACE_TERM_KINDS:
    case Kind::Ite:
    case LTLRACE_CONNECTIVE_KINDS:
    case LTLRACE_QUANTIFIER_KINDS: return std::nullopt;
  }
  const TimeWindow window = window_of(formula);
  if (window.guard || window.low != window.high) return std::nullopt;
  return FixedStep{window.goal, window.past ? -window.low : window.low, !window.universal};
}

}  // namespace ltlrace
