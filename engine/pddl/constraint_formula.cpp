// The semantics is that of Gerevini, Haslum, Long, Saetti and Dimopoulos, AIJ 2009.
#include "engine/pddl/constraint_formula.h"

#include "engine/actions/action_system.h"
#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"

namespace ltlrace::pddl {
namespace {

std::int64_t whole(const Number& time) { return time.to_int64().value(); }

/// A plan that ends by this time must meet the condition in its last state.
Term if_ended_by(TermStore& store, const Number& time, Term condition) {
  return make_bounded(store, Kind::BoundedAlways, 0, whole(time.floor()),
                      {implication(store, last_state(store), condition)});
}

Term hold_during(TermStore& store, const std::vector<Number>& times, Term condition) {
  const Term early = if_ended_by(store, times[0], condition);
  const std::int64_t first = whole(times[0].ceil());
  const std::int64_t last = whole(times[1].ceil()) - 1;
  if (first > last) return early;
  return store.make(Kind::And,
                    {make_bounded(store, Kind::BoundedAlways, first, last, {condition}), early});
}

Term hold_after(TermStore& store, const Number& time, Term condition) {
  const std::int64_t first = whole(time.floor()) + 1;
  const Term from_then = store.make(Kind::Always, {condition});
  return store.make(Kind::And, {make_bounded(store, Kind::BoundedAlways, first, first, {from_then}),
                                at_end(store, condition)});
}

}  // namespace

Term at_end(TermStore& store, Term condition) {
  if (!condition.has(Trait::Variable)) return condition;
  return store.make(Kind::Eventually, {store.make(Kind::And, {last_state(store), condition})});
}

Term constraint_formula(TermStore& store, const Constraint& constraint, Term first, Term second) {
  const auto always = [&](Term formula) {
    return formula.is(Kind::True) ? formula : store.make(Kind::Always, {formula});
  };
  const auto within = [&](Term formula) {
    return make_bounded(store, Kind::BoundedEventually, 0, whole(constraint.times[0].floor()),
                        {formula});
  };
  const auto whenever = [&](Term formula) { return always(implication(store, first, formula)); };
  const Term absent = negation(store, first);
  switch (constraint.modality) {
    case Modality::AtEnd: return at_end(store, first);
    case Modality::Always: return always(first);
    case Modality::Sometime: return store.make(Kind::Eventually, {first});
    case Modality::Within: return within(first);
    case Modality::AtMostOnce:
      return whenever(store.make(Kind::WeakUntil, {first, always(absent)}));
    case Modality::SometimeAfter: return whenever(store.make(Kind::Eventually, {second}));
    case Modality::SometimeBefore: return store.make(Kind::Release, {second, absent});
    case Modality::AlwaysWithin: return whenever(within(second));
    case Modality::HoldDuring: return hold_during(store, constraint.times, first);
    case Modality::HoldAfter: return hold_after(store, constraint.times[0], first);
  }
  return {};
}

}  // namespace ltlrace::pddl
