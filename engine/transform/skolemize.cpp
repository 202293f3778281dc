// Skolemization: an existential quantifier outside all universal ones gives way to new variables.
//
// The constraints are in negation normal form, so every occurrence is positive, and a new variable
// can take a value of its own in each state.
#include <algorithm>
#include <unordered_set>

#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

/// A round replaces the outermost quantifiers, and so brings those inside them to the top.
constexpr int skolem_rounds = 8;

class Skolemizer {
 public:
  explicit Skolemizer(TermStore& store) : store_(store) {}

  Term rewrite(Term formula) {
    for (int round = 0; round < skolem_rounds; ++round) {
      const Term before = std::exchange(formula, replace_outermost(formula));
      if (before == formula) break;
    }
    return formula;
  }

  const std::vector<Term>& variables() const { return variables_; }

 private:
  Term replace_outermost(Term root) {
    const auto done = [&](Term term) {
      const bool junction = term.is(Kind::And) || term.is(Kind::Or);
      if (memo_.contains(term)) return true;
      if (junction && term.has(Trait::Quantifier)) return false;
      memo_.emplace(term, term.is(Kind::Exists) ? instance(term) : term);
      return true;
    };
    post_order(root, done, [&](Term term) { substitute(store_, term, memo_); });
    return memo_.at(root);
  }

  Term instance(Term exists) {
    TermMap values;
    for (Term bound : exists.children().first(exists.size() - 1)) {
      variables_.push_back(store_.fresh(Role::Variable, bound.symbol().name(), bound.sort()));
      values.emplace(bound, variables_.back());
    }
    return substitute(store_, exists.children().back(), values);
  }

  TermStore& store_;
  TermMap memo_;
  std::vector<Term> variables_;
};

}  // namespace

BackTranslation skolemize(TermStore& store, TransitionSystem& system) {
  if (!system.features.quantifiers) return {};
  Skolemizer skolemizer(store);
  map_constraints(system, [&](Term formula) { return skolemizer.rewrite(formula); });
  // No step constrains the next value of a new variable, so an invariant that speaks of one holds
  // for all its values.
  return {.invariant = [&store, variables = skolemizer.variables()](Term invariant) {
    return for_all_values(store, invariant, variables);
  }};
}

}  // namespace ltlrace
