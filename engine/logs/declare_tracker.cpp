#include "engine/logs/declare_tracker.h"

#include "engine/logic/traverse.h"

namespace ltlrace::logs {
namespace {

using declare::Shape;

std::set<Term> terms_read_by(const declare::Meaning& meaning) {
  std::vector<Term> roots{meaning.input.property};
  for (const declare::ConstraintMeaning& constraint : meaning.constraints) {
    roots.insert(roots.end(), {constraint.activation, constraint.events[0], constraint.events[1]});
    for (const declare::Rule& rule : constraint.rules)
      roots.insert(roots.end(), {rule.activation, rule.target, rule.own, rule.condition});
  }
  std::erase(roots, Term());
  const std::vector<Term> terms = subterms(roots);
  return {terms.begin(), terms.end()};
}

}  // namespace

DeclareTracker::DeclareTracker(const declare::Meaning& meaning) : meaning_(meaning) {
  const Slots slots = lay_out();
  for (const declare::ConstraintMeaning& constraint : meaning.constraints) {
    Plan& plan = plans_.emplace_back();
    for (const declare::Rule& rule : constraint.rules) plan.rules.emplace_back(rule, slots);
    if (constraint.activation) plan.activation = CompiledTerms(constraint.activation, slots);
    for (std::size_t i = 0; i < 2; ++i) {
      if (constraint.events[i]) plan.events[i] = CompiledTerms(constraint.events[i], slots);
    }
  }
}

Slots DeclareTracker::lay_out() {
  schema_.texts = meaning_.texts;
  schema_.needs_activity = true;
  schema_.needs_time = static_cast<bool>(meaning_.time);
  TermMap placeholders;
  for (const declare::AttributeMeaning& attribute : meaning_.attributes)
    placeholders.emplace(attribute.variable, attribute.placeholder);
  Slots slots;
  const auto add = [&](Term variable) {
    if (variable) slots.emplace(variable, frame_.size());
    if (variable && placeholders.contains(variable))
      slots.emplace(placeholders.at(variable), frame_.size());
    frame_.emplace_back();
  };
  add(meaning_.time);
  const std::set<Term> read = terms_read_by(meaning_);
  const auto is_read = [&](Term variable) {
    return read.contains(variable) || read.contains(placeholders.at(variable));
  };
  for (const declare::AttributeMeaning& attribute : meaning_.attributes) {
    if (!attribute.given || (!is_read(attribute.variable) && !is_read(attribute.given))) continue;
    const Sort sort = attribute.variable.sort();
    fields_.push_back(&attribute);
    schema_.fields.push_back({attribute.name, attribute.is_text ? FieldType::Text
                                              : sort.is_bool()  ? FieldType::Truth
                                              : sort.is_int()   ? FieldType::Integer
                                                                : FieldType::Real});
    add(attribute.variable);
    add(attribute.given);
  }
  for (const auto& [name, proposition] : meaning_.activities) {
    schema_.activities.push_back(name);
    add(proposition);
  }
  return slots;
}

DeclareState DeclareTracker::start() const {
  DeclareState state{std::vector<ConstraintState>(plans_.size())};
  for (std::size_t i = 0; i < plans_.size(); ++i)
    state.constraints[i].rules.resize(plans_[i].rules.size());
  return state;
}

void DeclareTracker::advance(DeclareState& state, const Event& event) {
  const std::size_t index = state.events++;
  if (schema_.needs_time) {
    if (index == 0) state.start = event.time.value();
    frame_[0] = state.elapsed = event.time.value() - state.start;
  }
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    if (!event.values[i] && !frame_[2 + 2 * i].is_true()) continue;
    frame_[1 + 2 * i] = event.values[i].value_or(Value());
    frame_[2 + 2 * i] = event.values[i].has_value();
  }
  const std::size_t first_activity = 1 + 2 * fields_.size();
  if (event.declared) frame_[first_activity + *event.declared] = 1;
  for (std::size_t c = 0; c < plans_.size(); ++c) {
    ConstraintState& own = state.constraints[c];
    Plan& plan = plans_[c];
    if (plan.rules.empty()) {
      count(c, own, index);
      continue;
    }
    if (plan.activation.holds(frame_)) ++own.activations;
    for (std::size_t r = 0; r < plan.rules.size() && !own.breach; ++r)
      own.breach = plan.rules[r].advance(own.rules[r], frame_, index, state.elapsed);
  }
  if (event.declared) frame_[first_activity + *event.declared] = 0;
}

void DeclareTracker::count(std::size_t constraint, ConstraintState& state, std::size_t index) {
  const declare::ConstraintMeaning& meaning = meaning_.constraints[constraint];
  if (state.breach) return;
  if (meaning.shape == Shape::End) state.counts[0] = 0;
  for (std::size_t i = 0; i < 2; ++i) {
    if (meaning.events[i] && plans_[constraint].events[i].holds(frame_)) ++state.counts[i];
  }
  if (meaning.shape == Shape::Init && state.counts[0] == 0)
    state.breach = {index, index, "the case starts with it"};
  if (meaning.shape == Shape::ExclusiveChoice && state.counts[0] > 0 && state.counts[1] > 0)
    state.breach = {index, index, "with it, both have occurred"};
  if (meaning.most && *meaning.most < state.counts[0])
    state.breach = {index, index, "it is one too many"};
}

std::optional<Breach> DeclareTracker::breach(const DeclareState& state,
                                             std::size_t constraint) const {
  const declare::ConstraintMeaning& meaning = meaning_.constraints[constraint];
  const ConstraintState& own = state.constraints[constraint];
  if (own.breach) return own.breach;
  const std::size_t end = state.events;
  const bool none = own.counts[0] == 0 && own.counts[1] == 0;
  switch (meaning.shape) {
    case Shape::AtLeast:
    case Shape::FewerThan:
    case Shape::AtMost:
    case Shape::Exactly:
      if (meaning.least > own.counts[0]) return Breach{end, end, "it has occurred too seldom"};
      break;
    case Shape::Init:
    case Shape::End:
      if (end == 0) return Breach{end, end, "the case has no event"};
      if (none) return Breach{end - 1, end, "the case ends with it"};
      break;
    case Shape::Choice:
    case Shape::ExclusiveChoice:
      if (none) return Breach{end, end, "neither has occurred"};
      break;
    case Shape::Relation:
    case Shape::Mutual: break;
  }
  std::optional<Breach> first;
  for (std::size_t r = 0; r < own.rules.size(); ++r) {
    const std::optional<Breach> found = plans_[constraint].rules[r].at_end(own.rules[r], end);
    if (found && (!first || found->event < first->event)) first = found;
  }
  return first;
}

}  // namespace ltlrace::logs
