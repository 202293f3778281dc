#include "engine/invariants/shared.h"

#include <algorithm>

#include "engine/invariants/search.h"
#include "engine/logic/simplify.h"
#include "engine/search/exchange.h"

namespace ltlrace {
namespace {

/// A valid formula of any size is an invariant, and would slow down each later query.
constexpr std::size_t most_shared_terms = 4000;
/// So that a flood of offers cannot keep the caller from its own search.
constexpr std::size_t most_offers_at_once = 8;

}  // namespace

Term SharedInvariants::take(Term known) {
  TermStore& store = task_.store();
  Term proved = store.boolean(true);
  if (task_.exchange == nullptr) return proved;
  const std::vector<std::vector<Term>>& offers = task_.exchange->candidates();
  // Each offer is checked by itself, so that one that is too hard costs no other.
  for (const std::size_t end = std::min(offers.size(), taken_ + most_offers_at_once);
       taken_ < end;) {
    std::vector<Term> candidates = offers[taken_++];
    const Term given = conjunction(store, {known, proved});
    const std::vector<Term> old = operands(given, Kind::And);
    const std::unordered_set<Term> is_old(old.begin(), old.end());
    if (subterms(candidates).size() > most_shared_terms) continue;
    std::erase_if(candidates, [&](Term part) { return is_old.contains(part) || !is_usable(part); });
    if (candidates.empty()) continue;
    proved = conjunction(store, {proved, inductive_part(task_, system_, {given}, candidates)});
  }
  return proved;
}

/// The caller's system may be derived from the common one, and lack some of its symbols.
bool SharedInvariants::is_usable(Term candidate) const {
  const Features features = features_of(candidate);
  for (std::uint8_t i = 0; i < Theories::capacity; ++i) {
    if (features.uses(Theory{i}) && !system_.features.uses(Theory{i})) return false;
  }
  return std::ranges::all_of(subterms(candidate), [&](Term term) {
    return !term.is(Kind::Variable) || std::ranges::count(system_.variables, term) > 0 ||
           std::ranges::count(system_.requests, term, &Request::variable) > 0;
  });
}

}  // namespace ltlrace
