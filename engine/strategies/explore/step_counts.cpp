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
constexpr std::size_t most_strides = 24;
constexpr std::int64_t longest_itinerary = 1 << 17;
constexpr std::uint64_t count_query_budget = 200'000;

const Linear* find(const Snapshot& values, Term variable) {
  const auto found = std::ranges::find(values, variable, &Snapshot::value_type::first);
  return found == values.end() ? nullptr : &found->second;
}

Stride stride_of(const Move& move, const std::vector<Term>& variables) {
  Stride stride(variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Linear* now = find(move.values, variables[i]);
    const Linear* next = find(move.next, variables[i]);
    if (now && next && now->addends == next->addends) stride[i] = next->constant - now->constant;
  }
  return stride;
}

bool stands_still(const Stride& stride) {
  return std::ranges::all_of(stride, [](const auto& amount) { return amount == Number(0); });
}

/// The strides that were seen most often.
std::vector<Stride> frequent(const std::map<Stride, std::size_t>& counts) {
  std::vector<Stride> strides;
  for (const auto& [stride, count] : counts) {
    if (count > 1 && !stands_still(stride)) strides.push_back(stride);
  }
  std::ranges::stable_sort(strides, std::greater(), [&](const Stride& s) { return counts.at(s); });
  strides.resize(std::min(strides.size(), most_strides));
  return strides;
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
  for (std::int64_t limit = 256; limit <= longest_itinerary; limit *= 2) {
    sum.constant = -limit;
    const Verdict verdict = solver->check({compare_to_zero(store, sum, Kind::LessEqual)});
    if (verdict == Verdict::Unknown) break;
    if (verdict == Verdict::Unsat) continue;
    std::vector<Number> values;
    values.reserve(counts.size());
    for (Term count : counts) values.push_back(solver->value(count));
    return values;
  }
  return std::nullopt;
}

}  // namespace

Itinerary::Itinerary(std::vector<Term> variables, std::map<Stride, std::size_t> quotas)
    : variables_(std::move(variables)), quotas_(std::move(quotas)) {
  for (const auto& [stride, quota] : quotas_) length_ += quota;
}

/// It keeps to one stride for as long as it can, since a phase once left may not come again.
std::vector<Move> Itinerary::moves(Walk& walk, Compass& compass) {
  const auto quota_of = [&](const Stride& stride) {
    const auto found = quotas_.find(stride);
    return found == quotas_.end() ? nullptr : &found->second;
  };
  for (; !spent_.empty() && spent_.size() >= walk.path().size(); spent_.pop_back()) {
    if (spent_.back()) ++*spent_.back();
  }
  if (!walk.path().empty()) {
    spent_.push_back(quota_of(stride_of(*walk.path().back(), variables_)));
    if (spent_.back()) --*spent_.back();
  }
  std::int64_t left = 0;
  for (const auto& [stride, quota] : quotas_) left += static_cast<std::int64_t>(quota);

  std::vector<Move> moves;
  for (Move& move : walk.moves(compass, Breadth::Wide)) {
    const Stride stride = stride_of(move, variables_);
    const std::size_t* quota = quota_of(stride);
    if (quota ? *quota == 0 : !stands_still(stride)) continue;
    const bool turns = spent_.empty() || spent_.back() != quota;
    move.score = {quota ? left - 1 : left, turns ? 1 : 0, move.score[1]};
    moves.push_back(std::move(move));
  }
  std::ranges::stable_sort(moves, std::greater(), &Move::score);
  return moves;
}

Census::Census(const Tableau& tableau) : tableau_(tableau) {
  for (Term variable : tableau.variables) {
    if (variable.sort().is_numeric()) variables_.push_back(variable);
  }
  if (variables_.size() > most_variables) variables_.clear();
}

void Census::note(const Move& move) {
  if (seen_.size() < most_samples) ++seen_[stride_of(move, variables_)];
}

/// The positions of the variables that always change by one of a few constants.
std::vector<std::size_t> Census::steady_columns() const {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    std::set<std::optional<Number>> amounts;
    for (const auto& [stride, count] : seen_) amounts.insert(stride[i]);
    if (amounts.size() <= most_amounts && !amounts.contains(std::nullopt)) columns.push_back(i);
  }
  return columns;
}

std::optional<Itinerary> Census::plan(Task& task, const Move& first, Term goal) {
  const std::vector<std::size_t> columns = steady_columns();
  std::map<Stride, std::size_t> projected;
  for (const auto& [whole, count] : seen_) {
    Stride stride;
    for (const std::size_t column : columns) stride.push_back(whole[column]);
    projected[stride] += count;
  }
  std::vector<Stride> strides = frequent(projected);
  std::ranges::sort(strides);
  if (strides.size() < 2 || std::exchange(last_tried_, strides) == strides) return std::nullopt;

  TermStore& store = task.store();
  std::vector<Term> counts(strides.size());
  for (Term& count : counts) count = store.fresh(Role::Constant, "count", Sort::integer());
  TermMap ends;
  for (Term variable : tableau_.variables) {
    ends[store.make(Kind::Next, {variable})] = store.stepped(variable.symbol(), 1);
  }
  std::vector<Term> steady;
  for (const std::size_t column : columns) {
    const Term variable = variables_[column];
    const Linear* start = find(first.values, variable);
    if (!start) return std::nullopt;
    Linear end = *start;
    for (std::size_t i = 0; i < strides.size(); ++i) {
      const Number& amount = *strides[i][steady.size()];
      if (!amount.is_zero()) end.add(Linear::of(counts[i]), amount);
    }
    ends[store.make(Kind::Next, {variable})] = to_term(store, end, variable.sort());
    steady.push_back(variable);
  }
  const auto values = solve_for(task, substitute(store, goal, ends), counts);
  if (!values) return std::nullopt;
  std::map<Stride, std::size_t> quotas;
  for (std::size_t i = 0; i < strides.size(); ++i) {
    quotas[strides[i]] = static_cast<std::size_t>((*values)[i].to_int64().value());
  }
  return Itinerary(std::move(steady), std::move(quotas));
}

}  // namespace ltlrace::propagation
