// Each term beyond linear arithmetic gives way to a new leaf, which can take that term's value, so
// no run is lost. Elements of uninterpreted sorts become integers: a run mentions only finitely
// many.
#include "engine/horn/linear_abstraction.h"

#include <algorithm>
#include <map>

#include "engine/abstraction/instances.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// How many applications of one function are compared with each other.
constexpr std::size_t most_compared = 24;

/// Why Spacer does not take the term's operator. Empty if it does.
std::string_view objection(Term term) {
  const auto varies = [&](std::size_t i) { return !term[i].is(Kind::Numeral); };
  switch (term.kind()) {
    case Kind::Apply: return "functions or predicates";
    case Kind::Exists:
    case Kind::Forall: return "quantifiers";
    case Kind::Multiply: return varies(0) && varies(1) ? "nonlinear terms" : "";
    case Kind::Divide:
    case Kind::IntDivide:
    case Kind::Modulo: return varies(1) ? "nonlinear terms" : "";
    case LTLRACE_LEAF_KINDS:
    case LTLRACE_SHIFT_KINDS:
    case Kind::Negate:
    case Kind::Add:
    case Kind::Subtract:
    case Kind::ToInt:
    case Kind::ToReal:
    case Kind::Ite:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_CONNECTIVE_KINDS: return "";
    case LTLRACE_TEMPORAL_KINDS: break;
  }
  unexpected_operator(term.kind());
}

class LinearTerms {
 public:
  explicit LinearTerms(TermStore& store) : store_(store) {}

  Term of(Term root) {
    return transform(root, memo_, [&](Term term, std::span<const Term> children) {
      const std::string_view reason = objection(term);
      if (!reason.empty()) left_out_ = reason;
      if (term.is(Kind::Apply) && !term.has(Trait::Bound)) applied_[term.symbol()].push_back(term);
      if (reason.empty() && (term.size() > 0 || numbered(term.sort()) == term.sort())) {
        return term.size() == 0 ? term : refold(store_, term, children);
      }
      const Role role = term.has(Trait::Variable) ? Role::Variable : Role::Constant;
      return store_.fresh(role, "abstract", numbered(term.sort()));
    });
  }

  /// Equal arguments give equal results, among the applications seen so far.
  Term congruence() {
    std::vector<Term> rules;
    for (const auto& [function, terms] : applied_) {
      for (std::size_t i = 0; i < std::min(terms.size(), most_compared); ++i) {
        for (std::size_t j = 0; j < i; ++j) rules.push_back(congruent(terms[i], terms[j]));
      }
    }
    return conjunction(store_, rules);
  }

  std::string_view left_out() const { return left_out_; }

 private:
  Term congruent(Term a, Term b) {
    const auto same = [&](Term x, Term y) { return equality(store_, memo_.at(x), memo_.at(y)); };
    std::vector<Term> arguments;
    for (std::size_t i = 0; i < a.size(); ++i) arguments.push_back(same(a[i], b[i]));
    return implication(store_, conjunction(store_, arguments), same(a, b));
  }

  TermStore& store_;
  TermMap memo_;
  std::map<Symbol, std::vector<Term>> applied_;
  std::string_view left_out_;
};

Term with_value(TermStore& store, Term formula, Term proposition, bool value) {
  TermMap memo{{proposition, store.boolean(value)}};
  return substitute(store, formula, memo);
}

}  // namespace

HornProblem linear_abstraction(TermStore& store, const TransitionSystem& system, Term known) {
  LinearTerms linear(store);
  const Term exact = transition_relation(store, system);
  const Term relaxed = linear.of(
      conjunction(store, {instantiate(store, exact), disjunction(store, {system.start(), known})}));
  const Term transition = conjunction(store, {relaxed, linear.congruence()});
  const Term initial = linear.of(initial_condition(store, system));
  const Term step = with_value(store, transition, system.more, true);
  const Term last = with_value(store, transition, system.more, false);

  std::vector<Term> now{system.start()};
  for (Term variable : system.state_variables()) now.push_back(linear.of(variable));
  for (Term term : subterms(transition)) {
    if (term.is(Kind::Constant)) now.push_back(term);
  }
  std::vector<Term> next;
  std::vector<Sort> sorts;
  for (Term leaf : now) {
    next.push_back(leaf.is(Kind::Variable) ? store.make(Kind::Next, {leaf}) : leaf);
    sorts.push_back(leaf.sort());
  }
  const Symbol predicate = store.declare(Role::Function, "reached", Sort::boolean(), sorts);
  const Term reached = store.apply(predicate, now);
  return {{HornClause{store.boolean(true), initial, reached},
           HornClause{reached, step, store.apply(predicate, next)},
           HornClause{reached, last, store.boolean(false)}},
          {reached},
          {store.boolean(true)},
          exact.has(Trait::Quantifier) ? "quantifiers" : linear.left_out()};
}

}  // namespace ltlrace
