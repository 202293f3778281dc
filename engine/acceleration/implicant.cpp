#include "engine/acceleration/implicant.h"

#include <algorithm>
#include <numeric>

#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_step_degree = 4;

/// The operand that settles an And or Or. A proposition constrains less than a comparison does.
Term settling_operand(Term junction, PartialEvaluator& evaluate) {
  Term found;
  for (Term operand : junction.children()) {
    if (evaluate(operand) != evaluate(junction)) continue;
    const Term atom = operand.is(Kind::Not) ? operand[0] : operand;
    if (atom.is(Kind::Variable) || atom.is(Kind::Next)) return operand;
    if (!found) found = operand;
  }
  return found;
}

class CaseTranslator {
 public:
  CaseTranslator(TermStore& store, const Reachability& problem, const TermMap& values)
      : store_(store), problem_(problem), values_(values), evaluate_(store, values) {
    for (Term variable : problem.state) {
      forms_.emplace(variable, Polynomial::of(variable));
      result_.point.emplace(variable, numeric_value(values.at(variable)));
    }
  }

  std::optional<TakenTransition> run(const StepCase& literals) {
    ConjunctiveTransition& transition = result_.transition;
    for (Term literal : literals) {
      if (literal.is(Kind::Not)) literal = literal[0];
      if (literal.size() < 2) {
        transition.require(form(literal) - numeric_value(values_.at(literal)), Relation::Zero);
      } else {
        const Relation relation = literal.is(Kind::Equal)  ? Relation::Zero
                                  : literal.is(Kind::Less) ? Relation::Positive
                                                           : Relation::NonNegative;
        transition.require(form(literal[1]) - form(literal[0]), relation);
      }
    }
    for (Term variable : problem_.state)
      transition.updates[variable] = form(store_.make(Kind::Next, {variable}));
    TransitionRow& row = transition.rows.emplace_back();
    // An output that the case does not read keeps the value that it has where the transition
    // starts.
    for (const auto& [output, variable] : problem_.outputs) {
      row.values[output] =
          forms_.contains(variable) ? forms_.at(variable) : Polynomial::of(variable);
    }
    if (failed_) return std::nullopt;
    transition.eliminate_parameters();
    return std::move(result_);
  }

 private:
  using Relation = PolynomialConstraint::Relation;

  Polynomial form(Term root) {
    const auto operands = [&](Term term) { return operands_read(term); };
    return bottom_up(root, forms_, operands, [&](Term term, const std::vector<Polynomial>& known) {
      return combine(term, known);
    });
  }

  std::span<const Term> operands_read(Term term) {
    if (term.is(Kind::Ite))
      return term.children().subspan(evaluate_(term[0]).is(Kind::True) ? 1 : 2, 1);
    return term.is(Kind::Next) ? std::span<const Term>() : term.children();
  }

  Polynomial parameter(Sort sort, const Number& value) {
    const Term fresh = store_.fresh(Role::Variable, "parameter", sort);
    result_.transition.parameters.push_back(fresh);
    result_.point.emplace(fresh, value);
    return Polynomial::of(fresh);
  }

  Polynomial floor_of(const Polynomial& value) {
    Polynomial whole = parameter(Sort::integer(), value.at(result_.point).floor());
    result_.transition.require(value - whole, Relation::NonNegative);
    result_.transition.require(whole + Number(1) - value, Relation::Positive);
    return whole;
  }

  Polynomial combine(Term term, const std::vector<Polynomial>& operands) {
    if (term.is(Kind::Numeral)) return term.number();
    if (operands.empty()) {
      const Number value = numeric_value(values_.at(term));
      return term.sort().is_bool() ? value : parameter(term.sort(), value);
    }
    const Polynomial& a = operands.front();
    const Polynomial& b = operands.back();
    switch (term.kind()) {
      case Kind::Ite:
      case Kind::ToReal: return a;
      case Kind::ToInt: return floor_of(a);
      case Kind::Negate: return Polynomial() - a;
      case Kind::Add: return std::accumulate(operands.begin(), operands.end(), Polynomial());
      case Kind::Subtract: return a - b;
      case Kind::Multiply:
        failed_ |= a.degree() + b.degree() > most_step_degree;
        return failed_ ? Polynomial() : a * b;
      case Kind::Divide:
      case Kind::IntDivide:
      case Kind::Modulo: break;
      case LTLRACE_LEAF_KINDS:
      case Kind::Apply:
      case LTLRACE_SHIFT_KINDS:
      case LTLRACE_COMPARISON_KINDS:
      case LTLRACE_FORMULA_KINDS: unexpected_operator(term.kind());
    }
    const Number divisor = b.constant().value_or(0);
    failed_ |= divisor.is_zero();
    if (failed_) return {};
    if (term.is(Kind::Divide)) return a * (1 / divisor);
    const Polynomial quotient = floor_of(a * (1 / divisor.abs()));
    return term.is(Kind::Modulo) ? a - quotient * divisor.abs() : quotient * Number(divisor.sign());
  }

  TermStore& store_;
  const Reachability& problem_;
  const TermMap& values_;
  PartialEvaluator evaluate_;
  std::unordered_map<Term, Polynomial> forms_;
  TakenTransition result_;
  bool failed_ = false;
};

/// The comparison if it holds, and else one that holds and contradicts it.
Term true_comparison(TermStore& store, Term comparison, PartialEvaluator& evaluate) {
  if (evaluate(comparison).is(Kind::True)) return comparison;
  if (comparison.is(Kind::Less)) return store.make(Kind::LessEqual, {comparison[1], comparison[0]});
  const Term less = store.make(Kind::Less, {comparison[0], comparison[1]});
  return evaluate(less).is(Kind::True) ? less
                                       : store.make(Kind::Less, {comparison[1], comparison[0]});
}

}  // namespace

StepCase case_taken(TermStore& store, const Reachability& problem, const TermMap& values) {
  PartialEvaluator evaluate(store, values);
  std::vector<Term> stack{problem.step};
  for (Term variable : problem.state) stack.push_back(store.make(Kind::Next, {variable}));
  std::unordered_set<Term> seen;
  StepCase literals;
  while (!stack.empty()) {
    const Term term = stack.back();
    stack.pop_back();
    if (is_value(term) || !seen.insert(term).second) continue;
    if (term.is(Kind::Variable) || term.is(Kind::Next)) {
      if (term.sort().is_bool())
        literals.push_back(evaluate(term).is(Kind::True) ? term : negation(store, term));
    } else if (term.is(Kind::Ite)) {
      stack.insert(stack.end(), {term[0], term[evaluate(term[0]).is(Kind::True) ? 1 : 2]});
    } else if ((term.is(Kind::And) || term.is(Kind::Or)) &&
               evaluate(term) == store.boolean(term.is(Kind::Or))) {
      stack.push_back(settling_operand(term, evaluate));
    } else {
      if (category(term.kind()) == Category::Comparison)
        literals.push_back(true_comparison(store, term, evaluate));
      stack.insert(stack.end(), term.children().begin(), term.children().end());
    }
  }
  // Like a proposition, an enumeration has no closed form but a single value.
  for (Term variable : problem.enumerations) {
    for (Term leaf : {variable, store.make(Kind::Next, {variable})}) {
      if (values.contains(leaf)) literals.push_back(equality(store, leaf, values.at(leaf)));
    }
  }
  std::ranges::sort(literals);
  return literals;
}

std::optional<TakenTransition> case_transition(TermStore& store, const Reachability& problem,
                                               const StepCase& literals, const TermMap& values) {
  return CaseTranslator(store, problem, values).run(literals);
}

}  // namespace ltlrace
