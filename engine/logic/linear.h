// Linear forms over arbitrary terms.
#pragma once

#include <span>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace {

/// A constant plus multiples of unknowns. An unknown is any term that is not taken apart further.
struct Linear {
  struct Addend {
    Term unknown;
    Number factor;  // Never zero.
    friend bool operator==(const Addend&, const Addend&) = default;
  };

  Number constant;
  std::vector<Addend> addends;  // Ordered by unknown.

  static Linear of(Term unknown) { return {0, {{unknown, 1}}}; }

  bool is_constant() const { return addends.empty(); }
  /// Whether every unknown is an Int.
  bool over_integers() const;
  Number factor_of(Term unknown) const;
  /// Adds `factor` times `other`.
  void add(const Linear& other, const Number& factor = 1);
  void scale(const Number& factor);
  /// Restores the order, and merges and drops addends, after `addends` was filled freely.
  void tidy();
  /// The positive number by which to divide for factors that are coprime integers.
  Number content() const;

  friend bool operator==(const Linear&, const Linear&) = default;
};

/// The form of a numeric term. Whatever is not a sum or a constant multiple becomes an unknown.
Linear linearize(Term term);
/// The form of `comparison[0] - comparison[1]`.
Linear difference_of(Term comparison);

/// A term of `sort` with the form's value. For Int, every unknown and number must be an integer.
Term to_term(TermStore& store, const Linear& form, Sort sort);
/// The formula `form RELATION 0`, for any comparison, over Int where the unknowns are.
Term compare_to_zero(TermStore& store, Linear form, Kind relation);

}  // namespace ltlrace
