#include "engine/planning/pattern_path.h"

#include <algorithm>

#include "engine/actions/plan.h"
#include "engine/actions/state_values.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace::planning {
namespace {

/// Solvers flatten sums, which takes quadratic time unless they are cut by names.
constexpr std::size_t deepest_value = 8;

}  // namespace

PatternPath::PatternPath(TermStore& store, Solver& solver, const std::vector<Update>& start)
    : store_(store), solver_(solver) {
  for (const auto& [variable, value] : start) values_.emplace(variable, value);
}

Term PatternPath::at_end(Term term) {
  TermMap values;
  for (const Term variable : variables_of(term)) values.emplace(variable, values_.at(variable));
  return substitute(store_, term, values);
}

void PatternPath::require(Term formula) {
  if (!formula.is(Kind::True)) solver_.add(formula);
}

void PatternPath::assign(Term variable, Term value) {
  if (++depths_[variable] > deepest_value && value.size() > 0) {
    const Term name = store_.fresh(Role::Constant, "value", value.sort());
    require(equality(store_, name, value));
    value = name;
    depths_[variable] = 0;
  }
  values_[variable] = value;
}

PatternPath::Count PatternPath::declare_count(const Repetition& repetition,
                                              const std::vector<Term>& amounts,
                                              std::size_t digits) {
  const auto proposition = [&] { return store_.fresh(Role::Constant, "taken", Sort::boolean()); };
  const auto is_constant = [](Term amount) { return amount.is(Kind::Numeral); };
  if (!repetition.repeats && std::ranges::none_of(amounts, is_constant)) {
    const Term taken = proposition();
    return {taken, {}, {taken}};
  }
  const Term times = store_.fresh(Role::Constant, "times", Sort::integer());
  Count count{store_.make(Kind::LessEqual, {integer(1), times}), times};
  require(store_.make(Kind::LessEqual, {integer(0), times}));
  if (!repetition.repeats) {
    require(store_.make(Kind::LessEqual, {times, integer(1)}));
    count.digits = {count.taken};
  } else if (!std::ranges::all_of(amounts, is_constant)) {
    for (std::size_t i = 0; i < digits; ++i) count.digits.push_back(proposition());
    require(equality(store_, times, product({count.taken, {}, count.digits}, integer(1))));
  }
  return count;
}

Term PatternPath::product(const Count& count, Term amount) {
  const Sort sort = amount.sort();
  if (amount.is(Kind::Numeral) && count.times) {
    const Term times = sort.is_real() ? store_.make(Kind::ToReal, {count.times}) : count.times;
    return fold(store_, Kind::Multiply, {amount, times});
  }
  std::vector<Term> parts;
  for (const Term digit : count.digits) {
    const Term weight = store_.numeral(std::int64_t{1} << parts.size(), sort);
    parts.push_back(
        fold(store_, Kind::Ite,
             {digit, fold(store_, Kind::Multiply, {weight, amount}), store_.numeral(0, sort)}));
  }
  return fold(store_, Kind::Add, parts);
}

void PatternPath::append(const Repetition& repetition, std::size_t digits) {
  TermMap first;
  for (const Term variable : repetition.reads) first.emplace(variable, values_.at(variable));
  // The states before the second repetition, before the last, and after it.
  TermMap second = first;
  TermMap last = first;
  TermMap after = first;
  std::vector<Term> guard;
  for (const Term part : repetition.at_first) guard.push_back(substitute(store_, part, first));
  if (conjunction(store_, guard).is(Kind::False)) return;
  std::vector<Term> amounts;
  for (const Update& counter : repetition.counters)
    amounts.push_back(substitute(store_, counter.value, first));
  const Count count = declare_count(repetition, amounts, digits);
  counts_.emplace_back(repetition.action, count.times ? count.times : count.taken);

  for (std::size_t i = 0; i < amounts.size(); ++i) {
    const Term variable = repetition.counters[i].variable;
    const Term old = first.at(variable);
    assign(variable, fold(store_, Kind::Add, {old, product(count, amounts[i])}));
    after[variable] = values_.at(variable);
    second[variable] = fold(store_, Kind::Add, {old, amounts[i]});
    last[variable] = fold(store_, Kind::Subtract, {after[variable], amounts[i]});
  }
  for (const auto& [variable, term] : repetition.others) {
    const Term old = first.at(variable);
    const Term value = second[variable] = last[variable] = substitute(store_, term, first);
    assign(variable, value.is(Kind::True) ? disjunction(store_, {old, count.taken})
                     : value.is(Kind::False)
                         ? conjunction(store_, {old, negation(store_, count.taken)})
                         : fold(store_, Kind::Ite, {count.taken, value, old}));
  }
  for (const Term part : repetition.at_last) guard.push_back(substitute(store_, part, last));
  for (const Term part : guard) require(implication(store_, count.taken, part));
  for (const Term part : repetition.invariants) require(substitute(store_, part, after));
  if (repetition.meanwhile.is(Kind::True)) return;
  require(implication(store_, store_.make(Kind::LessEqual, {integer(2), count.times}),
                      throughout(store_, repetition.meanwhile, repetition.counters, second, last)));
}

ActionPlan PatternPath::plan() {
  ActionPlan plan;
  for (const auto& [action, count] : counts_) {
    const Number times = solver_.number(count);
    if (times >= static_cast<std::int64_t>(max_witness_states))
      throw Unsupported("its plan has too many steps", UnknownCause::Incomplete);
    append_step(plan, {action, static_cast<std::uint64_t>(times.to_int64().value())});
  }
  return plan;
}

}  // namespace ltlrace::planning
