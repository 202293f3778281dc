#include "engine/logic/polynomial.h"

#include <algorithm>

namespace ltlrace {

Polynomial Polynomial::of(Term unknown) {
  Polynomial result;
  result.add({unknown}, 1);
  return result;
}

std::optional<Number> Polynomial::constant() const {
  if (terms_.empty()) return Number();
  return degree() == 0 ? std::optional(terms_.begin()->second) : std::nullopt;
}

std::set<Term> Polynomial::unknowns() const {
  std::set<Term> found;
  for (const auto& [monomial, factor] : terms_) found.insert(monomial.begin(), monomial.end());
  return found;
}

bool Polynomial::contains(Term unknown) const {
  return std::ranges::any_of(
      terms_, [&](const auto& term) { return std::ranges::binary_search(term.first, unknown); });
}

std::size_t Polynomial::degree() const {
  std::size_t most = 0;
  for (const auto& [monomial, factor] : terms_) most = std::max(most, monomial.size());
  return most;
}

bool Polynomial::over_integers() const {
  return std::ranges::none_of(unknowns(), [](Term unknown) { return unknown.sort().is_real(); });
}

std::vector<Polynomial> Polynomial::by_powers_of(Term unknown) const {
  std::vector<Polynomial> coefficients(1);
  for (const auto& [monomial, factor] : terms_) {
    Monomial rest = monomial;
    const std::size_t power = std::erase(rest, unknown);
    coefficients.resize(std::max(coefficients.size(), power + 1));
    coefficients[power].add(rest, factor);
  }
  return coefficients;
}

Number Polynomial::linear_factor(Term unknown) const {
  if (!terms_.contains({unknown})) return 0;
  const std::vector<Polynomial> powers = by_powers_of(unknown);
  return powers.size() == 2 ? powers[1].constant().value_or(0) : 0;
}

Polynomial Polynomial::with(const Substitution& values) const {
  Polynomial sum;
  for (const auto& [monomial, factor] : terms_) {
    Polynomial product = factor;
    for (Term unknown : monomial) {
      const auto found = values.find(unknown);
      product = product * (found == values.end() ? of(unknown) : found->second);
    }
    sum = std::move(sum) + product;
  }
  return sum;
}

Number Polynomial::at(const Point& point) const {
  Number sum;
  for (const auto& [monomial, factor] : terms_) {
    Number product = factor;
    for (Term unknown : monomial) product *= point.at(unknown);
    sum += product;
  }
  return sum;
}

Linear Polynomial::as_linear(TermStore& store) const {
  Linear form;
  for (const auto& [monomial, factor] : terms_) {
    const bool real = std::ranges::any_of(monomial, [](Term t) { return t.sort().is_real(); });
    Term product;
    for (Term unknown : monomial) {
      if (unknown.sort().is_bool()) {
        unknown = store.make(Kind::Ite, {unknown, store.numeral(1, Sort::integer()),
                                         store.numeral(0, Sort::integer())});
      }
      if (real && unknown.sort().is_int()) unknown = store.make(Kind::ToReal, {unknown});
      product = product ? store.make(Kind::Multiply, {product, unknown}) : unknown;
    }
    if (product) {
      form.addends.push_back({product, factor});
    } else {
      form.constant = factor;
    }
  }
  form.tidy();
  return form;
}

void Polynomial::add(const Monomial& monomial, const Number& coefficient) {
  if ((terms_[monomial] += coefficient).is_zero()) terms_.erase(monomial);
}

Polynomial operator+(Polynomial a, const Polynomial& b) {
  for (const auto& [monomial, coefficient] : b.terms_) a.add(monomial, coefficient);
  return a;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  Polynomial product;
  for (const auto& [left, factor] : a.terms_) {
    for (const auto& [right, other] : b.terms_) {
      Polynomial::Monomial monomial;
      std::merge(left.begin(), left.end(), right.begin(), right.end(),
                 std::back_inserter(monomial));
      product.add(monomial, factor * other);
    }
  }
  return product;
}

// Newton's formula: the sum is that of (n choose k + 1) times the k-th difference at 0.
Polynomial partial_sums(const Polynomial& addend, Term counter) {
  const Polynomial n = Polynomial::of(counter);
  Polynomial sum;
  Polynomial binomial = n;
  std::int64_t k = 1;
  for (Polynomial difference = addend; difference != Polynomial(); ++k) {
    sum = sum + binomial * difference.with({{counter, {}}});
    binomial = binomial * (n - Number(k)) * (Number(1) / (k + 1));
    difference = difference.with({{counter, n + Number(1)}}) - difference;
  }
  return sum;
}

}  // namespace ltlrace
