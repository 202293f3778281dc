// The affine equalities and the congruences that a set of points shares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/logic/linear.h"

namespace ltlrace {

/// Whether the Ints are taken to keep to a grid, and so to satisfy congruences.
enum class Grid : std::uint8_t { None, Integers };

/// The first point plus the combinations of a basis in echelon form: whole multiples of the rows on
/// a grid, and any multiples of the others. It can grow only finitely often.
class Lattice {
 public:
  /// Each coordinate is the value of one of `terms`, where the Ints come first.
  Lattice(std::span<const Term> terms, Grid grid);

  /// Returns whether the lattice grew.
  bool add(const std::vector<Number>& point);
  /// Formulas over the terms that together describe the lattice. It must hold a point.
  std::vector<Term> describe(TermStore& store) const;

 private:
  struct Row {
    std::vector<Number> entries;  // Empty, or zero up to the row's own column.
    bool on_grid = false;
  };

  bool eliminate(std::size_t column, std::vector<Number>& vector);
  void reduce();

  std::span<const Term> terms_;
  Grid grid_;
  std::vector<Number> origin_;
  std::vector<Row> rows_;  // By the column of their first entry.
};

}  // namespace ltlrace
