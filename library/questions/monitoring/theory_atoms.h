// Projection takes no arrays or bit-vectors. So the evaluator settles each atom that has them, on
// the latest rows, and the automata read its truth value as one more column.
#pragma once

#include <vector>

#include "engine/logic/problem.h"
#include "engine/logic/value.h"
#include "library/questions/conformance/queries.h"

namespace ltlrace::monitoring {

/// A value for each column.
using Row = std::vector<Value>;
/// The latest rows of a case, as many as its atoms can read.
using Window = std::vector<Row>;

class TheoryAtoms {
 public:
  /// In a row, its proposition says whether `atom` holds `delay` rows before, if this row is the
  /// last. An atom is here also a formula that starts with a quantifier.
  struct Letter {
    Symbol proposition;
    Term atom;
    std::size_t delay = 0;
  };

  /// Takes over the problem's formula and symbols.
  TheoryAtoms(conformance::Queries& queries, Problem& problem, Term formula,
              std::vector<Symbol> columns);

  /// With letters in place of the atoms.
  Term formula() const { return formula_; }
  const std::vector<Letter>& letters() const { return letters_; }
  const std::vector<Symbol>& columns() const { return columns_; }
  /// The positions of the columns that are neither arrays nor bit-vectors.
  const std::vector<std::size_t>& plain_columns() const { return plain_; }
  /// Those of the automata: the plain columns, and then the letters.
  std::vector<Symbol> abstract_columns() const;

  /// Adds the row to the window, and gives its values for the automata. Throws Unsupported if no
  /// solver settles a quantifier.
  Row advance(Window& window, Row row);

 private:
  Term replace(Term atom);
  Witness witness_of(const Window& window) const;

  conformance::Queries& queries_;
  Problem& problem_;
  TermStore& store_;
  std::vector<Symbol> columns_;
  std::vector<std::size_t> plain_;
  std::vector<Letter> letters_;
  std::size_t window_size_ = 1;
  Term formula_;
};

}  // namespace ltlrace::monitoring
