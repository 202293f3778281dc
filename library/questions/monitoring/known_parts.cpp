#include "library/questions/monitoring/known_parts.h"

#include <algorithm>
#include <set>

#include "engine/logic/simplify.h"

namespace ltlrace::monitoring {

KnownParts::KnownParts(const std::vector<Term>& formulas, const logs::Slots& slots) {
  std::unordered_set<Term> known;
  std::set<Term> greatest;
  const auto is_known = [&](Term term) { return known.contains(term); };
  const auto offer = [&](Term term) {
    if (is_known(term) && term.has(Trait::Variable)) greatest.insert(term);
  };
  for (const Term term : subterms(formulas)) {
    if (term.is(Kind::Variable) ? slots.contains(term)
                                : std::ranges::all_of(term.children(), is_known)) {
      known.insert(term);
    } else {
      std::ranges::for_each(term.children(), offer);
    }
  }
  std::ranges::for_each(formulas, offer);
  parts_.assign(greatest.begin(), greatest.end());
  compiled_ = logs::CompiledTerms(parts_, slots);
}

Term KnownParts::residue(TermStore& store, Term formula, const Key& key) const {
  TermMap values;
  for (std::size_t i = 0; i < parts_.size(); ++i)
    values.emplace(parts_[i], value_term(store, key[i], parts_[i].sort()));
  return substitute(store, formula, values);
}

}  // namespace ltlrace::monitoring
