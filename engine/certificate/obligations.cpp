#include "engine/certificate/obligations.h"

#include "engine/certificate/connectives.h"

namespace ltlrace::certificate {

Obligations obligations(Tableau& tableau, std::int64_t depth,
                        const std::function<Term(std::int64_t)>& invariant_at) {
  TermStore& store = *tableau.problem().store;
  const auto claim = [&](std::int64_t offset) {
    return all(store, {invariant_at(offset), tableau.exists(offset + 1)});
  };
  std::vector<Term> claims;
  for (std::int64_t offset = 0; offset < depth; ++offset) claims.push_back(claim(offset));
  const Term assumed = all(store, claims);
  // The claim fails among the first positions of a model; or it fails after so many in which it
  // holds.
  Obligations both{{{negation(store, tableau.exists(-1)),
                     tableau.truth(tableau.problem().formula, 0), negation(store, assumed)},
                    {assumed, negation(store, claim(depth))}}};
  for (std::vector<Term>& query : both) {
    const std::vector<Term> facts = tableau.facts(store.make(Kind::And, query));
    query.insert(query.begin(), facts.begin(), facts.end());
  }
  return both;
}

}  // namespace ltlrace::certificate
