#include "engine/actions/plan.h"

#include <algorithm>

#include "engine/actions/state_values.h"
#include "engine/error.h"
#include "engine/logic/linear.h"

namespace ltlrace {
namespace {

/// The evaluator takes loops more slowly than rows, so they pay only in a large table.
constexpr std::uint64_t most_cells_without_loops = 4'000'000;
constexpr std::uint64_t least_loop = 32;
constexpr std::uint64_t most_witness_cells = 100'000'000;

class RunRecorder {
 public:
  explicit RunRecorder(const ActionSystem& system) : state_(system) {
    for (const Update& start : system.initial) variables_.push_back(start.variable);
    variables_.insert(variables_.end(), system.labels.begin(), system.labels.end());
    for (const Term variable : variables_)
      columns_.push_back(&witness_.variables[variable.symbol()]);
    for (const auto& [constant, value] : system.constants)
      witness_.constants.emplace(constant.symbol(), state_.value(value));
  }

  void take(const Action& action, std::uint64_t count, bool may_loop) {
    for (std::uint64_t done = 0; done < count; ++done) {
      for (const auto& [label, value] : action.labels) state_.set(label, state_.value(value));
      if (done == 1 && may_loop && count >= least_loop && add_loop(action, count - 1)) break;
      add_row({});
      state_.apply(action);
    }
    for (const Update& label : action.labels) state_.set(label.variable, 0);
  }

  Witness finish() {
    add_row({});
    const std::optional<std::size_t> length = count_states(witness_.segments);
    if (!length) throw Unsupported("its plan has too many steps", UnknownCause::Incomplete);
    witness_.length = *length;
    if (witness_.segments.size() == rows_) witness_.segments.clear();
    return std::move(witness_);
  }

 private:
  void add_row(const std::map<Term, Number>& slopes) {
    if (rows_ * variables_.size() > most_witness_cells)
      throw Unsupported("the states of its plan are too many to keep", UnknownCause::Incomplete);
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const Number& value = state_[variables_[i]];
      if (const auto slope = slopes.find(variables_[i]); slope != slopes.end()) {
        columns_[i]->append(ClosedForm::counter(0) * slope->second + value);
      } else {
        columns_[i]->emplace_back(value);
      }
    }
    witness_.segments.push_back({.row = rows_++});
  }

  /// False unless each repetition is sure to change the state by the same amounts.
  bool add_loop(const Action& action, std::uint64_t count) {
    std::map<Term, Number> slopes;
    for (const auto& [variable, value] : action.updates) {
      const Number slope = state_.value(value) - state_[variable];
      if (!slope.is_zero()) slopes.emplace(variable, slope);
    }
    const auto varies = [&](Term term) {
      return std::ranges::any_of(variables_of(term), [&](Term v) { return slopes.contains(v); });
    };
    if (std::ranges::any_of(action.labels, varies, &Update::value)) return false;
    for (const auto& [variable, value] : action.updates) {
      if (!slopes.contains(variable) && !varies(value)) continue;
      if (!variable.sort().is_numeric()) return false;
      Linear change = linearize(value);
      change.add(Linear::of(variable), -1);
      for (const Linear::Addend& addend : change.addends) {
        if (varies(addend.unknown)) return false;
      }
    }
    witness_.segments.push_back({.count = count, .body = 1});
    add_row(slopes);
    for (const auto& [variable, slope] : slopes)
      state_.set(variable, state_[variable] + slope * static_cast<std::int64_t>(count));
    return true;
  }

  StateValues state_;
  Witness witness_;
  std::vector<Term> variables_;
  std::vector<Column*> columns_;
  std::size_t rows_ = 0;
};

}  // namespace

std::uint64_t plan_length(const ActionPlan& plan) {
  constexpr std::uint64_t most = max_witness_states;
  std::uint64_t length = 0;
  for (const PlanStep& step : plan) length = std::min(length + std::min(step.count, most), most);
  return length;
}

void append_step(ActionPlan& plan, PlanStep step) {
  if (step.count == 0) return;
  if (plan.empty() || plan.back().action != step.action) return plan.push_back(step);
  plan.back().count = std::min<std::uint64_t>(plan.back().count + step.count, max_witness_states);
}

Witness witness_of_plan(const ActionSystem& system, const ActionPlan& plan) {
  const bool large = plan_length(plan) > most_cells_without_loops / (system.initial.size() + 16);
  RunRecorder recorder(system);
  for (const PlanStep& step : plan) recorder.take(system.actions[step.action], step.count, large);
  return recorder.finish();
}

ActionPlan plan_of_witness(const ActionSystem& system, const Witness& witness) {
  const Column& selected = witness.variables.at(system.labels.front().symbol());
  ActionPlan plan;
  for_each_state(witness, [&](std::size_t row, std::span<const Number> counters) {
    const std::size_t number = selected.in_iteration(row, counters, Sort::integer()).position();
    if (number > 0) append_step(plan, {static_cast<std::uint32_t>(number - 1)});
  });
  return plan;
}

}  // namespace ltlrace
