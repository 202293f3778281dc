// Once a case fixes some propositions, the equations that they guard can be inlined. Terms then
// coincide and fold, where a solver would have to derive each such equality.
#include "engine/control/cases.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// A smaller guard is left to the solver.
constexpr std::size_t least_split_size = 1000;
constexpr std::size_t most_case_growth = 4;

/// How many propositions each case of the disjunction fixes at least.
std::size_t propositions_fixed(Term choice) {
  const auto is_proposition = [](Term t) {
    return (t.is(Kind::Not) ? t[0] : t).is(Kind::Variable);
  };
  std::ptrdiff_t least = -1;
  for (Term option : operands(choice, Kind::Or)) {
    const std::ptrdiff_t own = std::ranges::count_if(operands(option, Kind::And), is_proposition);
    least = least < 0 ? own : std::min(least, own);
  }
  return static_cast<std::size_t>(least);
}

}  // namespace

std::vector<Term> guard_cases(Commands& commands, Term guard) {
  TermStore& store = commands.store();
  guard = commands.simplify({guard, {}}).guard;
  const std::size_t size = subterms(guard).size();
  if (size < least_split_size) return {guard};
  std::vector<Term> parts = operands(guard, Kind::And);
  const auto worth = [](Term part) { return part.is(Kind::Or) ? propositions_fixed(part) : 0; };
  const auto best = std::ranges::max_element(parts, {}, worth);
  if (worth(*best) < 2) return {guard};
  const std::vector<Term> options = operands(*best, Kind::Or);
  std::vector<Term> cases;
  std::size_t total = 0;
  for (Term option : options) {
    *best = option;
    cases.push_back(commands.simplify({conjunction(store, parts), {}}).guard);
    total += subterms(cases.back()).size();
    if (total * options.size() > most_case_growth * size * cases.size()) return {guard};
  }
  return cases;
}

}  // namespace ltlrace
