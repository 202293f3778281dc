#include "engine/system/transition_system.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {

std::vector<Term> TransitionSystem::request_variables() const {
  std::vector<Term> found;
  for (const Request& request : std::span(requests).subspan(1)) found.push_back(request.variable);
  return found;
}

std::vector<Term> TransitionSystem::state_variables() const {
  std::vector<Term> all = request_variables();
  all.insert(all.end(), history.begin(), history.end());
  all.insert(all.end(), data.begin(), data.end());
  return all;
}

void collect_variables(TransitionSystem& system) {
  TermTable<const Request*> request_of;
  for (const Request& request : system.requests) request_of[request.variable] = &request;
  std::vector<Term> roots = system.always;
  roots.push_back(system.initial);
  roots.push_back(system.requests[0].body);
  TermTable<char> seen;
  TermTable<char> is_data;
  seen[system.more] = seen[system.start()] = 1;
  system.variables.clear();
  const auto done = [&](Term term) { return seen[term] != 0; };
  const auto visit = [&](Term term) {
    seen[term] = 1;
    if (term.is(Kind::Next)) is_data[term[0]] = 1;
    if (!term.is(Kind::Variable)) return;
    if (const Request* request = request_of[term]) {
      roots.push_back(request->body);
    } else {
      system.variables.push_back(term);
    }
  };
  for (std::size_t walked = 0; walked < roots.size();) post_order(roots[walked++], done, visit);
  std::erase_if(system.requests, [&](const Request& request) { return !done(request.variable); });
  std::sort(system.variables.begin(), system.variables.end());
  for (Term variable : system.history) is_data[variable] = 0;
  system.data = system.variables;
  std::erase_if(system.data, [&](Term variable) { return is_data[variable] == 0; });
  system.features = features_of(roots);
}

void map_constraints(TransitionSystem& system, const std::function<Term(Term)>& map) {
  system.initial = map(system.initial);
  for (Term& formula : system.always) formula = map(formula);
  for (Request& request : system.requests) request.body = map(request.body);
}

void substitute(TermStore& store, TransitionSystem& system, const TermMap& replacements) {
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
  map_constraints(system, [&](Term formula) {
    post_order(formula, done, visit);
    return memo[formula];
  });
}

Term initial_condition(TermStore& store, const TransitionSystem& system) {
  std::vector<Term> parts{system.initial, system.start()};
  for (Term request : system.request_variables()) parts.push_back(negation(store, request));
  return conjunction(store, std::move(parts));
}

Term transition_relation(TermStore& store, const TransitionSystem& system) {
  std::vector<Term> parts = system.always;
  parts.push_back(negation(store, store.make(Kind::Next, {system.start()})));
  for (const Request& request : system.requests) {
    parts.push_back(implication(store, request.variable, request.body));
    if (!request.strong || request.variable == system.start()) continue;
    parts.push_back(implication(store, store.make(Kind::Next, {request.variable}), system.more));
  }
  for (Term fact : rigid_facts(system)) parts.push_back(fact);
  return conjunction(store, std::move(parts));
}

std::vector<Term> rigid_facts(const TransitionSystem& system) {
  std::vector<Term> facts = operands(system.requests[0].body, Kind::And);
  std::erase_if(facts, [](Term fact) { return fact.has(Trait::Variable); });
  return facts;
}

}  // namespace ltlrace
