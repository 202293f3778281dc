#include "library/questions/monitoring/declare_system.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace::monitoring {
namespace {

using declare::Direction;
using declare::Reach;
using declare::Shape;
using logs::Activations;
using logs::Targets;

constexpr std::size_t slots_for_pending = 3;
constexpr std::size_t slots_for_others = 2;

bool fits_one_slot(const logs::RuleTracker& tracker) {
  const declare::Rule& rule = tracker.rule();
  return rule.reach == Reach::Chain ||
         (rule.reach == Reach::Alternate && rule.direction == Direction::After) ||
         (rule.keys.empty() && tracker.is_ranked() && (!rule.window || rule.only_keys));
}

}  // namespace

Term DeclareSystem::all(std::vector<Term> formulas) const {
  return conjunction(store_, std::move(formulas));
}

Term DeclareSystem::any(std::vector<Term> formulas) const {
  return disjunction(store_, std::move(formulas));
}

Term DeclareSystem::no(Term formula) const { return negation(store_, formula); }

Term DeclareSystem::number(const Number& value, Sort sort) const {
  return store_.numeral(value, sort);
}

/// It keeps its value, until `next_` says otherwise.
Term DeclareSystem::add_state(Sort sort) {
  state_.push_back(store_.fresh(Role::Variable, "state", sort));
  return next_.emplace_back(state_.back());
}

DeclareSystem::DeclareSystem(const declare::Meaning& meaning, const logs::DeclareTracker& tracker)
    : meaning_(meaning),
      store_(*meaning.input.problem.store),
      favourable_(add_state(Sort::boolean())),
      broken_(add_state(Sort::boolean())),
      elapsed_(add_state(Sort::real())),
      delay_(meaning.time ? store_.fresh(Role::Variable, "delay", Sort::real()) : number(0)),
      guards_{fold(store_, Kind::LessEqual, {number(0), delay_})} {
  next_[2] = fold(store_, Kind::Add, {elapsed_, delay_});
  for (const declare::AttributeMeaning& attribute : meaning.attributes)
    current_.emplace(attribute.placeholder, attribute.variable);
  // An event has at most one of the model's activities.
  const Term chosen = store_.fresh(Role::Variable, "activity", Sort::integer());
  for (const auto& activity : meaning.activities) {
    const Term own = equality(store_, chosen, number(std::ssize(guards_), Sort::integer()));
    guards_.push_back(implication(store_, activity.second, own));
  }
  for (std::size_t c = 0; c < meaning.constraints.size(); ++c) {
    const std::vector<logs::RuleTracker>& rules = tracker.rules(c);
    if (rules.empty()) add_counts(c);
    for (std::size_t r = 0; r < rules.size(); ++r) {
      const declare::Rule& rule = rules[r].rule();
      if (!rule.negative) breaches_.push_back(all({rule.activation, no(rule.own)}));
      std::optional<Held> activations;
      if (rule.direction != Direction::Before) activations = open(rules[r], Activations, c, r);
      if (rule.direction == Direction::After) {
        look_forward(std::move(activations).value());
      } else {
        look_back(open(rules[r], Targets, c, r), std::move(activations));
      }
    }
  }
}

void DeclareSystem::add_counts(std::size_t constraint) {
  const declare::ConstraintMeaning& meaning = meaning_.constraints[constraint];
  const auto integer = [&](const Number& value) { return number(value, Sort::integer()); };
  const auto at_least = [&](Term count, const Number& least) {
    return fold(store_, Kind::LessEqual, {integer(least), count});
  };
  const std::size_t first = state_.size();
  counts_.emplace_back(constraint, first);
  TermMap timing;
  if (meaning_.time) timing.emplace(meaning_.time, next_[2]);
  for (const Term event : meaning.events) {
    const Term count = add_state(Sort::integer());
    const Term before = meaning.shape == Shape::End ? integer(0) : count;
    if (!event) continue;
    next_.back() = fold(
        store_, Kind::Ite,
        {substitute(store_, event, timing), fold(store_, Kind::Add, {before, integer(1)}), before});
  }
  const Term occurred = at_least(state_[first], 1);
  switch (meaning.shape) {
    case Shape::AtLeast:
    case Shape::FewerThan:
    case Shape::AtMost:
    case Shape::Exactly:
      if (meaning.least > 0) fulfilled_.push_back(at_least(state_[first], meaning.least));
      if (meaning.most) breaches_.push_back(at_least(next_[first], *meaning.most + 1));
      break;
    case Shape::End: fulfilled_.push_back(occurred); break;
    case Shape::ExclusiveChoice:
      breaches_.push_back(all({at_least(next_[first], 1), at_least(next_[first + 1], 1)}));
      [[fallthrough]];
    case Shape::Choice:
      fulfilled_.push_back(any({occurred, at_least(state_[first + 1], 1)}));
      break;
    case Shape::Init:  // The first event has settled it.
    case Shape::Relation:
    case Shape::Mutual: break;
  }
}

std::vector<Term> DeclareSystem::Held::terms() const {
  std::vector<Term> found;
  for (const Slot& slot : slots) {
    found.push_back(slot.used);
    if (slot.age) found.push_back(slot.age);
    found.insert(found.end(), slot.values.begin(), slot.values.end());
  }
  if (overflow) found.push_back(overflow);
  return found;
}

DeclareSystem::Held DeclareSystem::open(const logs::RuleTracker& tracker, logs::Side side,
                                        std::size_t constraint, std::size_t rule) {
  Held held{&tracker, side, constraint, rule, state_.size()};
  const bool single = fits_one_slot(tracker);
  held.slots.resize(single ? 1 : held.needs_target() ? slots_for_pending : slots_for_others);
  for (Slot& slot : held.slots) {
    slot.used = add_state(Sort::boolean());
    if (tracker.rule().window)
      slot.age = fold(store_, Kind::Add, {add_state(Sort::real()), delay_});
    for (const Term leaf : tracker.leaves(side)) slot.values.push_back(add_state(leaf.sort()));
  }
  if (!single) held.overflow = add_state(Sort::boolean());
  fulfilled_.push_back(no(pending(held)));
  return held;
}

void DeclareSystem::close(Held held) {
  std::ranges::copy(held.terms(), next_.begin() + static_cast<std::ptrdiff_t>(held.offset));
  pools_.push_back(std::move(held));
}

Term DeclareSystem::pending(const Held& held) const {
  if (!held.needs_target()) return store_.boolean(false);
  std::vector<Term> ways;
  ways.reserve(held.slots.size() + 1);
  for (const Slot& slot : held.slots) ways.push_back(slot.used);
  if (held.overflow) ways.push_back(all({held.overflow, no(favourable_)}));
  return any(ways);
}

Term DeclareSystem::pairs_with(const Held& held, const Slot& slot) const {
  const declare::Rule& rule = held.tracker->rule();
  const std::vector<Term>& leaves = held.tracker->leaves(held.side);
  TermMap values;
  for (std::size_t i = 0; i < leaves.size(); ++i) values.emplace(leaves[i], slot.values[i]);
  for (const Term leaf : held.tracker->leaves(Activations)) values.emplace(leaf, current_.at(leaf));
  std::vector<Term> parts{slot.used, substitute(store_, rule.condition, values)};
  if (rule.window) {
    parts.push_back(fold(store_, Kind::LessEqual, {number(rule.window->low), slot.age}));
    parts.push_back(fold(store_, Kind::LessEqual, {slot.age, number(rule.window->high)}));
  }
  return all(parts);
}

Term DeclareSystem::pairs_with_any(const Held& held) const {
  std::vector<Term> ways;
  ways.reserve(held.slots.size() + 1);
  for (const Slot& slot : held.slots) ways.push_back(pairs_with(held, slot));
  if (held.overflow)
    ways.push_back(
        all({held.overflow, held.tracker->rule().negative ? no(favourable_) : favourable_}));
  return any(ways);
}

// Of two events for a single slot, it takes the one that RuleTracker::hold ranks as the one to
// keep.
void DeclareSystem::hold(Held& held, Term condition) {
  const declare::Rule& rule = held.tracker->rule();
  std::vector<Term> values = held.tracker->leaves(held.side);
  for (Term& value : values) value = value.is(Kind::Bound) ? current_.at(value) : value;
  Term replaces = store_.boolean(!held.overflow && !held.needs_target());
  if (!held.overflow && held.tracker->is_ranked() && rule.inequality) {
    TermMap stored;
    for (std::size_t i = 0; i < values.size(); ++i)
      stored.emplace(values[i], held.slots[0].values[i]);
    const Term rank = held.side == Activations ? rule.inequality->first : rule.inequality->second;
    const bool least = held.side == Activations && rule.negative;
    replaces =
        fold(store_, least ? Kind::Less : Kind::Greater, {rank, substitute(store_, rank, stored)});
  }
  for (Slot& slot : held.slots) {
    const Term takes = all({condition, any({no(slot.used), replaces})});
    condition = all({condition, slot.used});
    slot.used = any({slot.used, takes});
    if (slot.age) slot.age = fold(store_, Kind::Ite, {takes, number(0), slot.age});
    for (std::size_t i = 0; i < values.size(); ++i)
      slot.values[i] = fold(store_, Kind::Ite, {takes, values[i], slot.values[i]});
  }
  if (held.overflow) held.overflow = any({held.overflow, condition});
}

void DeclareSystem::keep_only_if(Held& held, Term condition) const {
  for (Slot& slot : held.slots) slot.used = all({slot.used, condition});
  if (held.overflow) held.overflow = all({held.overflow, condition});
}

void DeclareSystem::meet(Held& activations, Term target) {
  if (!activations.needs_target())
    return breaches_.push_back(all({target, pairs_with_any(activations)}));
  for (Slot& slot : activations.slots)
    slot.used = all({slot.used, no(all({target, pairs_with(activations, slot)}))});
}

// These two take the steps of RuleTracker's functions of the same names.
void DeclareSystem::look_forward(Held activations) {
  const declare::Rule& rule = activations.tracker->rule();
  const Term activation = all({rule.activation, rule.own});
  if (rule.reach == Reach::Any) hold(activations, activation);
  meet(activations, rule.target);
  if (rule.reach != Reach::Any) {
    const Term ends = rule.reach == Reach::Chain ? store_.boolean(true) : activation;
    breaches_.push_back(all({ends, pending(activations)}));
    keep_only_if(activations, no(ends));
    hold(activations, activation);
  }
  close(std::move(activations));
}

void DeclareSystem::look_back(Held targets, std::optional<Held> activations) {
  const declare::Rule& rule = targets.tracker->rule();
  const Term activation = all({rule.activation, rule.own});
  if (activations) meet(*activations, rule.target);
  if (rule.reach != Reach::Chain) hold(targets, rule.target);
  const Term found = pairs_with_any(targets);
  if (rule.negative) breaches_.push_back(all({activation, found}));
  if (activations) {
    hold(*activations, all({activation, no(found)}));
    close(*std::move(activations));
  } else if (!rule.negative) {
    breaches_.push_back(all({activation, no(found)}));
  }
  if (rule.reach == Reach::Alternate) keep_only_if(targets, no(activation));
  if (rule.reach == Reach::Chain) {
    keep_only_if(targets, store_.boolean(false));
    hold(targets, rule.target);
  }
  close(std::move(targets));
}

StepSystem DeclareSystem::towards(bool satisfied) const {
  if (satisfied) return {state_, next_, all({all(guards_), no(any(breaches_))}), all(fulfilled_)};
  StepSystem system{state_, next_, all(guards_), any({broken_, no(all(fulfilled_))})};
  system.next[1] = any(breaches_);
  return system;
}

bool DeclareSystem::is_exact() const {
  return std::ranges::none_of(pools_,
                              [](const Held& held) { return static_cast<bool>(held.overflow); });
}

std::vector<Value> DeclareSystem::values_of(const logs::DeclareState& state,
                                            bool favourable) const {
  std::vector<Value> values(state_.size());
  values[0] = favourable;
  values[2] = state.elapsed;
  for (const auto& [constraint, first] : counts_) {
    for (std::size_t i = 0; i < 2; ++i) values[first + i] = state.constraints[constraint].counts[i];
  }
  for (const Held& held : pools_) {
    // It stops at one more than there are slots.
    std::vector<const logs::HeldEvent*> events;
    const logs::Pool& pool = state.constraints[held.constraint].rules[held.rule].pools[held.side];
    for (const auto& entry : pool.groups) {
      const std::list<logs::HeldEvent>& group = entry.second.events;
      for (auto event = group.begin(); event != group.end() && events.size() <= held.slots.size();
           ++event)
        events.push_back(!held.overflow && held.needs_target() ? &group.back() : &*event);
      if (events.size() > held.slots.size()) break;
    }
    std::size_t at = held.offset;
    for (std::size_t i = 0; i < std::min(events.size(), held.slots.size()); ++i) {
      values[at++] = 1;
      if (held.slots[i].age) values[at++] = state.elapsed - events[i]->time;
      for (const Value& value : events[i]->values) values[at++] = value;
    }
    if (held.overflow && events.size() > held.slots.size()) values[at] = 1;
  }
  return values;
}

}  // namespace ltlrace::monitoring
