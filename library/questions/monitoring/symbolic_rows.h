// A word of a fixed length whose values are terms, and what atoms say of it.
#pragma once

#include <map>
#include <vector>

#include "engine/witness/structure.h"

namespace ltlrace::monitoring {

/// Enumerations are numbered. The meaning may differ from the evaluator's for a division by zero,
/// for a shift that leaves the word in the condition of a term, and for an equation of arrays.
class SymbolicRows {
 public:
  /// Each row has a term for each column.
  SymbolicRows(TermStore& store, const std::vector<Symbol>& columns,
               const std::vector<std::vector<Term>>& rows);

  /// That the values of enumerations lie in them.
  Term ranges() const { return ranges_; }
  /// The formula has no temporal operators but X, wX, Y and Z.
  Term holds(Term formula, std::size_t row);

 private:
  using Reach = witness::Reach;
  struct Reading {
    Term term;
    Reach reach = Reach::Inside;
  };

  Reading read(Term term, std::size_t row);
  Term truth_of(const Reading& reading) const;
  Term combine(Term term, std::vector<Term> operands);

  TermStore& store_;
  std::size_t length_;
  Term ranges_;
  /// For each row.
  std::map<Term, std::vector<Reading>> readings_;
};

}  // namespace ltlrace::monitoring
