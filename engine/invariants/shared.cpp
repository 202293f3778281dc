#include "engine/invariants/shared.h"

#include <algorithm>

#include "engine/invariants/search.h"
#include "engine/logic/simplify.h"
#include "engine/search/exchange.h"

namespace ltlrace {

Term SharedInvariants::take(Term known) {
  TermStore& store = task_.store();
  Term proved = store.boolean(true);
  // Each offer is checked by itself, so that one that is too hard costs no other.
  for (std::vector<Term>& candidates : next_offers(task_, system_.features, taken_)) {
    const Term given = conjunction(store, {known, proved});
    const std::vector<Term> old = operands(given, Kind::And);
    const std::unordered_set<Term> is_old(old.begin(), old.end());
    std::erase_if(candidates, [&](Term part) { return is_old.contains(part) || !is_usable(part); });
    if (candidates.empty()) continue;
    proved = conjunction(store, {proved, inductive_part(task_, system_, {given}, candidates)});
  }
  return proved;
}

/// The caller's system may be derived from the common one, and lack some of its symbols.
bool SharedInvariants::is_usable(Term candidate) const {
  return std::ranges::all_of(subterms(candidate), [&](Term term) {
    return !term.is(Kind::Variable) || std::ranges::count(system_.variables, term) > 0 ||
           std::ranges::count(system_.requests, term, &Request::variable) > 0;
  });
}

}  // namespace ltlrace
