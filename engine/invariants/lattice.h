// The affine equalities and the congruences that a set of points shares: the domains of
// Karr and of Granger.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/logic/linear.h"

namespace ltlrace {

/// Whether to track congruences of the Ints, beside the equalities.
enum class Congruences : std::uint8_t { Off, On };

/// The first point plus the combinations of a basis in echelon form: whole multiples of the
/// integral rows, and any multiples of the others. It can grow only finitely often.
class Lattice {
 public:
  /// Each coordinate is the value of one of `terms`, where the Ints come first.
  Lattice(std::span<const Term> terms, Congruences congruences);

  /// Returns whether the lattice grew.
  bool add(const std::vector<Number>& point);
  /// Formulas over the terms that together describe the lattice. It must hold a point.
  std::vector<Term> describe(TermStore& store) const;

 private:
  struct Row {
    std::vector<Number> entries;  // Empty, or zero up to the row's own column.
    bool integral = false;
  };

  bool eliminate(std::size_t column, std::vector<Number>& vector);
  void reduce();

  std::span<const Term> terms_;
  Congruences congruences_;
  std::vector<Number> origin_;
  std::vector<Row> rows_;  // By the column of their first entry.
};

}  // namespace ltlrace
