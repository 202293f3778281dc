#include "engine/system/reachability.h"

#include <algorithm>
#include <set>

#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

std::set<Term> terms_of_kind(std::span<const Term> roots, Kind kind) {
  std::set<Term> found;
  for (Term term : subterms(roots)) {
    if (term.is(kind)) found.insert(term);
  }
  return found;
}

class ReachabilityBuilder {
 public:
  ReachabilityBuilder(TermStore& store, const TransitionSystem& system)
      : store_(store), system_(system), always_(system.always) {}

  Reachability run() {
    split_start();
    add_requests();
    const Term each = conjunction(store_, always_);
    const Term initial = conjunction(store_, initial_);
    std::vector<Term> steps;
    TermMap variables;
    for (Term constant : terms_of_kind(std::array{each, initial}, Kind::Constant)) {
      const Term variable = store_.fresh(Role::Variable, constant.symbol().name(), constant.sort());
      variables.emplace(constant, variable);
      result_.constants.emplace(variable, constant);
      steps.push_back(equality(store_, next(variable), variable));
    }
    result_.initial = PartialEvaluator(store_, variables)(initial);
    steps.push_back(with_more(each, true, variables));
    result_.step = conjunction(store_, steps);
    result_.last = without_next(with_more(each, false, variables));
    find_state();
    for (Symbol output : system_.outputs) {
      // Such a symbol has been simplified away, and may have any value.
      if (output.role() == Role::Function || output.sort().kind() == SortKind::Uninterpreted)
        continue;
      const Term leaf = store_.leaf(output);
      result_.outputs.emplace(output, variables.contains(leaf) ? variables.at(leaf) : leaf);
    }
    for (Symbol variable : system_.enumerations)
      result_.enumerations.push_back(store_.leaf(variable));
    return std::move(result_);
  }

 private:
  Term next(Term variable) { return store_.make(Kind::Next, {variable}); }

  Term with_more(Term formula, bool value, TermMap known = {}) {
    known.emplace(system_.more, store_.boolean(value));
    return PartialEvaluator(store_, known)(formula);
  }

  /// Whether the body makes its own request again in every state but the last, as for `F(p & wX
  /// False)`. If the formula has it as a conjunct, it therefore holds in every state.
  bool persists(const Request& request) {
    const std::vector<Term> parts = operands(with_more(request.body, true), Kind::And);
    return std::ranges::count(parts, next(request.variable)) > 0;
  }

  /// Shares the formula's conjuncts out among the first state alone, all states, and the rest.
  void split_start() {
    std::unordered_map<Term, const Request*> request_of;
    for (const Request& request : std::span(system_.requests).subspan(1)) {
      request_of.emplace(request.body, &request);
    }
    std::vector<Term> made;
    initial_.push_back(system_.initial);
    for (Term part : operands(system_.requests[0].body, Kind::And)) {
      const auto found = request_of.find(part);
      if (found != request_of.end() && found->second->strong && persists(*found->second)) {
        made.push_back(found->second->variable);
        gone_.emplace(next(made.back()), system_.more);
        always_.push_back(part);
      } else if (part.has(Trait::Shift) || with_more(part, true) != part) {
        asked_.push_back(part);
      } else {
        initial_.push_back(part);
      }
    }
    result_.requests_made = conjunction(store_, made);
  }

  void add_requests() {
    if (!asked_.empty()) {
      initial_.push_back(system_.start());
      always_.push_back(implication(store_, system_.start(), conjunction(store_, asked_)));
      always_.push_back(negation(store_, next(system_.start())));
    }
    for (const Request& request : std::span(system_.requests).subspan(1)) {
      if (gone_.contains(next(request.variable))) continue;
      initial_.push_back(negation(store_, request.variable));
      always_.push_back(implication(store_, request.variable, request.body));
      if (request.strong)
        always_.push_back(implication(store_, next(request.variable), system_.more));
    }
    PartialEvaluator evaluate(store_, gone_);
    for (Term& formula : always_) formula = evaluate(formula);
  }

  /// In the last state a request is best made if it is weak, and any other next value is arbitrary.
  Term without_next(Term formula) {
    TermMap values{{next(system_.start()), store_.boolean(false)}};
    for (const Request& request : system_.requests) {
      values.emplace(next(request.variable), store_.boolean(!request.strong));
    }
    for (Term term : terms_of_kind({&formula, 1}, Kind::Next)) {
      if (values.contains(term)) continue;
      values.emplace(term, store_.fresh(Role::Variable, term[0].symbol().name(), term.sort()));
    }
    return PartialEvaluator(store_, values)(formula);
  }

  void find_state() {
    std::set<Term> state;
    for (Term term : terms_of_kind({&result_.step, 1}, Kind::Next)) state.insert(term[0]);
    const std::set<Term> later =
        terms_of_kind(std::array{result_.step, result_.last}, Kind::Variable);
    for (Term variable : terms_of_kind({&result_.initial, 1}, Kind::Variable)) {
      if (later.contains(variable)) {
        state.insert(variable);
      } else {
        result_.initial_locals.push_back(variable);
      }
    }
    result_.state.assign(state.begin(), state.end());
  }

  TermStore& store_;
  const TransitionSystem& system_;
  std::vector<Term> always_;
  std::vector<Term> initial_;
  std::vector<Term> asked_;  // Of the first state, and in need of a request.
  TermMap gone_;
  Reachability result_;
};

}  // namespace

Reachability as_reachability(TermStore& store, const TransitionSystem& system) {
  require_theories(system.features, any_arithmetic.with(Theory::Bits).with(Theory::Arrays));
  return ReachabilityBuilder(store, system).run();
}

Term system_invariant(TermStore& store, const TransitionSystem& system, const Reachability& problem,
                      Term invariant) {
  TermMap memo = problem.constants;
  memo.emplace(system.start(), store.boolean(false));
  const Term later = conjunction(store, {problem.requests_made, substitute(store, invariant, memo),
                                         negation(store, system.start())});
  return disjunction(store, {initial_condition(store, system), later});
}

}  // namespace ltlrace
