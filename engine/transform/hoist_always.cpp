// A conjunct of the formula that has the shape `a & wX itself` is G a. Then a holds in every state,
// and so does the request, wherever else it occurs. So a moves to `always`, and the request goes.
#include <unordered_set>

#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

/// Maps each formula `a & wX itself` to its own request.
TermMap always_formulas(const TransitionSystem& system) {
  TermMap found;
  for (const Request& request : system.requests) {
    if (request.strong || !request.body.is(Kind::And)) continue;
    for (Term child : request.body.children()) {
      if (child.is(Kind::Next) && child[0] == request.variable) found.emplace(request.body, child);
    }
  }
  return found;
}

}  // namespace

BackTranslation hoist_always(TermStore& store, TransitionSystem& system) {
  const TermMap request_of = always_formulas(system);
  TermMap replacements;
  std::vector<Term> removed;
  std::unordered_set<Term> seen;
  std::vector<Term> stack{system.requests[0].body};
  while (!stack.empty()) {
    const Term term = stack.back();
    stack.pop_back();
    if (!term.is(Kind::And) || !seen.insert(term).second) continue;
    stack.insert(stack.end(), term.children().rbegin(), term.children().rend());
    const auto found = request_of.find(term);
    if (found == request_of.end()) continue;
    const Term request = found->second;
    for (Term child : term.children()) {
      if (child != request) system.always.push_back(child);
    }
    replacements.emplace(term, store.boolean(true));
    replacements.emplace(request, store.boolean(true));
    removed.push_back(request[0]);
  }
  substitute(store, system, replacements);
  system.always = operands(conjunction(store, system.always), Kind::And);

  // The old system makes the removed requests in every state, so all but the first have them.
  return {.invariant = [&store, start = system.start(), removed](Term invariant) {
    return conjunction(store,
                       {invariant, disjunction(store, {start, conjunction(store, removed)})});
  }};
}

}  // namespace ltlrace
