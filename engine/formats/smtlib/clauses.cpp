// A clause is false where its body and constraints hold and its head does not. So the negation of
// an assertion is taken apart into conjuncts, with a case for each way to make a disjunction over
// predicates true, and each case is one clause.
#include "engine/formats/smtlib/clauses.h"

#include <algorithm>
#include <unordered_set>

#include "support/text.h"

namespace ltlrace::smtlib {
namespace {

/// A clause in the making.
struct Case {
  Clause clause;
  std::vector<Term> pending;
  std::unordered_set<Term> seen;
};

/// The terms that a constraint, as it is written, keeps from being zero.
void note_nonzero(Term constraint, std::unordered_set<Term>& nonzero) {
  const bool positive = !constraint.is(Kind::Not);
  const Term atom = positive ? constraint : constraint[0];
  if (category(atom.kind()) != Category::Comparison) return;
  const bool numeral_first = atom[0].is(Kind::Numeral);
  if (!numeral_first && !atom[1].is(Kind::Numeral)) return;
  // The sign of `left - right` when the other side is zero.
  const int sign = numeral_first ? atom[0].number().sign() : -atom[1].number().sign();
  const bool at_zero = atom.is(Kind::Equal)  ? sign == 0
                       : atom.is(Kind::Less) ? sign < 0
                                             : sign <= 0;
  if (at_zero != positive) nonzero.insert(atom[numeral_first ? 1 : 0]);
}

class ClauseSplitter {
 public:
  ClauseSplitter(TermBuilder& builder, Offset offset) : builder_(builder), offset_(offset) {}

  std::vector<Clause> run(Term formula) {
    std::vector<Clause> clauses;
    cases_.push_back({{.offset = offset_}, {negated(formula)}, {}});
    while (!cases_.empty()) {
      Case current = std::move(cases_.back());
      cases_.pop_back();
      if (!complete(current)) continue;
      refuse_zero_divisors(current.clause);
      clauses.push_back(std::move(current.clause));
    }
    return clauses;
  }

 private:
  Term negated(Term formula) { return builder_.make(Kind::Not, {formula}); }
  Term signed_as(Term formula, bool positive) { return positive ? formula : negated(formula); }

  /// False if the case is impossible, or has been split into others.
  bool complete(Case& current) {
    while (!current.pending.empty()) {
      const Term literal = current.pending.back();
      current.pending.pop_back();
      builder_.spend(1, offset_);
      if (literal.is(Kind::False)) return false;
      if (literal.is(Kind::True) || !current.seen.insert(literal).second) continue;
      const bool positive = !literal.is(Kind::Not);
      const Term term = positive ? literal : literal[0];
      if (term.is(positive ? Kind::And : Kind::Or)) {
        for (std::size_t i = term.size(); i-- > 0;) {
          current.pending.push_back(signed_as(term[i], positive));
        }
      } else if (term.is(positive ? Kind::Exists : Kind::Forall)) {
        current.pending.push_back(signed_as(term.children().back(), positive));
      } else if (term.is(Kind::Apply)) {
        take_predicate(current.clause, term, positive);
      } else if (!term.has(Trait::Application)) {
        refuse_inside(term);
        current.clause.constraints.push_back(literal);
      } else {
        split(current, alternatives(term, positive));
        return false;
      }
    }
    return true;
  }

  void take_predicate(Clause& clause, Term predicate, bool positive) {
    for (const Term argument : predicate.children()) refuse_inside(argument);
    Term& slot = positive ? clause.body : clause.head;
    if (slot) {
      const std::string both =
          quote(slot.symbol().name()) + " and " + quote(predicate.symbol().name());
      fail(predicate, positive ? "nonlinear clauses are not supported, and the body of this one "
                                 "applies two predicates, " +
                                     both
                               : "this is no Horn clause: it has two heads, " + both);
    }
    slot = predicate;
  }

  std::vector<Term> alternatives(Term term, bool positive) {
    std::vector<Term> found;
    if (term.is(Kind::And) || term.is(Kind::Or)) {
      // Those without a predicate stay together, as one constraint.
      std::vector<Term> plain;
      for (const Term child : term.children()) {
        (child.has(Trait::Application) ? found : plain).push_back(signed_as(child, positive));
      }
      found.push_back(builder_.make(Kind::Or, plain));
    } else if (term.is(Kind::Iff) || term.is(Kind::Ite)) {
      const Term otherwise = term.is(Kind::Iff) ? negated(term[1]) : term[2];
      found = {builder_.make(Kind::And, {term[0], signed_as(term[1], positive)}),
               builder_.make(Kind::And, {negated(term[0]), signed_as(otherwise, positive)})};
    } else {
      refuse_inside(term);
    }
    return found;
  }

  void split(const Case& current, const std::vector<Term>& choices) {
    for (std::size_t i = choices.size(); i-- > 0;) {
      builder_.spend(1 + current.pending.size() + current.seen.size(), offset_);
      cases_.push_back(current);
      cases_.back().pending.push_back(choices[i]);
    }
  }

  void refuse_inside(Term term) const {
    if (!term.has(Trait::Quantifier) && !term.has(Trait::Application)) return;
    const std::vector<Term> parts = subterms(term);
    for (const Term part : parts) {
      if (category(part.kind()) != Category::Quantifier) continue;
      fail(part,
           "quantifiers inside a clause are not supported, but for 'exists' around a "
           "conjunct of its body");
    }
    const Term predicate = *std::ranges::find(parts, Kind::Apply, &Term::kind);
    fail(predicate, "this is no Horn clause: the predicate " + quote(predicate.symbol().name()) +
                        " stands inside a term");
  }

  /// SMT-LIB leaves `x / 0` open, and clauses are satisfiable if some value of it makes them so. A
  /// model of ours picks the value that leads to the error, so the two verdicts could differ.
  void refuse_zero_divisors(const Clause& clause) {
    std::unordered_set<Term> nonzero;
    for (const Term constraint : clause.constraints) note_nonzero(constraint, nonzero);
    std::vector<Term> roots = clause.constraints;
    if (clause.body) roots.push_back(clause.body);
    if (clause.head) roots.push_back(clause.head);
    for (const Term term : subterms(roots)) {
      builder_.spend(1 + term.size(), offset_);
      if (!term.is(Kind::Divide) && !term.is(Kind::IntDivide) && !term.is(Kind::Modulo)) continue;
      const Term divisor =
          term[1].is(Kind::ToReal) && !nonzero.contains(term[1]) ? term[1][0] : term[1];
      if (divisor.is(Kind::Numeral) ? !divisor.number().is_zero() : nonzero.contains(divisor)) {
        continue;
      }
      fail(term,
           "division by zero has no fixed value in Horn clauses, and this divisor may be "
           "zero: rule that out in the body of the clause, as in (not (= d 0)) or (> d 0)");
    }
  }

  [[noreturn]] void fail(Term term, const std::string& message) const {
    builder_.source().fail(builder_.place_of(term, offset_), message);
  }

  TermBuilder& builder_;
  Offset offset_;
  std::vector<Case> cases_;
};

}  // namespace

std::vector<Clause> clauses_of(TermBuilder& builder, const Assertion& assertion) {
  return ClauseSplitter(builder, assertion.offset).run(assertion.formula);
}

}  // namespace ltlrace::smtlib
