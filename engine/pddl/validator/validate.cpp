#include "engine/pddl/validator/validate.h"

#include <algorithm>
#include <array>

#include "engine/pddl/file_reader.h"
#include "engine/pddl/plan_text.h"
#include "engine/pddl/validator/state.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::pddl {
namespace {

constexpr std::size_t most_constraint_instances = 2'000'000;

/// One instance of a constraint, and what it has seen of the plan.
struct Watch {
  const Constraint* constraint;
  std::uint64_t combination;
  /// Of its conditions. They are read again only when one of `reads` has been written.
  std::array<bool, 2> holds = {};
  std::vector<Id> reads = {};

  bool first_has_held = false;
  bool first_has_ended = false;
  bool second_has_held = false;
  /// The earliest state in which the first held, and since which the second has not.
  std::optional<std::int64_t> waiting_since = {};
};

struct PendingWrite {
  Id cell;
  Change change;
  Number value;
};

bool adds_up(Change change) { return change == Change::Increase || change == Change::Decrease; }

class Validator {
 public:
  explicit Validator(const Model& model) : model_(model), state_(model) {
    for (const Constraint& constraint : model.constraints) {
      for (std::uint64_t i = 0; state_.choose(constraint.variables, i); ++i) {
        if (watches_.size() == most_constraint_instances) {
          model.problem_file->source.fail(constraint.offset,
                                          "the constraints have over 2,000,000 instances");
        }
        watches_.push_back({&constraint, i});
      }
    }
  }

  Validation run(const Source& plan) {
    std::string failure = observe();
    for_each_step(plan, [&](const PlanLine& step) {
      if (!failure.empty()) return false;
      const std::uint64_t number = state_.steps + 1;
      failure = take(step);
      if (failure.empty()) {
        failure = observe();
        return true;
      }
      std::string text;
      for (const std::string& word : step.words) text += (text.empty() ? "" : " ") + word;
      failure = "step " + std::to_string(number) + " on line " + std::to_string(step.line) + ", (" +
                abridge(text) + "): " + failure;
      return false;
    });
    if (failure.empty()) failure = finish();
    if (!failure.empty() || !model_.metric) return {failure, state_.steps};
    return {"", state_.steps, state_.read(model_.metric->expression)};
  }

 private:
  // Each of these returns why the plan fails, or nothing.

  std::string take(const PlanLine& step) {
    const std::string& name = step.words[0];
    const auto known = model_.schema_ids.find(name);
    if (known == model_.schema_ids.end())
      return "there is no action " + quote(name) + suggest_from(name, model_.schema_ids);
    const Schema& schema = model_.schemas[known->second];
    if (std::string failure = bind(schema, step); !failure.empty()) return failure;
    if (!state_.holds(schema.precondition))
      return "its precondition " + state_.explain(schema.precondition, schema.parameters);
    writes_.clear();
    for (const Effect& effect : schema.effects) {
      for (std::uint64_t i = 0; state_.choose(effect.variables, i); ++i) {
        if (std::string failure = prepare(schema, effect); !failure.empty()) return failure;
      }
    }
    ++state_.steps;
    // An atom that is both deleted and added is true afterwards.
    for (const PendingWrite& write : writes_) {
      if (write.change == Change::Delete) state_.cells[write.cell].value.reset();
    }
    for (const PendingWrite& write : writes_) {
      LiftedState::Cell& cell = state_.cells[write.cell];
      cell.written = state_.steps;
      if (write.change == Change::Delete) continue;
      cell.value = adds_up(write.change) ? cell.value.value_or(0) + write.value : write.value;
    }
    return {};
  }

  std::string bind(const Schema& schema, const PlanLine& step) {
    if (step.words.size() != schema.parameters.size() + 1)
      return quote(schema.name) + " takes " + counted(schema.parameters.size(), "argument");
    for (std::size_t i = 0; i < schema.parameters.size(); ++i) {
      const std::string& word = step.words[i + 1];
      const auto object = model_.object_ids.find(word);
      if (object == model_.object_ids.end())
        return "there is no object " + quote(word) + suggest_from(word, model_.object_ids);
      const Type& type = model_.types[model_.variables[schema.parameters[i]].type];
      if (!std::ranges::binary_search(type.objects, object->second))
        return quote(word) + " is not of the type " + quote(type.name);
      state_.binding[schema.parameters[i]] = object->second;
    }
    return {};
  }

  /// Works out what the effect writes, from the state before the step.
  std::string prepare(const Schema& schema, const Effect& effect) {
    if (!std::ranges::all_of(effect.conditions, [&](Id id) { return state_.holds(id); })) return {};
    const Id cell = state_.cell_of(model_.nodes[effect.target]);
    if (!effect.is_numeric()) {
      writes_.push_back({cell, effect.change, 1});
      return {};
    }
    const auto fails = [&](const std::string& how, Id culprit) {
      std::vector<Id> bound = schema.parameters;
      bound.insert(bound.end(), effect.variables.begin(), effect.variables.end());
      return "its effect " + state_.instance(effect.text, bound) + how +
             state_.values_in(culprit, bound);
    };
    const Reading operand = state_.read(effect.value);
    const Reading old = state_.cells[cell].value;
    if (!operand || (effect.change == Change::ScaleDown && operand->is_zero()))
      return fails(" is undefined", effect.value);
    if (!old && effect.change != Change::Assign) return fails(" is undefined", effect.target);
    PendingWrite write{cell, effect.change, *operand};
    if (effect.change == Change::Decrease) write.value = -*operand;
    if (effect.change == Change::ScaleUp) write.value = old.value_or(0) * *operand;
    if (effect.change == Change::ScaleDown) write.value = old.value_or(0) / *operand;
    if (first_write_.size() <= cell) first_write_.resize(state_.cells.size());
    std::size_t& first = first_write_[cell];
    if (first >= writes_.size() || writes_[first].cell != cell) {
      first = writes_.size();
    } else if (const PendingWrite& other = writes_[first];
               !(adds_up(other.change) && adds_up(write.change)) &&
               !(other.change == Change::Assign && write.change == Change::Assign &&
                 other.value == write.value)) {
      return fails(" conflicts with another on the same fluent", effect.value);
    }
    writes_.push_back(std::move(write));
    return {};
  }

  /// Shows the current state to each constraint.
  std::string observe() {
    for (Watch& watch : watches_) {
      const Constraint& constraint = *watch.constraint;
      const auto is_fresh = [&](Id cell) { return state_.cells[cell].written == state_.steps; };
      if (state_.steps == 0 || std::ranges::any_of(watch.reads, is_fresh)) {
        state_.choose(constraint.variables, watch.combination);
        watch.reads.clear();
        state_.reads = &watch.reads;
        for (std::size_t i = 0; i < constraint.conditions.size(); ++i)
          watch.holds[i] = state_.holds(constraint.conditions[i]);
        state_.reads = nullptr;
      }
      if (!advance(watch)) return describe(watch, "in state " + std::to_string(state_.steps));
    }
    return {};
  }

  std::string finish() {
    if (!state_.holds(model_.goal)) {
      return "the goal is not reached after " + counted(state_.steps, "step") + ": " +
             state_.explain(model_.goal, {});
    }
    for (const Watch& watch : watches_) {
      if (!may_end(watch)) return describe(watch, "at the end, in state " + std::to_string(now()));
    }
    return {};
  }

  std::int64_t now() const { return static_cast<std::int64_t>(state_.steps); }

  /// False if no plan that starts so meets the constraint.
  bool advance(Watch& watch) const {
    const std::vector<Number>& times = watch.constraint->times;
    const auto [first, second] = watch.holds;
    const bool second_held_before = watch.second_has_held;
    watch.first_has_ended |= watch.first_has_held && !first;
    watch.first_has_held |= first;
    watch.second_has_held |= second;
    if (first && !watch.waiting_since) watch.waiting_since = now();
    if (second) watch.waiting_since.reset();
    switch (watch.constraint->modality) {
      case Modality::AtEnd:
      case Modality::Sometime:
      case Modality::SometimeAfter: return true;
      case Modality::Always: return first;
      case Modality::Within: return watch.first_has_held || now() + 1 <= times[0];
      case Modality::AtMostOnce: return !(first && watch.first_has_ended);
      case Modality::SometimeBefore: return !first || second_held_before;
      case Modality::AlwaysWithin:
        return !watch.waiting_since || now() + 1 - *watch.waiting_since <= times[0];
      case Modality::HoldDuring: return first || now() < times[0] || now() >= times[1];
      case Modality::HoldAfter: return first || now() <= times[0];
    }
    return false;
  }

  bool may_end(const Watch& watch) const {
    switch (watch.constraint->modality) {
      case Modality::AtEnd: return watch.holds[0];
      case Modality::Sometime:
      case Modality::Within: return watch.first_has_held;
      case Modality::SometimeAfter:
      case Modality::AlwaysWithin: return !watch.waiting_since;
      case Modality::HoldDuring:
      case Modality::HoldAfter: return watch.holds[0] || now() > watch.constraint->times[0];
      case Modality::Always:
      case Modality::AtMostOnce:
      case Modality::SometimeBefore: return true;
    }
    return false;
  }

  std::string describe(const Watch& watch, const std::string& when) {
    const Constraint& constraint = *watch.constraint;
    state_.choose(constraint.variables, watch.combination);
    std::string text = "the constraint " + state_.instance(constraint.text, constraint.variables) +
                       " fails " + when;
    const Id last = constraint.conditions.back();
    if (constraint.modality == Modality::AtMostOnce)
      return text + ": its condition holds again" + state_.values_in(last, constraint.variables);
    if (constraint.modality == Modality::SometimeBefore) {
      return text + ": its first condition holds before its second has" +
             state_.values_in(constraint.conditions[0], constraint.variables);
    }
    if (constraint.conditions.size() == 2)
      text += ", with no response since state " + std::to_string(watch.waiting_since.value_or(0));
    return text + ": " + state_.explain(last, constraint.variables);
  }

  const Model& model_;
  LiftedState state_;
  std::vector<Watch> watches_;
  std::vector<PendingWrite> writes_;
  std::vector<std::size_t>
      first_write_;  // For each cell, a position in `writes_` that may be stale.
};

}  // namespace

Validation validate(const Model& model, const Source& plan) { return Validator(model).run(plan); }

}  // namespace ltlrace::pddl
