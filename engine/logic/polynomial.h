// Polynomials with rational coefficients, over terms as unknowns.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "engine/logic/linear.h"

namespace ltlrace {

/// A value for each of some unknowns. A proposition is 0 or 1.
using Point = std::map<Term, Number>;

class Polynomial {
 public:
  /// Its unknowns in order, each as often as its exponent says.
  using Monomial = std::vector<Term>;
  using Substitution = std::map<Term, Polynomial>;

  Polynomial() = default;
  Polynomial(const Number& constant) { add({}, constant); }
  static Polynomial of(Term unknown);

  /// No coefficient is zero.
  const std::map<Monomial, Number>& terms() const { return terms_; }
  std::optional<Number> constant() const;
  std::set<Term> unknowns() const;
  bool contains(Term unknown) const;
  std::size_t degree() const;
  /// Whether no unknown is a Real.
  bool over_integers() const;
  /// The coefficient of each power of the unknown, from the 0th to the highest.
  std::vector<Polynomial> by_powers_of(Term unknown) const;
  /// The c for which it is `c * unknown` plus terms without that. Zero if there is none.
  Number linear_factor(Term unknown) const;

  /// Replaces all the keys at once.
  Polynomial with(const Substitution& values) const;
  Number at(const Point& point) const;
  /// Each monomial is an unknown of the form, and a proposition counts as an Int.
  Linear as_linear(TermStore& store) const;

  void add(const Monomial& monomial, const Number& coefficient);
  friend Polynomial operator+(Polynomial a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b) {
    return a + b * Number(-1);
  }
  friend bool operator==(const Polynomial&, const Polynomial&) = default;
  friend bool operator<(const Polynomial& a, const Polynomial& b) { return a.terms_ < b.terms_; }

 private:
  std::map<Monomial, Number> terms_;
};

/// The sum of `addend` for each value of `counter` from 0 to one less than itself.
Polynomial partial_sums(const Polynomial& addend, Term counter);

}  // namespace ltlrace
