// A problem's values in the sorts of SMT-LIB.
//
// A value of an enumeration is its position, an Int. That also goes for the indices and elements of
// an array, which holds one fixed value at every index outside its enumeration. So each array has
// exactly one encoding, and `=`, `select` and `store` mean the same on both.
#pragma once

#include <map>
#include <vector>

#include "engine/logic/problem.h"

namespace ltlrace::certificate {

class SortEncoding {
 public:
  explicit SortEncoding(const Problem& problem);

  Sort encoded(Sort sort);
  /// That `value` is the encoding of some value of `sort`.
  Term in_range(Term value, Sort sort);
  /// Of a sort of which the problem has a constant array. `element` is encoded.
  Term constant_array(Sort sort, Term element);
  /// What defines a term that `constant_array` gave. True for any other.
  Term definition(Term term);

  /// The constants and functions that these terms hold besides the problem's.
  const std::vector<Symbol>& symbols() const { return symbols_; }

 private:
  Term is_position(Term value, Sort sort);
  Term is_padding(Term value, std::vector<Term>& bound);

  TermStore& store_;
  std::vector<Symbol> symbols_;
  /// By the problem's sort: the function from an element to its constant array.
  std::map<Sort, Symbol> constant_arrays_;
  /// For an uninterpreted sort: the element that arrays hold outside an enumeration.
  std::map<Sort, Term> paddings_;
};

}  // namespace ltlrace::certificate
