// Three-valued evaluation, as two formulas: one that holds if the formula must, and one that holds
// if it may. An atom that reads a value which is not given may hold, and need not.
#include "engine/logs/free_values.h"

#include <algorithm>
#include <utility>

#include "engine/logic/simplify.h"
#include "engine/logic/traverse.h"
#include "engine/witness/check.h"

namespace ltlrace::witness {
namespace {

class Approximation {
 public:
  struct Pair {
    Term must;
    Term may;
  };

  /// `given` has a proposition for each variable that lacks values.
  Approximation(TermStore& store, TermMap given) : store_(store), given_(std::move(given)) {}

  Pair of(Term formula) {
    for (const Term term : subterms(formula)) {
      note_given(term);
      if (term.sort().is_bool()) pairs_[term] = approximate(term);
    }
    return pairs_.at(formula);
  }

 private:
  /// Finds the formula that says that all the values which a term reads are given.
  void note_given(Term term) {
    if (given_.contains(term)) return;
    std::vector<Term> parts;
    for (const Term child : term.children()) parts.push_back(given_.at(child));
    Term all = conjunction(store_, parts);
    if (category(term.kind()) == Category::Shift && !all.is(Kind::True)) {
      const bool forward = term.is(Kind::Next) || term.is(Kind::WeakNext);
      all = store_.make(forward ? Kind::WeakTomorrow : Kind::WeakYesterday, {all});
    }
    given_.emplace(term, all);
  }

  Pair negated(Pair pair) { return {negation(store_, pair.may), negation(store_, pair.must)}; }

  Pair choice(Pair condition, Pair yes, Pair no) {
    const Pair otherwise = negated(condition);
    const auto either = [&](Term Pair::*side) {
      return disjunction(store_, {conjunction(store_, {condition.*side, yes.*side}),
                                  conjunction(store_, {otherwise.*side, no.*side})});
    };
    return {either(&Pair::must), either(&Pair::may)};
  }

  Pair approximate(Term term) {
    const Term given = given_.at(term);
    if (given.is(Kind::True)) return {term, term};
    const auto part = [&](std::size_t i) { return pairs_.at(term[i]); };
    if (term.is(Kind::Not)) return negated(part(0));
    if (term.is(Kind::Implies))
      return choice(part(0), part(1), {store_.boolean(true), store_.boolean(true)});
    if (term.is(Kind::Iff)) return choice(part(0), part(1), negated(part(1)));
    if (term.is(Kind::Ite)) return choice(part(0), part(1), part(2));
    const Category group = category(term.kind());
    if (group != Category::Connective && group != Category::Quantifier &&
        group != Category::Future && group != Category::Past) {
      return {store_.make(Kind::And, {given, term}), store_.make(Kind::Implies, {given, term})};
    }
    // What is left is monotone in each formula among its operands.
    const auto rebuilt = [&](Term Pair::*side) {
      std::vector<Term> parts(term.children().begin(), term.children().end());
      for (Term& child : parts) {
        if (child.sort().is_bool()) child = pairs_.at(child).*side;
      }
      return store_.rebuild(term, parts);
    };
    return {rebuilt(&Pair::must), rebuilt(&Pair::may)};
  }

  TermStore& store_;
  TermMap given_;
  std::map<Term, Pair> pairs_;
};

}  // namespace

bool is_settled(Problem& problem, Term formula, Witness trace, const GivenValues& given) {
  TermStore& store = *problem.store;
  TermMap propositions;
  for (const auto& [variable, states] : given) {
    const Term proposition = store.fresh(Role::Variable, "given", Sort::boolean());
    propositions.emplace(store.leaf(variable), proposition);
    std::vector<Value>& values = trace.variables[proposition.symbol()];
    for (const bool state : states) values.emplace_back(state ? 1 : 0);
  }
  const auto [must, may] = Approximation(store, std::move(propositions)).of(formula);
  const Term whole = std::exchange(problem.formula, store.make(Kind::Implies, {may, must}));
  const CheckResult result =
      check_witness(problem, trace, [](Term) { return std::optional<bool>(); });
  problem.formula = whole;
  return result.status == CheckStatus::Accepted;
}

}  // namespace ltlrace::witness
