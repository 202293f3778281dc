#include "engine/smt/spacer.h"

#include <algorithm>
#include <limits>

#include "engine/error.h"
#include "engine/smt/z3_terms.h"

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

class Query {
 public:
  Query(TermStore& store, const HornSystem& system)
      : terms_(store), system_(system), reached_(declare()), solver_(terms_.context(), "HORN") {
    z3::context& context = terms_.context();
    add_rule(context.bool_val(true), system.initial, reached(false));
    add_rule(reached(false), system.step, reached(true));
    add_rule(reached(false), system.final, context.bool_val(false));
  }

  SpacerClaim run(Effort& effort, const SpacerLimits& limits) {
    solver_.set(parameters_for(terms_.context(), limits));
    const z3::check_result result = solver_.check();
    ++effort.solver_calls;
    effort.units += terms_.take_units(solver_.statistics());
    // The clauses have a model if and only if no final state can be reached.
    if (result == z3::sat) return {Verdict::Unsat, invariant(), 0, {}};
    if (result == z3::unsat) {
      return {Verdict::Sat, {}, counterexample_depth(solver_.statistics()) + 1, {}};
    }
    return {Verdict::Unknown, {}, 0, solver_.reason_unknown()};
  }

 private:
  z3::func_decl declare() {
    z3::sort_vector domain(terms_.context());
    for (Term leaf : system_.carried) domain.push_back(terms_.sort(leaf.sort()));
    return terms_.context().function("reached", domain, terms_.context().bool_sort());
  }

  Term after(Term leaf) {
    return leaf.is(Kind::Variable) ? terms_.store().make(Kind::Next, {leaf}) : leaf;
  }

  z3::expr reached(bool next) {
    z3::expr_vector arguments(terms_.context());
    for (Term leaf : system_.carried) {
      arguments.push_back(terms_.translate(next ? after(leaf) : leaf));
    }
    return reached_(arguments);
  }

  void add_rule(const z3::expr& premise, Term condition, const z3::expr& conclusion) {
    std::vector<Term> roots{condition};
    for (Term leaf : system_.carried) roots.push_back(after(leaf));
    z3::expr_vector bound(terms_.context());
    for (Term term : subterms(roots)) {
      if (term.is(Kind::Next) || term.symbol()) bound.push_back(terms_.translate(term));
    }
    const z3::expr rule = z3::implies(premise && terms_.translate(condition), conclusion);
    solver_.add(z3::forall(bound, rule));
  }

  Term invariant() {
    const z3::expr formula = solver_.get_model().eval(reached(false), false);
    return terms_.import(formula, [](const z3::expr&, std::span<const Term>) -> Term {
      throw Unsupported("Spacer leaves its invariant open");
    });
  }

  Z3Terms terms_;
  const HornSystem& system_;
  z3::func_decl reached_;
  z3::solver solver_;
};

}  // namespace

SpacerClaim ask_spacer(TermStore& store, Effort& effort, const HornSystem& system,
                       const SpacerLimits& limits) {
  SpacerClaim claim;
  try {
    claim = Query(store, system).run(effort, limits);
  } catch (const z3::exception& error) {
    claim.reason = error.msg();
  }
  if (claim.reason.find("out of memory") != std::string::npos) throw std::bad_alloc();
  return claim;
}

}  // namespace ltlrace
