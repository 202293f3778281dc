// The part of lower.h that is about arrays.
#pragma once

#include <map>
#include <vector>

#include "engine/logic/term.h"
#include "engine/system/origins.h"

namespace ltlrace {

/// Int for an enumeration, also as the index or the element of an array.
Sort encoded_sort(TermStore& store, Sort sort);
/// That an Int numbers a value of the enumeration.
Term in_enumeration(TermStore& store, Term value, Sort enumeration);
/// The Int if it does, and else 0.
Term clamped_to(TermStore& store, Term value, Sort enumeration);

/// Sorts are the user's, and terms are encoded. An encoded array stands for the one that leaves out
/// its indices outside an enumeration, and has 0 for its elements outside one.
class ArrayLowering {
 public:
  /// It adds constraints on new variables to `always`. `origins` may be null.
  ArrayLowering(TermStore& store, std::vector<Term>& always, Origins* origins)
      : store_(store), always_(always), origins_(origins) {}

  Term constant(Sort sort, Term element);
  Term equal(Sort sort, Term a, Term b);

 private:
  /// That they agree at new indices, one for each level of the sort, which are added to `indices`.
  Term agree_at(Sort sort, Term a, Term b, Role role, std::vector<Term>& indices);

  TermStore& store_;
  std::vector<Term>& always_;
  Origins* origins_;
  std::map<Sort, Term> blanks_;
  std::map<std::pair<Sort, Term>, Term> constants_;
};

}  // namespace ltlrace
