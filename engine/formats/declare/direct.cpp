#include "engine/formats/declare/direct.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/formats/assemble.h"
#include "engine/logic/traverse.h"
#include "engine/witness/structure.h"

namespace ltlrace::declare {
namespace {

/// Sweeps over the trace so that the targets in reach of an activation are those that it has
/// passed.
class TargetSearch {
 public:
  TargetSearch(const Correlation& correlation, witness::Structure& trace)
      : of_(correlation), trace_(trace) {
    for (const Term term : subterms(correlation.condition)) {
      if (term.is(Kind::Variable)) target_attributes_.push_back(term);
    }
    for (const auto& entry : correlation.placeholders)
      activation_attributes_.push_back(entry.second);
    for (const auto& [of_activation, of_target] : correlation.keys) {
      activation_keys_.push_back(of_activation);
      target_keys_.push_back(of_target);
    }
  }

  /// For each state, whether it holds an activation that has a target.
  std::vector<Value> run() {
    const std::size_t length = trace_.witness().length;
    const bool after = of_.direction == Direction::After;
    const bool anywhere = of_.direction == Direction::Anywhere;
    // Only in an alternate response is an event not in its own reach.
    const bool strict = after && of_.alternate;
    for (std::size_t state = 0; anywhere && state < length; ++state) pass(state);
    std::vector<Value> found(length);
    for (std::size_t i = 0; i < length; ++i) {
      const std::size_t state = after ? length - 1 - i : i;
      if (!anywhere && !strict) pass(state);
      if (trace_.read(of_.activation, state).holds()) {
        found[state] = has_target(state) ? 1 : 0;
        if (of_.alternate) groups_.clear();
      }
      if (strict) pass(state);
    }
    return found;
  }

 private:
  using Values = std::vector<Value>;

  /// The targets in reach that have the same keys.
  struct Group {
    /// One for each different combination of values, or the best one by each rank.
    std::vector<std::size_t> states;
    std::set<Values> seen;
    /// For an activation's values, how many of `states` are known to fail it.
    std::map<Values, std::size_t> failed;
  };

  Values values_of(const std::vector<Term>& terms, std::size_t state) {
    Values values;
    values.reserve(terms.size());
    for (const Term term : terms) values.push_back(trace_.read(term, state).value);
    return values;
  }

  void pass(std::size_t state) {
    if (!trace_.read(of_.target, state).holds()) return;
    Group& group = groups_[values_of(target_keys_, state)];
    if (of_.ranks.empty()) {
      if (group.seen.insert(values_of(target_attributes_, state)).second)
        group.states.push_back(state);
      return;
    }
    group.states.resize(of_.ranks.size(), state);
    for (std::size_t i = 0; i < of_.ranks.size(); ++i) {
      const auto rank = [&](std::size_t at) {
        return trace_.read(of_.ranks[i], at).value.number();
      };
      if (rank(state) > rank(group.states[i])) group.states[i] = state;
    }
  }

  bool has_target(std::size_t state) {
    const Values own = values_of(activation_attributes_, state);
    for (std::size_t i = 0; i < own.size(); ++i)
      trace_.bind(of_.placeholders[i].first.symbol(), own[i]);
    const auto found = groups_.find(values_of(activation_keys_, state));
    if (found == groups_.end()) return false;
    Group& group = found->second;
    const auto meets = [&](std::size_t target) {
      return trace_.read(of_.condition, target).holds();
    };
    if (!of_.ranks.empty()) return std::ranges::any_of(group.states, meets);
    std::size_t& failed = group.failed[own];
    // The nearest target is the likeliest.
    if (std::any_of(group.states.rbegin(),
                    group.states.rend() - static_cast<std::ptrdiff_t>(failed), meets))
      return true;
    failed = group.states.size();
    return false;
  }

  const Correlation& of_;
  witness::Structure& trace_;
  std::vector<Term> activation_attributes_;
  std::vector<Term> target_attributes_;
  std::vector<Term> activation_keys_;
  std::vector<Term> target_keys_;
  std::map<Values, Group> groups_;
};

}  // namespace

void DirectCheck::operator()(Problem& problem, Witness& trace) const {
  TermStore& store = *problem.store;
  std::map<Symbol, std::vector<Value>> columns;
  TermMap replacements;
  witness::Structure structure(problem, trace);
  for (const auto& [event, counter] : counters) {
    std::vector<Value>& counts = columns[counter.symbol()];
    for (std::int64_t count = 0; counts.size() < trace.length;) {
      counts.emplace_back(count);
      if (structure.read(event, counts.size() - 1).holds()) ++count;
    }
  }
  for (const Correlation& correlation : correlations) {
    const Term found = store.fresh(Role::Variable, "has a target", Sort::boolean());
    columns[found.symbol()] = TargetSearch(correlation, structure).run();
    const Term needed = correlation.negative ? store.make(Kind::Not, {found}) : found;
    replacements[correlation.formula] =
        store.make(Kind::Always, {store.make(Kind::Implies, {correlation.activation, needed})});
  }
  for (auto& [variable, values] : columns) trace.variables[variable] = std::move(values);
  for (Conjunct& conjunct : problem.conjuncts) {
    if (conjunct.line == 0) continue;
    conjunct.formula =
        transform(conjunct.formula, replacements, [&](Term term, std::span<const Term> parts) {
          return std::ranges::equal(parts, term.children()) ? term : store.rebuild(term, parts);
        });
  }
  problem.formula = conjoin(store, problem.conjuncts);
}

}  // namespace ltlrace::declare
