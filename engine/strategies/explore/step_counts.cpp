#include "engine/strategies/explore/step_counts.h"

#include <algorithm>
#include <set>

#include "engine/logic/simplify.h"

namespace ltlrace::propagation {
namespace {

constexpr std::size_t most_variables = 32;
constexpr std::size_t most_samples = 1024;
/// A variable that changes by more different amounts is left to chance.
constexpr std::size_t most_amounts = 24;
constexpr std::size_t most_effects = 24;
constexpr std::int64_t most_steps = 1 << 17;
constexpr std::uint64_t count_query_budget = 200'000;

const Linear* find(const Snapshot& values, Term variable) {
  const auto found = std::ranges::find(values, variable, &Snapshot::value_type::first);
  return found == values.end() ? nullptr : &found->second;
}

Effect effect_of(const Move& move, const std::vector<Term>& variables) {
  Effect effect(variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Linear* now = find(move.values, variables[i]);
    const Linear* next = find(move.next, variables[i]);
    if (now && next && now->addends == next->addends) effect[i] = next->constant - now->constant;
  }
  return effect;
}

bool is_zero_effect(const Effect& effect) {
  return std::ranges::all_of(effect, [](const auto& amount) { return amount == Number(0); });
}

/// The effects that were seen most often.
std::vector<Effect> frequent(const std::map<Effect, std::size_t>& counts) {
  std::vector<Effect> effects;
  for (const auto& [effect, count] : counts) {
    if (count > 1 && !is_zero_effect(effect)) effects.push_back(effect);
  }
  std::ranges::stable_sort(effects, std::greater(), [&](const Effect& s) { return counts.at(s); });
  effects.resize(std::min(effects.size(), most_effects));
  return effects;
}

/// Values of `counts` with a small sum that satisfy `formula`.
std::optional<std::vector<Number>> solve_for(Task& task, Term formula,
                                             const std::vector<Term>& counts) {
  TermStore& store = task.store();
  Features features = features_of(formula);
  features.integers = true;
  const auto solver = task.solvers.make({features, count_query_budget});
  solver->add(formula);
  Linear sum;
  for (Term count : counts) {
    solver->add(compare_to_zero(store, {0, {{count, -1}}}, Kind::LessEqual));
    sum.add(Linear::of(count));
  }
  for (std::int64_t limit = 256; limit <= most_steps; limit *= 2) {
    sum.constant = -limit;
    const Verdict verdict = solver->check({compare_to_zero(store, sum, Kind::LessEqual)});
    if (verdict == Verdict::Unknown) break;
    if (verdict == Verdict::Unsat) continue;
    std::vector<Number> values;
    values.reserve(counts.size());
    for (Term count : counts) values.push_back(solver->number(count));
    return values;
  }
  return std::nullopt;
}

}  // namespace

StepCounts::StepCounts(std::vector<Term> variables, std::map<Effect, std::size_t> budgets)
    : variables_(std::move(variables)), budgets_(std::move(budgets)) {
  for (const auto& [effect, budget] : budgets_) length_ += budget;
}

/// It keeps to one effect for as long as it can, since a phase once left may not come again.
std::vector<Move> StepCounts::moves(PartialTrace& trace, DistanceHeuristic& heuristic) {
  const auto budget_of = [&](const Effect& effect) {
    const auto found = budgets_.find(effect);
    return found == budgets_.end() ? nullptr : &found->second;
  };
  for (; !spent_.empty() && spent_.size() >= trace.path().size(); spent_.pop_back()) {
    if (spent_.back()) ++*spent_.back();
  }
  if (!trace.path().empty()) {
    spent_.push_back(budget_of(effect_of(*trace.path().back(), variables_)));
    if (spent_.back()) --*spent_.back();
  }
  std::int64_t left = 0;
  for (const auto& [effect, budget] : budgets_) left += static_cast<std::int64_t>(budget);

  std::vector<Move> moves;
  for (Move& move : trace.moves(heuristic, Breadth::Wide)) {
    const Effect effect = effect_of(move, variables_);
    const std::size_t* budget = budget_of(effect);
    if (budget ? *budget == 0 : !is_zero_effect(effect)) continue;
    const bool turns = spent_.empty() || spent_.back() != budget;
    move.score = {budget ? left - 1 : left, turns ? 1 : 0, move.score[1]};
    moves.push_back(std::move(move));
  }
  std::ranges::stable_sort(moves, std::greater(), &Move::score);
  return moves;
}

EffectTally::EffectTally(const TransitionSystem& system) : system_(system) {
  for (Term variable : system.variables) {
    if (variable.sort().is_numeric()) variables_.push_back(variable);
  }
  if (variables_.size() > most_variables) variables_.clear();
}

void EffectTally::note(const Move& move) {
  if (seen_.size() < most_samples) ++seen_[effect_of(move, variables_)];
}

/// The positions of the variables that always change by one of a few constants.
std::vector<std::size_t> EffectTally::steady_columns() const {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    std::set<std::optional<Number>> amounts;
    for (const auto& [effect, count] : seen_) amounts.insert(effect[i]);
    if (amounts.size() <= most_amounts && !amounts.contains(std::nullopt)) columns.push_back(i);
  }
  return columns;
}

std::optional<StepCounts> EffectTally::plan(Task& task, const Move& first, Term goal) {
  const std::vector<std::size_t> columns = steady_columns();
  std::map<Effect, std::size_t> projected;
  for (const auto& [whole, count] : seen_) {
    Effect effect;
    for (const std::size_t column : columns) effect.push_back(whole[column]);
    projected[effect] += count;
  }
  std::vector<Effect> effects = frequent(projected);
  std::ranges::sort(effects);
  if (effects.size() < 2 || std::exchange(last_tried_, effects) == effects) return std::nullopt;

  TermStore& store = task.store();
  std::vector<Term> counts(effects.size());
  for (Term& count : counts) count = store.fresh(Role::Constant, "count", Sort::integer());
  TermMap ends;
  for (Term variable : system_.variables) {
    ends[store.make(Kind::Next, {variable})] = store.stepped(variable.symbol(), 1);
  }
  std::vector<Term> steady;
  for (const std::size_t column : columns) {
    const Term variable = variables_[column];
    const Linear* start = find(first.values, variable);
    if (!start) return std::nullopt;
    Linear end = *start;
    for (std::size_t i = 0; i < effects.size(); ++i) {
      const Number& amount = *effects[i][steady.size()];
      if (!amount.is_zero()) end.add(Linear::of(counts[i]), amount);
    }
    ends[store.make(Kind::Next, {variable})] = to_term(store, end, variable.sort());
    steady.push_back(variable);
  }
  const auto values = solve_for(task, substitute(store, goal, ends), counts);
  if (!values) return std::nullopt;
  std::map<Effect, std::size_t> budgets;
  for (std::size_t i = 0; i < effects.size(); ++i) {
    budgets[effects[i]] = static_cast<std::size_t>((*values)[i].to_int64().value());
  }
  return StepCounts(std::move(steady), std::move(budgets));
}

}  // namespace ltlrace::propagation
