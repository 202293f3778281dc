// Ackermann's reduction, for arrays that are locals of one command.
#pragma once

#include <map>
#include <vector>

#include "engine/arrays/accesses.h"

namespace ltlrace {

/// Rewrites terms so that they hold no array. Whatever values they could take together before, they
/// still can. Only an equation of arrays may lose something: it speaks of the edge's indices alone.
class AckermannReduction {
 public:
  /// `terms` are all that will be rewritten, and each of `known` is a variable with its Select.
  AckermannReduction(TermStore& store, const std::vector<Term>& terms, const Assignment& known);

  Term operator()(Term root);

 private:
  struct Read {
    Term index;
    Term element;
  };

  Term read(Term array, Term index);
  Term read_variable(Term array, Term index);
  Term same_index(Term a, Term b);

  TermStore& store_;
  ArrayGroups groups_;
  std::map<Term, std::vector<Term>> indices_;  // By group.
  std::map<Term, std::vector<Read>> reads_;    // By variable.
  std::map<std::pair<Term, Term>, Term> elements_;
  TermMap memo_;
};

}  // namespace ltlrace
