// Equations between the two events become the keys of groups. If at most one inequality is left,
// and a window starts at 0, a group keeps only the events that no other makes needless. Then an
// event costs amortised constant time, apart from finding its group. Otherwise it is compared with
// each different event of its group that lies within the window.
#include "engine/logs/rule_tracker.h"

#include "engine/logic/traverse.h"

namespace ltlrace::logs {

using declare::Direction;

RuleTracker::RuleTracker(const declare::Rule& rule, const Slots& slots)
    : rule_(&rule),
      own_(rule.own, slots),
      ranked_((rule.only_keys || rule.inequality) && (!rule.window || rule.window->low.is_zero())) {
  Slots in_pair;
  for (const Side side : {Activations, Targets}) {
    SidePlan& plan = sides_[side];
    const auto of_side = [&](const std::pair<Term, Term>& terms) {
      return side == Activations ? terms.first : terms.second;
    };
    plan.occurs = CompiledTerms(side == Activations ? rule.activation : rule.target, slots);
    for (const Term term : subterms(rule.condition)) {
      if (!term.is(side == Activations ? Kind::Bound : Kind::Variable)) continue;
      plan.leaves.push_back(term);
      in_pair.emplace(term, in_pair.size());
    }
    plan.values = CompiledTerms(plan.leaves, slots);
    std::vector<Term> keys;
    keys.reserve(rule.keys.size());
    for (const auto& key : rule.keys) keys.push_back(of_side(key));
    plan.keys = CompiledTerms(keys, slots);
    if (rule.inequality) plan.rank = CompiledTerms(std::vector{of_side(*rule.inequality)}, slots);
  }
  condition_ = CompiledTerms(rule.condition, in_pair);
}

void RuleTracker::hold(RuleState& state, Side side, const Moment& now) {
  SidePlan& plan = sides_[side];
  Pool::Group& group = state.pools[side].groups[plan.keys.values(now.event)];
  std::list<HeldEvent>& events = group.events;
  HeldEvent held{now.index, now.time, plan.values.values(now.event), 0};
  if (ranked_ && rule_->inequality) {
    held.rank = plan.rank.values(now.event)[0].number();
    if (side == Activations && rule_->negative) held.rank = -held.rank;
  }
  if (!ranked_) {
    if (!rule_->window && !group.distinct.insert(held.values).second) return;
  } else if (needs_target(side)) {
    // A target of an earlier activation that asks for as much is one of this too.
    if (!events.empty() && events.back().rank >= held.rank) return;
  } else {
    // This pairs with all that an earlier one of no greater rank does, and for longer.
    while (!events.empty() && events.back().rank <= held.rank) events.pop_back();
    if (!events.empty() && !rule_->window) return;
  }
  if (needs_target(side)) state.pending.emplace(now.index, now.time);
  events.push_back(std::move(held));
}

bool RuleTracker::pair(RuleState& state, Side side, const Moment& now) {
  auto& groups = state.pools[side].groups;
  if (groups.empty()) return false;
  SidePlan& other = sides_[side == Activations ? Targets : Activations];
  const auto group = groups.find(other.keys.values(now.event));
  if (group == groups.end()) return false;
  const std::vector<Value> values = other.values.values(now.event);
  std::list<HeldEvent>& events = group->second.events;
  const std::optional<declare::Window>& window = rule_->window;
  while (window && !events.empty() && now.time - events.front().time > window->high)
    events.pop_front();
  bool found = false;
  for (auto held = events.begin(); held != events.end();) {
    if (window && now.time - held->time < window->low) break;
    const bool meets = side == Activations ? condition_.holds(held->values, values)
                                           : condition_.holds(values, held->values);
    found |= meets;
    if (meets ? !needs_target(side) : ranked_) break;
    if (!meets) {
      ++held;
      continue;
    }
    state.pending.erase(held->index);
    group->second.distinct.erase(held->values);
    held = events.erase(held);
  }
  if (events.empty()) groups.erase(group);
  return found;
}

Breach RuleTracker::unmet(std::size_t event, std::size_t evident) const {
  return {event, evident,
          rule_->window                           ? "it has no target within its time window"
          : rule_->direction == Direction::After  ? "no target follows it"
          : rule_->direction == Direction::Before ? "no target precedes it"
                                                  : "it has no target"};
}

std::optional<Breach> RuleTracker::advance(RuleState& state, std::span<const Value> event,
                                           std::size_t index, const Number& time) {
  if (rule_->window && !state.pending.empty()) {
    const auto& [first, since] = *state.pending.begin();
    if (time - since > rule_->window->high) return unmet(first, index);
  }
  const Moment now{event, index, time};
  bool activation = sides_[Activations].occurs.holds(event);
  const bool target = sides_[Targets].occurs.holds(event);
  if (!activation && !target && rule_->reach != declare::Reach::Chain) return std::nullopt;
  const bool hopeless = activation && !own_.holds(event);
  activation = activation && !hopeless;
  const std::optional<Breach> breach = rule_->direction == Direction::After
                                           ? look_forward(state, now, activation, target)
                                           : look_back(state, now, activation, target);
  return !breach && hopeless && !rule_->negative ? unmet(index, index) : breach;
}

std::optional<Breach> RuleTracker::look_forward(RuleState& state, const Moment& now,
                                                bool activation, bool target) {
  const bool chain = rule_->reach == declare::Reach::Chain;
  const bool strict = rule_->reach != declare::Reach::Any;
  if (activation && !strict) hold(state, Activations, now);
  if (target && pair(state, Activations, now) && rule_->negative)
    return Breach{now.index, now.index, "it is a forbidden target"};
  if (chain || (strict && activation)) {
    if (!state.pending.empty()) return unmet(state.pending.begin()->first, now.index);
    state.pools[Activations].groups.clear();
  }
  if (activation && strict) hold(state, Activations, now);
  return std::nullopt;
}

// Also for a target that may be anywhere, which an activation waits for if it has none yet.
std::optional<Breach> RuleTracker::look_back(RuleState& state, const Moment& now, bool activation,
                                             bool target) {
  const bool chain = rule_->reach == declare::Reach::Chain;
  if (target && pair(state, Activations, now) && rule_->negative)
    return Breach{now.index, now.index, "it is a forbidden target"};
  if (target && !chain) hold(state, Targets, now);
  if (activation) {
    const bool found = pair(state, Targets, now);
    if (found && rule_->negative) return Breach{now.index, now.index, "it has a forbidden target"};
    if (!found && rule_->direction == Direction::Anywhere) {
      hold(state, Activations, now);
    } else if (!found && !rule_->negative) {
      return unmet(now.index, now.index);
    }
  }
  if (chain || (activation && rule_->reach == declare::Reach::Alternate))
    state.pools[Targets].groups.clear();
  if (target && chain) hold(state, Targets, now);
  return std::nullopt;
}

std::optional<Breach> RuleTracker::at_end(const RuleState& state, std::size_t events) const {
  if (state.pending.empty()) return std::nullopt;
  return unmet(state.pending.begin()->first, events);
}

}  // namespace ltlrace::logs
