#include "engine/system/transition_system.h"

#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/system/stepped_form.h"
#include "engine/transform/merge_next.h"

namespace ltlrace {
namespace {

/// Applies a substitution to every formula of the tableau.
void substitute_all(TermStore& store, Tableau& tableau, const TermMap& replacements) {
  if (replacements.empty()) return;
  TermTable<Term> memo;
  for (const auto& [from, to] : replacements) memo[from] = to;
  std::vector<Term> children;
  const auto done = [&](Term term) { return static_cast<bool>(memo[term]); };
  const auto visit = [&](Term term) {
    children.clear();
    for (Term child : term.children()) children.push_back(memo[child]);
    memo[term] =
        std::ranges::equal(children, term.children()) ? term : refold(store, term, children);
  };
  const auto apply = [&](Term& formula) {
    post_order(formula, done, visit);
    formula = memo[formula];
  };
  apply(tableau.initial);
  for (Term& formula : tableau.always) apply(formula);
  for (Request& request : tableau.requests) apply(request.body);
}

void split_always(TermStore& store, Tableau& tableau) {
  tableau.always = operands(conjunction(store, tableau.always), Kind::And);
}

/// A conjunct of the formula that has the shape `a & wX itself` is G a. Then a holds in every
/// state, and so does the request, wherever else it occurs.
void extract_globals(TermStore& store, Tableau& tableau) {
  TermMap loops;  // From such a conjunct to its request.
  for (const Request& request : tableau.requests) {
    if (request.strong || !request.body.is(Kind::And)) continue;
    for (Term child : request.body.children()) {
      if (child.is(Kind::Next) && child[0] == request.variable) loops.emplace(request.body, child);
    }
  }
  TermMap replacements;
  std::unordered_set<Term> seen;
  std::vector<Term> stack{tableau.requests[0].body};
  while (!stack.empty()) {
    const Term term = stack.back();
    stack.pop_back();
    if (!term.is(Kind::And) || !seen.insert(term).second) continue;
    stack.insert(stack.end(), term.children().rbegin(), term.children().rend());
    const auto loop = loops.find(term);
    if (loop == loops.end()) continue;
    for (Term child : term.children()) {
      if (child != loop->second) tableau.always.push_back(child);
    }
    replacements.emplace(term, store.boolean(true));
    replacements.emplace(loop->second, store.boolean(true));
  }
  substitute_all(store, tableau, replacements);
}

/// The variable x, if `formula` is `!more | x' = x`.
Term unchanged_variable(Term formula, Term more) {
  if (!formula.is(Kind::Or) || formula.size() != 2) return {};
  for (std::size_t i = 0; i < 2; ++i) {
    const Term guard = formula[i];
    const Term same = formula[1 - i];
    if (!guard.is(Kind::Not) || guard[0] != more || !same.is(Kind::Equal)) continue;
    if (same[0].is(Kind::Next) && same[0][0] == same[1]) return same[1];
    if (same[1].is(Kind::Next) && same[1][0] == same[0]) return same[0];
  }
  return {};
}

/// A variable that every step keeps is a constant. Its next value in the last state is arbitrary,
/// so the constant serves there too.
void freeze_variables(TermStore& store, Tableau& tableau) {
  TermMap replacements;
  for (Term formula : tableau.always) {
    const Term variable = unchanged_variable(formula, tableau.more);
    if (!variable || replacements.contains(variable)) continue;
    const Term constant = store.fresh(Role::Constant, variable.symbol().name(), variable.sort());
    replacements.emplace(variable, constant);
    replacements.emplace(store.make(Kind::Next, {variable}), constant);
  }
  for (Signature::Entry& entry : tableau.signature.entries) {
    if (entry.encoded.role() != Role::Variable) continue;
    const auto found = replacements.find(store.leaf(entry.encoded));
    if (found != replacements.end()) entry.encoded = found->second.symbol();
  }
  substitute_all(store, tableau, replacements);
}

/// Drops the requests that nothing makes, and lists the variables and features that remain.
void take_stock(Tableau& tableau) {
  TermTable<const Request*> request_of;
  for (const Request& request : tableau.requests) request_of[request.variable] = &request;
  std::vector<Term> roots = tableau.always;
  roots.push_back(tableau.initial);
  roots.push_back(tableau.requests[0].body);
  TermTable<char> seen;
  seen[tableau.more] = seen[tableau.requests[0].variable] = 1;
  const auto done = [&](Term term) { return seen[term] != 0; };
  const auto visit = [&](Term term) {
    seen[term] = 1;
    if (!term.is(Kind::Variable)) return;
    if (const Request* request = request_of[term]) {
      roots.push_back(request->body);
    } else {
      tableau.variables.push_back(term);
    }
  };
  for (std::size_t walked = 0; walked < roots.size();) post_order(roots[walked++], done, visit);
  std::erase_if(tableau.requests, [&](const Request& request) { return !done(request.variable); });
  std::sort(tableau.variables.begin(), tableau.variables.end());
  tableau.features = features_of(roots);
}

}  // namespace

Tableau plain_tableau(Problem& problem) {
  Tableau tableau = stepped_form(*problem.store, lower(problem, problem.formula), false);
  take_stock(tableau);
  return tableau;
}

Tableau simplified_tableau(Problem& problem) {
  TermStore& store = *problem.store;
  Tableau tableau =
      stepped_form(store, lower(problem, gather_tomorrows(store, problem.formula)), true);
  extract_globals(store, tableau);
  split_always(store, tableau);
  freeze_variables(store, tableau);
  split_always(store, tableau);
  take_stock(tableau);
  return tableau;
}

}  // namespace ltlrace
