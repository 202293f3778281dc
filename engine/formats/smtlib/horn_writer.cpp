// A problem's transition system as three Horn clauses over one predicate.
#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

#include "engine/formats/assemble.h"
#include "engine/formats/smtlib/horn.h"
#include "engine/logic/simplify.h"
#include "engine/smt/smtlib.h"
#include "engine/transform/pipeline.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace {
namespace smtlib {
namespace {

class HornWriter {
 public:
  HornWriter(TermStore& store, const TransitionSystem& system) : store_(store), system_(system) {}

  std::string write() {
    const Term initial = initial_condition(store_, system_);
    const Term relation = transition_relation(store_, system_);
    refuse_inexpressible(std::array{initial, relation});
    choose_arguments(initial, relation);
    std::vector<Term> later = arguments_;
    for (Term& argument : later) {
      if (argument.is(Kind::Variable)) argument = store_.make(Kind::Next, {argument});
    }
    std::string sorts;
    for (const Term argument : arguments_)
      sorts += (sorts.empty() ? "" : " ") + sort_text(argument.sort());
    std::string text = "(declare-fun reached (" + sorts + ") Bool)\n";
    text += clause({}, initial, arguments_);
    text += clause(arguments_, with_more(relation, true), later);
    return text + clause(arguments_, with_more(relation, false), {}) + "(check-sat)\n(exit)\n";
  }

 private:
  static std::string sort_text(Sort sort) { return smtlib_sort(sort, &Sort::name); }

  /// Clauses are satisfiable if they are for some function, but a model of ours is one for which
  /// the error is reached. So no function can be left open.
  void refuse_inexpressible(std::span<const Term> roots) const {
    const auto refuse = [](const std::string& what) {
      throw InputError("Horn clauses cannot express " + what);
    };
    // These come first, since arrays over them bring quantifiers that the user has not written.
    for (const Term term : subterms(roots)) {
      if (term.sort().mentions(SortKind::Uninterpreted))
        refuse("uninterpreted sorts, such as " + std::string(term.sort().is_array() ? "in " : "") +
               quote(term.sort().name()));
    }
    for (const Term term : subterms(roots)) {
      if (category(term.kind()) == Category::Quantifier) {
        refuse("quantifiers, such as that over " + quote(term[0].symbol().name()));
      }
      if (!term.is(Kind::Apply)) continue;
      for (const Kind division : {Kind::Divide, Kind::IntDivide, Kind::Modulo}) {
        if (term.symbol() != store_.by_zero(division)) continue;
        refuse(quote(info(division).text) + " with a divisor that may be zero");
      }
      refuse("uninterpreted functions and predicates, such as " + quote(term.symbol().name()));
    }
  }

  /// Whatever links a clause to the next one. All other variables are local to a state.
  void choose_arguments(Term initial, Term relation) {
    for (const Term term : subterms(initial)) {
      if (term.is(Kind::Variable) || term.is(Kind::Constant)) arguments_.push_back(term);
    }
    for (const Term term : subterms(relation)) {
      if (term.is(Kind::Constant)) arguments_.push_back(term);
      if (term.is(Kind::Next)) arguments_.push_back(term[0]);
    }
    std::sort(arguments_.begin(), arguments_.end());
    arguments_.erase(std::unique(arguments_.begin(), arguments_.end()), arguments_.end());
    if (arguments_.empty()) arguments_.push_back(system_.start());
  }

  Term with_more(Term relation, bool more) {
    TermMap memo = {{system_.more, store_.boolean(more)}};
    return substitute(store_, relation, memo);
  }

  /// An empty body is that of the fact, and an empty head that of the query.
  std::string clause(std::span<const Term> body, Term constraint, std::span<const Term> head) {
    std::string binders;
    std::unordered_set<Term> bound;
    const auto name_of = [&](Term leaf) {
      std::string name = spelling(leaf);
      if (bound.insert(leaf).second) {
        binders += (binders.empty() ? "(" : " (") + name + " " + sort_text(leaf.sort()) + ")";
      }
      return name;
    };
    const auto applied = [&](std::span<const Term> arguments) {
      std::string text = "(reached";
      for (const Term argument : arguments) text += " " + name_of(argument);
      return text + ")";
    };
    const std::string premise = body.empty() ? "" : applied(body) + "\n           ";
    const std::string conclusion = head.empty() ? "false" : applied(head);
    const std::string condition = smtlib_term(constraint, {name_of});
    return "(assert (forall (" + binders + ")\n  (=> " +
           (body.empty() ? condition : "(and " + premise + condition + ")") + "\n      " +
           conclusion + ")))\n";
  }

  /// `x@0` now and `x@1` next. The `@` keeps every name apart from those of SMT-LIB.
  std::string spelling(Term leaf) {
    const Term variable = leaf.is(Kind::Next) ? leaf[0] : leaf;
    std::string& name = spellings_[variable];
    if (name.empty()) {
      const std::string word = word_characters(variable.symbol().name());
      name = names_.claim(word[0] <= '9' ? "_" + word : word);
    }
    return name + (leaf.is(Kind::Next) ? "@1" : "@0");
  }

  TermStore& store_;
  const TransitionSystem& system_;
  std::vector<Term> arguments_;
  Names names_;
  std::unordered_map<Term, std::string> spellings_;
};

}  // namespace
}  // namespace smtlib

std::string write_horn(Problem& problem) {
  std::string text =
      "; These clauses are unsat if and only if the formula has a model.\n(set-logic HORN)\n";
  if (problem.expected) {
    text += problem.expected == Verdict::Sat ? "(set-info :status unsat)\n"
                                             : "(set-info :status sat)\n";
  }
  const Pipeline pipeline(problem, passes(), true);
  return text + smtlib::HornWriter(*problem.store, pipeline.system()).write();
}

}  // namespace ltlrace
