// The pattern lists the actions in the order in which a relaxed planning graph reaches them. Copies
// of it are appended until the goals can hold at the end. Each has every action that a plan can
// take, so k copies allow all plans of k steps, and far longer ones.
//
// With subgoals, a plan that reaches more goals than before is kept, and the search goes on from
// its end with a new pattern (Cardellini and Giunchiglia, KR 2025). That may be a dead end, so
// after some copies without progress it starts again, with more patience.
#include "engine/planning/pattern_search.h"

#include <algorithm>

#include "engine/actions/plan.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/planning/outcomes.h"
#include "engine/planning/pattern_path.h"
#include "engine/planning/relaxation.h"

namespace ltlrace::planning {
namespace {

/// Where the actions may miss models, other strategies deserve the time.
constexpr std::size_t most_inexact_copies = 16;
/// Of a number of repetitions that a variable amount is multiplied by. The first copy has two.
constexpr std::size_t most_digits = 40;
constexpr std::size_t copies_without_progress = 4;
/// Of a query, as a multiple of the usual budget. It grows with the patience.
constexpr std::uint64_t first_budget_scale = 20;

class PatternSearch {
 public:
  PatternSearch(Task& task, const PatternOptions& options)
      : task_(task),
        store_(task.store()),
        actions_(action_task_of(task.problem, {task.bound})),
        compiled_(actions_),
        machine_(compiled_),
        relaxation_(machine_),
        subgoals_(options.subgoals && !task.bound && actions_.goals.size() > 1) {}

  Outcome run() {
    if (!relaxation_.explore(Relaxation::Measure::Layers))
      return outcome_without_plan(task_, actions_,
                                  "no action leads to a goal, even if none undoes another");
    prepare();
    for (std::size_t patience = 1;; patience *= 2) {
      start_ = actions_.initial;
      plan_.clear();
      Progress progress = Progress::Some;
      while (progress == Progress::Some) progress = extend(patience);
      if (progress == Progress::Done) return outcome_of_plan(task_, actions_, compiled_, plan_);
      if (task_.bound && actions_.exact) return Outcome::bound_reached(*task_.bound);
      if (!subgoals_ || (!actions_.exact && patience >= most_inexact_copies / 4))
        return Outcome::unknown(UnknownCause::Incomplete, "no pattern that was tried is a model");
    }
  }

 private:
  enum class Progress : std::uint8_t { None, Some, Done };

  void prepare() {
    relaxation_.complete();
    std::vector<std::uint32_t> positions;
    std::vector<Term> roots = actions_.goals;
    std::vector<std::size_t> readers(compiled_.variables.size());
    for (OperatorId op = 0; op < compiled_.operators.size(); ++op) {
      first_layers_.push_back(relaxation_.cost(relaxation_.node_of(op)));
      const Action& action =
          actions_.actions[positions.emplace_back(compiled_.operators[op].action)];
      roots.push_back(action.guard);
      for (const Update& update : action.updates) roots.push_back(update.value);
      for (const GateId conjunct : compiled_.operators[op].guard) {
        if (conjunct < readers.size()) ++readers[conjunct];
      }
    }
    for (const Operator& op : compiled_.operators) {
      std::size_t& disabled = disabled_.emplace_back();
      for (const Assignment& assignment : op.assignments) {
        const Gate& value = compiled_.circuit[assignment.value];
        if (value.kind == GateKind::Constant && value.constant == 0)
          disabled = std::max(disabled, readers[assignment.variable]);
      }
    }
    repetitions_ = repetitions_of(store_, actions_, positions);
    if (std::ranges::any_of(compiled_.variables, [](Term v) { return v.sort().is_enumeration(); }))
      throw Unsupported("this strategy takes no enumerations");
    features_ = features_of(roots);
    features_.integers = true;
  }

  /// An action that changes numbers by an amount that is 0 so far waits for that too.
  Cost layer_of(OperatorId op) const {
    Cost effective = 0;
    std::map<GateId, Cost> by_variable;
    for (const std::uint32_t shift : compiled_.operators[op].shifts) {
      const Cost cost = relaxation_.cost(compiled_.shifts[shift].condition);
      for (const GateInput& changed : compiled_.shifts[shift].factors) {
        Cost& least = by_variable.try_emplace(changed.gate, cost).first->second;
        least = std::min(least, cost);
      }
    }
    for (const auto& [variable, cost] : by_variable) {
      if (cost != unreached) effective = std::max(effective, cost);
    }
    return std::max(effective, relaxation_.cost(relaxation_.node_of(op)));
  }

  /// Within a layer, an action comes before those that would disable it. Nothing at a dead end.
  std::optional<std::vector<OperatorId>> pattern() {
    const std::span<Word> state = machine_.edit();
    for (std::size_t i = 0; i < start_.size(); ++i) {
      const Term value = start_[i].value;
      const Number number = value.is(Kind::Numeral) ? value.number() : Number(value.is(Kind::True));
      state[i] = compiled_.circuit.words.word(number * compiled_.circuit.one(value.sort()));
    }
    if (!relaxation_.explore(Relaxation::Measure::Layers)) return std::nullopt;
    relaxation_.complete();
    std::vector<Cost> layers;
    for (OperatorId op = 0; op < compiled_.operators.size(); ++op) layers.push_back(layer_of(op));
    const auto layer = [&](OperatorId op) { return layers[op]; };
    std::vector<OperatorId> order;
    for (OperatorId op = 0; op < compiled_.operators.size(); ++op) {
      if (layer(op) != unreached) order.push_back(op);
    }
    std::ranges::stable_sort(order, {}, [&](OperatorId op) {
      return std::tuple(layer(op), disabled_[op], first_layers_[op]);
    });
    return order;
  }

  bool allows(std::size_t copies, std::size_t patience) const {
    if (!actions_.exact && copies > most_inexact_copies) return false;
    return subgoals_ ? copies <= patience + copies_without_progress : task_.allows(copies);
  }

  /// Adds to the plan, from the state at its end.
  Progress extend(std::size_t patience) {
    const std::optional<std::vector<OperatorId>> order = pattern();
    if (!order) return Progress::None;
    const std::uint64_t budget = task_.solvers.query_budget(first_budget_scale * patience);
    const std::unique_ptr<Solver> solver =
        task_.solvers.make({.features = features_,
                            .budget = subgoals_ || !actions_.exact ? budget : 0,
                            .many_cases = true,
                            .unrolled = true});
    PatternPath path(store_, *solver, start_);
    if (machine_.is_goal()) return Progress::Done;
    for (std::size_t copies = 1; allows(copies, patience); ++copies) {
      for (const OperatorId op : *order) {
        task_.effort.throw_if_cancelled();
        path.append(repetitions_[op], std::min(2 * copies * patience, most_digits));
      }
      std::vector<Term> goals;
      for (const Term goal : actions_.goals) goals.push_back(path.at_end(goal));
      const Verdict verdict = solver->check({conjunction(store_, goals)});
      if (verdict == Verdict::Sat) {
        keep(path.plan());
        return Progress::Done;
      }
      if (!subgoals_ && verdict == Verdict::Unknown)
        throw Unsupported(solver->reason_unknown(), UnknownCause::Solver);
      if (subgoals_ && copies >= patience && reach_more(*solver, path, goals))
        return Progress::Some;
    }
    return Progress::None;
  }

  /// Asks again and again for the goals that hold so far, and one more.
  bool reach_more(Solver& solver, PatternPath& path, const std::vector<Term>& goals) {
    std::vector<Term> kept;
    std::vector<Term> open;
    for (std::size_t i = 0; i < goals.size(); ++i)
      (machine_.holds(compiled_.goals[i]) ? kept : open).push_back(goals[i]);
    std::optional<ActionPlan> steps;
    while (solver.check({conjunction(store_, kept), disjunction(store_, open)}) == Verdict::Sat) {
      steps = path.plan();
      for (auto& [variable, value] : start_)
        value = value_term(store_, solver.value(path.at_end(variable)), variable.sort());
      const auto reached =
          std::stable_partition(open.begin(), open.end(), [&](Term g) { return !solver.holds(g); });
      kept.insert(kept.end(), reached, open.end());
      open.erase(reached, open.end());
    }
    if (steps) keep(*steps);
    return steps.has_value();
  }

  void keep(const ActionPlan& steps) {
    for (const PlanStep& step : steps) append_step(plan_, step);
  }

  Task& task_;
  TermStore& store_;
  const ActionTask actions_;
  CompiledTask compiled_;
  Machine machine_;
  Relaxation relaxation_;
  const bool subgoals_;
  Features features_;
  // For each operator:
  std::vector<Repetition> repetitions_;
  std::vector<Cost> first_layers_;
  std::vector<std::size_t> disabled_;

  ActionPlan plan_;
  std::vector<Update> start_;  // The state at the end of the plan.
};

}  // namespace

Outcome search_with_patterns(Task& task, const PatternOptions& options) {
  return PatternSearch(task, options).run();
}

}  // namespace ltlrace::planning
