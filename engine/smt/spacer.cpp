#include "engine/smt/spacer.h"

#include <algorithm>
#include <array>
#include <limits>

#include "engine/error.h"
#include "engine/smt/linked/z3_library.h"
#include "engine/smt/linked/z3_terms.h"

namespace ltlrace {
namespace {

unsigned clamp(std::uint64_t value) {
  return static_cast<unsigned>(std::min<std::uint64_t>(value, std::numeric_limits<int>::max()));
}

z3::params parameters_for(z3::context& context, const SpacerLimits& limits) {
  z3::params parameters(context);
  parameters.set("ctrl_c", false);
  parameters.set("engine", context.str_symbol("spacer"));
  // Slicing has given wrong answers, and inlining puts quantifiers into the invariant.
  for (const char* pass : {"xform.slice", "xform.inline_linear", "xform.inline_eager",
                           "xform.compress_unbound", "xform.subsumption_checker"}) {
    parameters.set(pass, false);
  }
  if (limits.budget > 0) parameters.set("rlimit", clamp(limits.budget));
  if (limits.steps) parameters.set("spacer.max_level", clamp(*limits.steps) + 3);
  return parameters;
}

std::size_t counterexample_depth(const z3::stats& statistics) {
  for (unsigned i = 0; i < statistics.size(); ++i) {
    if (statistics.key(i) == "SPACER cex depth") return statistics.uint_value(i);
  }
  return 0;
}

bool has_quantifier(const z3::expr& formula) {
  z3::goal goal(formula.ctx());
  goal.add(formula);
  return z3::probe(formula.ctx(), "has-quantifiers")(goal) != 0;
}

class Query {
 public:
  Query(TermStore& store, std::span<const HornClause> clauses)
      : terms_(store), solver_(terms_.context(), "HORN") {
    for (const HornClause& clause : clauses) add(clause);
  }

  SpacerClaim run(Effort& effort, std::span<const Term> wanted, const SpacerLimits& limits) {
    solver_.set(parameters_for(terms_.context(), limits));
    const z3::check_result result =
        interruptible_check(solver_, z3::expr_vector(terms_.context()), effort);
    ++effort.solver_calls;
    effort.units += terms_.take_units(solver_.statistics());
    if (result == z3::sat) {
      const z3::model model = solver_.get_model();
      std::vector<Term> invariants;
      for (Term predicate : wanted) invariants.push_back(invariant(model, predicate));
      return {Verdict::Unsat, std::move(invariants), 0, {}};
    }
    if (result == z3::unsat) {
      return {Verdict::Sat, {}, counterexample_depth(solver_.statistics()) + 1, {}};
    }
    return {Verdict::Unknown, {}, 0, solver_.reason_unknown()};
  }

 private:
  void add(const HornClause& clause) {
    const z3::expr conclusion = terms_.translate(clause.conclusion);
    const z3::expr premise = terms_.translate(clause.premise);
    z3::expr_vector bound(terms_.context());
    for (Term term : subterms(std::array{clause.constraint, clause.conclusion, clause.premise})) {
      const bool leaf = term.symbol() && !term.is(Kind::Apply);
      if (leaf || term.is(Kind::Next)) bound.push_back(terms_.translate(term));
    }
    const z3::expr rule = z3::implies(premise && terms_.translate(clause.constraint), conclusion);
    solver_.add(bound.empty() ? rule : z3::forall(bound, rule));
  }

  Term invariant(const z3::model& model, Term predicate) {
    // Z3 leaves out a predicate that nothing derives.
    if (!model.has_interp(terms_.function(predicate.symbol())))
      return terms_.store().boolean(false);
    const z3::expr formula = model.eval(terms_.translate(predicate), false);
    // Where no clause leads from the predicate to False, Z3 drops it before Spacer runs. True is
    // then a solution, but newer versions give the bodies of its clauses, under quantifiers.
    if (has_quantifier(formula)) return terms_.store().boolean(true);
    return terms_.import(formula, [](const z3::expr&, std::span<const Term>) -> Term {
      throw Unsupported("Spacer leaves its invariant open");
    });
  }

  Z3Terms terms_;
  z3::solver solver_;
};

}  // namespace

SpacerClaim ask_spacer(TermStore& store, Effort& effort, std::span<const HornClause> clauses,
                       std::span<const Term> wanted, const SpacerLimits& limits) {
  for (const auto& [premise, constraint, conclusion] : clauses) {
    for (Term part : {premise, constraint, conclusion}) effort.terms.add(part);
  }
  const SolverTimer timer(effort);
  SpacerClaim claim;
  try {
    claim = Query(store, clauses).run(effort, wanted, limits);
  } catch (const z3::exception& error) {
    claim.reason = error.msg();
  }
  effort.throw_if_cancelled();
  throw_if_z3_lacks_memory(claim.reason);
  return claim;
}

}  // namespace ltlrace
