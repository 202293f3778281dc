// Quantifier elimination, by model-based projection. Each function throws Unsupported if it fails.
#pragma once

#include "library/questions/conformance/queries.h"

namespace ltlrace::monitoring {

/// The formula without its quantifiers over numbers, and with 0 for each division by zero.
Term without_quantifiers(conformance::Queries& queries, Term formula);

/// Projects formulas onto one set of variables. Equal sets of values mostly get equal formulas.
class Projector {
 public:
  /// Each of the `preferred` is a literal of a kept proposition. The caller has no use for a
  /// solution if another differs only in making more of them true, so the result may gain such.
  Projector(conformance::Queries& queries, const std::vector<Term>& kept,
            const std::vector<Term>& preferred);

  Term project_all(Term formula);

 private:
  std::vector<Term> independent_parts(Term formula) const;
  Term project_part(Term formula);

  conformance::Queries& queries_;
  TermStore& store_;
  std::unordered_set<Term> kept_;
  /// By their propositions.
  TermMap preferred_;
  TermMap memo_;
};

}  // namespace ltlrace::monitoring
