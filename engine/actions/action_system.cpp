#include "engine/actions/action_system.h"

#include <unordered_map>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

Term action_number(TermStore& store, std::size_t number) {
  return store.numeral(static_cast<std::int64_t>(number), Sort::integer());
}

Term update_formula(TermStore& store, const Update& update) {
  const Term next = store.make(Kind::WeakNext, {update.variable});
  if (!update.variable.sort().is_bool()) return store.make(Kind::Equal, {next, update.value});
  return fold(store, Kind::Iff, {next, update.value});
}

/// A search tree over the selector, so that the evaluator finds a state's case in a few steps.
Term select_case(TermStore& store, Term selector, std::vector<Term> cases) {
  for (std::size_t width = 1; cases.size() > 1; width *= 2) {
    std::vector<Term> merged;
    for (std::size_t i = 0; i + 1 < cases.size(); i += 2) {
      const Term left = store.make(Kind::Less, {selector, action_number(store, (i + 1) * width)});
      merged.push_back(store.make(Kind::Ite, {left, cases[i], cases[i + 1]}));
    }
    if (cases.size() % 2 == 1) merged.push_back(cases.back());
    cases = std::move(merged);
  }
  return cases.front();
}

Term selects_range(TermStore& store, Term selector, std::size_t first, std::size_t last) {
  if (first == last) return store.make(Kind::Equal, {selector, action_number(store, first)});
  return store.make(Kind::And,
                    {store.make(Kind::LessEqual, {action_number(store, first), selector}),
                     store.make(Kind::LessEqual, {selector, action_number(store, last)})});
}

/// The variable keeps its value unless one of the writers is taken. Their numbers rise.
Term frame_axiom(TermStore& store, Term variable, Term selector,
                 const std::vector<std::size_t>& writers) {
  std::vector<Term> cases{
      store.make(Kind::Equal, {store.make(Kind::WeakNext, {variable}), variable})};
  for (std::size_t first = 0, last = 0; first < writers.size(); first = ++last) {
    while (last + 1 < writers.size() && writers[last + 1] == writers[last] + 1) ++last;
    cases.push_back(selects_range(store, selector, writers[first], writers[last]));
  }
  return cases.size() == 1 ? cases[0] : store.make(Kind::Or, cases);
}

}  // namespace

Term last_state(TermStore& store) { return store.make(Kind::WeakTomorrow, {store.boolean(false)}); }

Term encode_actions(TermStore& store, ActionSystem& system, Term selector) {
  system.labels = {selector};
  std::unordered_map<Term, std::vector<std::size_t>> writers;
  std::vector<Term> cases{store.boolean(true)};
  for (Action& action : system.actions) {
    action.labels = {{selector, action_number(store, cases.size())}};
    std::vector<Term> parts{action.guard};
    for (const Update& update : action.updates) {
      parts.push_back(update_formula(store, update));
      writers[update.variable].push_back(cases.size());
    }
    cases.push_back(conjunction(store, std::move(parts)));
  }
  std::vector<Term> always{
      selects_range(store, selector, 0, system.actions.size()),
      store.make(Kind::Iff, {selects_range(store, selector, 0, 0), last_state(store)}),
      select_case(store, selector, std::move(cases))};
  std::vector<Term> parts;
  for (const auto& [variable, value] : system.initial) {
    parts.push_back(equality(store, variable, value));
    always.push_back(frame_axiom(store, variable, selector, writers[variable]));
  }
  parts.push_back(store.make(Kind::Always, {store.make(Kind::And, always)}));
  system.dynamics = parts;
  return parts.size() == 1 ? parts[0] : store.make(Kind::And, parts);
}

}  // namespace ltlrace
