#include "engine/invariants/lattice.h"

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

void subtract(std::vector<Number>& from, const Number& factor, const std::vector<Number>& row) {
  if (factor.is_zero()) return;
  for (std::size_t i = 0; i < from.size(); ++i) {
    if (!row[i].is_zero()) from[i] -= factor * row[i];
  }
}

/// The formula that says that the value of a form over Ints is an integer.
Term is_whole(TermStore& store, Linear form) {
  const Number modulus = 1 / Number::gcd(1, Number::gcd(form.content(), form.constant));
  form.scale(modulus);
  const Number rest = Number::mod(-std::exchange(form.constant, 0), modulus);
  for (Linear::Addend& addend : form.addends) addend.factor = Number::mod(addend.factor, modulus);
  form.tidy();
  const Sort sort = Sort::integer();
  const Term remainder =
      fold(store, Kind::Modulo, {to_term(store, form, sort), store.numeral(modulus, sort)});
  return equality(store, remainder, store.numeral(rest, sort));
}

}  // namespace

Lattice::Lattice(std::span<const Term> terms, Congruences congruences)
    : terms_(terms), congruences_(congruences), rows_(terms.size()) {}

bool Lattice::add(const std::vector<Number>& point) {
  if (origin_.size() < point.size()) {
    origin_ = point;
    return true;
  }
  std::vector<Number> vector = point;
  subtract(vector, 1, origin_);
  bool grew = false;
  for (std::size_t column = 0; column < vector.size(); ++column) {
    if (!vector[column].is_zero()) grew |= eliminate(column, vector);
  }
  if (grew) reduce();
  return grew;
}

/// Makes the vector zero in this column, and returns whether the row had to change for that.
bool Lattice::eliminate(std::size_t column, std::vector<Number>& vector) {
  Row& row = rows_[column];
  if (row.entries.empty()) {
    row.entries = std::exchange(vector, std::vector<Number>(vector.size()));
    row.integral = congruences_ == Congruences::On && terms_[column].sort().is_int();
    return true;
  }
  const Number ratio = vector[column] / row.entries[column];
  if (!row.integral || ratio.is_integer()) {
    subtract(vector, ratio, row.entries);
    return false;
  }
  while (!vector[column].is_zero()) {  // Euclid's algorithm, on whole rows.
    subtract(row.entries, (row.entries[column] / vector[column]).floor(), vector);
    std::swap(row.entries, vector);
  }
  return true;
}

/// Keeps the entries small, as in the Hermite normal form.
void Lattice::reduce() {
  for (std::size_t column = 0; column < rows_.size(); ++column) {
    const Row& pivot = rows_[column];
    if (pivot.entries.empty()) continue;
    for (std::size_t above = 0; above < column; ++above) {
      Row& row = rows_[above];
      if (row.entries.empty() || (pivot.integral && !row.integral)) continue;
      const Number ratio = row.entries[column] / pivot.entries[column];
      subtract(row.entries, pivot.integral ? ratio.floor() : ratio, pivot.entries);
    }
  }
}

/// Solves for each row's multiple, column by column. Where there is no row, nothing may be left.
std::vector<Term> Lattice::describe(TermStore& store) const {
  std::vector<Term> formulas;
  std::vector<Linear> multiples(rows_.size());
  for (std::size_t column = 0; column < rows_.size(); ++column) {
    Linear left = Linear::of(terms_[column]);
    left.constant = -origin_[column];
    for (std::size_t above = 0; above < column; ++above) {
      if (!rows_[above].entries.empty()) left.add(multiples[above], -rows_[above].entries[column]);
    }
    const Row& row = rows_[column];
    if (row.entries.empty()) {
      formulas.push_back(compare_to_zero(store, left, Kind::Equal));
      continue;
    }
    left.scale(1 / row.entries[column]);
    if (row.integral) formulas.push_back(is_whole(store, left));
    multiples[column] = std::move(left);
  }
  return formulas;
}

}  // namespace ltlrace
