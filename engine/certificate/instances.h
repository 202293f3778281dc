// Ground instances of the quantifiers in a query.
#pragma once

#include <map>
#include <set>
#include <unordered_set>
#include <vector>

#include "engine/logic/traverse.h"

namespace ltlrace::certificate {

/// Each outermost quantifier becomes a new proposition, with lemmas that hold if that has the
/// quantifier's truth value: a true `forall` implies its instances, and a false one fails at new
/// constants. So any model of the query extends to one of `formulas()`, whichever are chosen.
class Instances {
 public:
  Instances(TermStore& store, const std::vector<Term>& query);

  /// Adds instances at the new constants, and at the indices that `formulas()` reads or writes. The
  /// first call takes only those that are single symbols or numerals, which mostly suffice. False
  /// if there are no more to find.
  bool extend();
  /// Without quantifiers.
  const std::vector<Term>& formulas() const { return formulas_; }

 private:
  /// A formula, and the truth value that the query may need of it.
  using Signed = std::pair<Term, bool>;

  void add(Term root);
  std::vector<Signed> new_quantifiers(Term root);
  Term ground(Term root);
  Term lemma(Signed quantifier, const std::vector<Term>& values);
  void keep_plain_indices(const std::vector<Term>& terms);
  std::vector<std::vector<Term>> tuples(Term quantifier);
  std::set<Term> candidates(Term variable, Term body);

  TermStore& store_;
  std::vector<Term> formulas_;
  TermMap grounded_;
  std::set<Signed> visited_;
  std::vector<Signed> universals_;
  std::unordered_set<Term> lemmas_;
  std::map<Sort, std::set<Term>> indices_;
  std::vector<std::vector<Term>> witness_tuples_;
  std::unordered_set<Term> witnesses_;
  int rounds_ = 0;
};

}  // namespace ltlrace::certificate
