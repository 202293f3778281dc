// Rewrites `X a & X b` to `X(a & b)` in the outermost conjunction, and so on inside. Constraints on
// n states then take n requests, not n²/2. That is why it runs on the formula: the system would
// already be of that size.
#include <vector>

#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

Term all_of(TermStore& store, const std::vector<Term>& formulas) {
  return formulas.size() == 1 ? formulas[0] : store.make(Kind::And, formulas);
}

}  // namespace

Term merge_next(TermStore& store, Term formula) {
  std::vector<std::vector<Term>> levels;  // For each state, what is asked of it.
  std::vector<Term> pending{formula};
  do {
    std::vector<Term>& now = levels.emplace_back();
    std::vector<Term> later;
    const auto sort_out = [&](Term part) {
      part.is(Kind::Tomorrow) ? later.push_back(part[0]) : now.push_back(part);
    };
    for (Term term : pending) {
      if (!term.is(Kind::And)) {
        sort_out(term);
        continue;
      }
      for (Term part : operands(term, Kind::And)) sort_out(part);
    }
    pending = std::move(later);
  } while (pending.size() > 1);
  if (levels.size() == 1) return formula;

  for (; !levels.empty(); levels.pop_back()) {
    std::vector<Term>& now = levels.back();
    if (!pending.empty()) now.push_back(store.make(Kind::Tomorrow, {pending[0]}));
    pending = {now.empty() ? store.boolean(true) : all_of(store, now)};
  }
  return pending[0];
}

}  // namespace ltlrace
