// Conjunctions of polynomial constraints, kept in a normal form.
#pragma once

#include <set>
#include <tuple>

#include "engine/logic/polynomial.h"

namespace ltlrace {

struct PolynomialConstraint {
  enum class Relation : std::uint8_t { Zero, NonNegative, Positive, Integer };

  Polynomial value;
  Relation relation = Relation::Zero;

  bool holds_at(const Point& point) const;
  bool is_bound() const {
    return relation == Relation::NonNegative || relation == Relation::Positive;
  }
  friend bool operator<(const PolynomialConstraint& a, const PolynomialConstraint& b) {
    return std::tie(a.relation, a.value) < std::tie(b.relation, b.value);
  }
};

/// Each constraint but one of Integer has coprime integer coefficients. Over the integers none is
/// strict. An Integer constraint has only Int unknowns, and a proposition stands alone in its own.
class Conjunction {
 public:
  auto begin() const { return constraints_.begin(); }
  auto end() const { return constraints_.end(); }
  std::size_t size() const { return constraints_.size(); }

  void require(Polynomial value, PolynomialConstraint::Relation relation);
  /// Replaces the keys everywhere, all at once.
  void substitute(const Polynomial::Substitution& values);
  /// Drops the constraints that contain it.
  void forget(Term unknown);

  bool holds_at(const Point& point) const;
  Term formula(TermStore& store) const;

 private:
  std::set<PolynomialConstraint> constraints_;
};

/// The value of the unknown that makes `zero` zero. Nothing if its factor is no number, or an Int
/// would depend on a Real. The value of an Int must still be required to be an integer.
std::optional<Polynomial> solution_for(Term unknown, const Polynomial& zero);

/// The polynomial, which is over integers, as an Int term divided by a numeral.
std::pair<Term, Term> as_fraction(TermStore& store, const Polynomial& polynomial);

}  // namespace ltlrace
