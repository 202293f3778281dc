#include "engine/propagation/facts.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace::propagation {
namespace {

constexpr std::size_t most_addends = 8;

bool is_discrete(Sort sort) { return sort.is_int() || sort.is_bool(); }
bool is_value(Term term) {
  return term.is(Kind::Numeral) || term.is(Kind::True) || term.is(Kind::False);
}
Status status_of(bool holds) { return holds ? Status::Holds : Status::Fails; }

Status sign_status(int sign, Kind relation) {
  switch (relation) {
    case Kind::Equal: return status_of(sign == 0);
    case Kind::Distinct: return status_of(sign != 0);
    case Kind::Less: return status_of(sign < 0);
    case Kind::LessEqual: return status_of(sign <= 0);
    case Kind::Greater:
    case Kind::GreaterEqual:
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_ARITHMETIC_KINDS:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case Kind::Ite:
    case LTLRACE_FORMULA_KINDS: break;
  }
  unexpected_operator(relation);
}

/// What `unknown` equals where `zero` is zero.
Linear solved_for(Linear zero, Term unknown) {
  const Number factor = zero.factor_of(unknown);
  std::erase_if(zero.addends, [&](const Linear::Addend& a) { return a.unknown == unknown; });
  zero.scale(-1 / factor);
  return zero;
}

}  // namespace

Term term_of(TermStore& store, const Linear& value, Sort sort) {
  if (sort.is_numeric()) return to_term(store, value, sort);
  return value.is_constant() ? value_term(store, value.constant, sort) : value.addends[0].unknown;
}

Term formula_of(TermStore& store, const Constraint& constraint) {
  const Linear& form = constraint.form;
  if (form.is_constant() || form.addends[0].unknown.sort().is_numeric()) {
    return compare_to_zero(store, form, constraint.relation);
  }
  const auto& [first, factor] = form.addends[0];
  const Term second = first.sort().is_bool()
                          ? value_term(store, -form.constant / factor, first.sort())
                          : form.addends[1].unknown;
  return fold(store, constraint.relation, {first, second});
}

bool is_table_entry(Term unknown) {
  return unknown.is(Kind::Apply) && std::ranges::all_of(unknown.children(), is_value);
}

bool may_replace(const Linear& value, Sort sort) {
  if (value.addends.size() > most_addends) return false;
  if (sort.is_int() && !value.constant.is_integer()) return false;
  std::optional<std::size_t> state;
  for (const auto& [unknown, factor] : value.addends) {
    if (unknown.size() > 0 && !is_table_entry(unknown)) return false;
    if (sort.is_int() && !(unknown.sort().is_int() && factor.is_integer())) return false;
    if (!unknown.is(Kind::Stepped)) continue;
    if (state && *state != unknown.index()) return false;
    state = unknown.index();
  }
  return true;
}

const Facts::Cell* Facts::find(Term unknown) const {
  const std::uint32_t cell = unknown.id() < cell_of_.size() ? cell_of_[unknown.id()] : 0;
  return cell == 0 ? nullptr : &cells_[cell - 1];
}

Facts::Cell& Facts::change(Term unknown) {
  if (!find(unknown)) {
    cells_.push_back({range(unknown), {}});
    unknowns_.push_back(unknown);
    if (unknown.id() >= cell_of_.size()) cell_of_.resize(unknown.id() + 1);
    cell_of_[unknown.id()] = static_cast<std::uint32_t>(cells_.size());
  }
  Cell& cell = cells_[cell_of_[unknown.id()] - 1];
  trail_.emplace_back(&cell, cell);
  return cell;
}

void Facts::undo(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    *trail_.back().first = std::move(trail_.back().second);
  }
}

void Facts::resolve(Linear& form) const {
  const auto defined = [&](const Linear::Addend& addend) {
    const Cell* cell = find(addend.unknown);
    return cell && cell->definition;
  };
  while (std::ranges::any_of(form.addends, defined)) {
    for (Linear::Addend& addend : std::exchange(form.addends, {})) {
      if (!defined(addend)) {
        form.addends.push_back(std::move(addend));
        continue;
      }
      const Linear& definition = *find(addend.unknown)->definition;
      form.constant += definition.constant * addend.factor;
      for (const auto& [unknown, factor] : definition.addends) {
        form.addends.push_back({unknown, factor * addend.factor});
      }
    }
    form.tidy();
  }
}

const Interval& Facts::range(Term unknown) const {
  static const Interval everything;
  static const Interval truth_values{Interval::End{0}, Interval::End{1}};
  if (const Cell* cell = find(unknown)) return cell->range;
  return unknown.sort().is_bool() ? truth_values : everything;
}

Interval Facts::range(const Linear& form) const {
  Interval sum = Interval::point(form.constant);
  for (const auto& [unknown, factor] : form.addends) sum.add(range(unknown), factor);
  return sum;
}

Status Facts::status(const Constraint& resolved) const {
  const auto& [form, relation] = resolved;
  if (form.is_constant()) return sign_status(form.constant.sign(), relation);
  const Interval values = range(form);
  if (relation == Kind::Equal || relation == Kind::Distinct) {
    // A sum of multiples of integers is a multiple of their greatest common divisor.
    const bool may_vanish = values.contains(0) && (!form.over_integers() ||
                                                   (form.constant / form.content()).is_integer());
    return may_vanish ? Status::Open : status_of(relation == Kind::Distinct);
  }
  const bool zero_counts = relation == Kind::LessEqual;
  if (values.high && values.high->value.sign() < (zero_counts || values.high->open ? 1 : 0)) {
    return Status::Holds;
  }
  if (values.low && values.low->value.sign() > (!zero_counts || values.low->open ? -1 : 0)) {
    return Status::Fails;
  }
  return Status::Open;
}

bool Facts::learn(Constraint constraint) {
  Linear& form = constraint.form;
  resolve(form);
  if (const Status known = status(constraint); known != Status::Open) return known == Status::Holds;
  if (constraint.relation == Kind::Distinct) return exclude(form);
  if (!bound_above(form, constraint.relation == Kind::Less)) return false;
  if (constraint.relation != Kind::Equal) return true;
  form.scale(-1);
  if (!bound_above(form, false)) return false;
  resolve(form);
  if (status(constraint) == Status::Fails) return false;
  eliminate(form);
  return true;
}

bool Facts::restrict(Term unknown, Interval narrower) {
  if (is_discrete(unknown.sort())) narrower.round();
  Interval values = range(unknown);
  if (!values.narrow(narrower)) return true;
  if (values.empty()) return false;
  Cell& cell = change(unknown);
  if (values.is_point()) cell.definition = Linear{values.low->value, {}};
  cell.range = std::move(values);
  return true;
}

/// If the form is at most zero, each addend is at most minus the least that the others can be.
bool Facts::bound_above(const Linear& form, bool strict) {
  const auto least = [&](const Linear::Addend& addend) -> const std::optional<Interval::End>& {
    return addend.factor.sign() > 0 ? range(addend.unknown).low : range(addend.unknown).high;
  };
  Number sum = form.constant;
  int unbounded = 0;
  int open = strict ? 1 : 0;
  for (const Linear::Addend& addend : form.addends) {
    const auto& end = least(addend);
    if (!end && ++unbounded > 1) return true;
    if (end) sum += end->value * addend.factor;
    if (end && end->open) ++open;
  }
  for (const Linear::Addend& addend : form.addends) {
    const auto& end = least(addend);
    if (end && unbounded > 0) continue;
    const Number others = end ? sum - end->value * addend.factor : sum;
    Interval allowed;
    (addend.factor.sign() > 0 ? allowed.high : allowed.low) =
        Interval::End{-others / addend.factor, open > (end && end->open ? 1 : 0)};
    if (!restrict(addend.unknown, std::move(allowed))) return false;
  }
  return true;
}

/// An interval can lose a single value only at one of its ends.
bool Facts::exclude(const Linear& form) {
  if (form.addends.size() != 1) return true;
  const Number value = -form.constant / form.addends[0].factor;
  Interval values = range(form.addends[0].unknown);
  if (values.low && values.low->value == value) values.low->open = true;
  if (values.high && values.high->value == value) values.high->open = true;
  return restrict(form.addends[0].unknown, std::move(values));
}

/// Defines the newest unknown that can be defined without losing its bounds. Those have been passed
/// on to the others, which keeps all of them if there is just one other.
void Facts::eliminate(const Linear& zero) {
  if (zero.addends.size() > most_addends + 1) return;
  for (auto addend = zero.addends.rbegin(); addend != zero.addends.rend(); ++addend) {
    const Term unknown = addend->unknown;
    if (zero.addends.size() > 2 && (range(unknown).low || range(unknown).high)) continue;
    Linear value = solved_for(zero, unknown);
    if (!may_replace(value, unknown.sort())) continue;
    change(unknown).definition = std::move(value);
    return;
  }
}

Number Facts::sample(Linear form) {
  resolve(form);
  for (const auto& [unknown, factor] : form.addends) {
    const Number value = range(unknown).sample();
    restrict(unknown, Interval::point(value));
    form.constant += factor * value;
  }
  return std::move(form.constant);
}

}  // namespace ltlrace::propagation
