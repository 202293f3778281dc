// Each term beyond linear arithmetic gives way to a new leaf, which can take that term's value, so
// no run is lost. Elements of uninterpreted sorts become integers: a run mentions only finitely
// many.
#include "engine/analysis/abstraction/linear.h"

#include <algorithm>
#include <map>

#include "engine/analysis/abstraction/instances.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// How many applications of one function are compared with each other.
constexpr std::size_t most_compared = 24;

Sort linear_sort(Sort sort) { return sort.is_bool() || sort.is_numeric() ? sort : Sort::integer(); }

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
    default: return "";
  }
}

class Abstraction {
 public:
  explicit Abstraction(TermStore& store) : store_(store) {}

  Term of(Term root) {
    return transform(root, memo_, [&](Term term, std::span<const Term> children) {
      const std::string_view reason = objection(term);
      if (!reason.empty()) left_out_ = reason;
      if (term.is(Kind::Apply) && !term.has(Trait::Bound)) applied_[term.symbol()].push_back(term);
      if (reason.empty() && (term.size() > 0 || linear_sort(term.sort()) == term.sort())) {
        return term.size() == 0 ? term : refold(store_, term, children);
      }
      const Role role = term.has(Trait::Variable) ? Role::Variable : Role::Constant;
      return store_.fresh(role, "abstract", linear_sort(term.sort()));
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

LinearSystem linear_system(TermStore& store, const Machine& machine, Term known) {
  Abstraction abstraction(store);
  const Term duties = abstraction.of(conjunction(
      store, {instantiate(store, machine.state), disjunction(store, {machine.start, known})}));
  const Term state = conjunction(store, {duties, abstraction.congruence()});
  HornSystem system{{machine.start},
                    abstraction.of(machine.initial),
                    with_value(store, state, machine.more, true),
                    with_value(store, state, machine.more, false)};
  for (Term latch : machine.latches()) system.carried.push_back(abstraction.of(latch));
  for (Term term : subterms(state)) {
    if (term.is(Kind::Constant)) system.carried.push_back(term);
  }
  const bool quantified = machine.state.has(Trait::Quantifier);
  return {std::move(system), quantified ? "quantifiers" : abstraction.left_out()};
}

}  // namespace ltlrace
