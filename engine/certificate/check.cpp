#include "engine/certificate/check.h"

#include <algorithm>

#include "engine/certificate/compared_integers.h"
#include "engine/certificate/instances.h"
#include "engine/certificate/script.h"
#include "engine/error.h"
#include "engine/smt/solver.h"

namespace ltlrace {
namespace {

/// What Z3 may spend on an obligation with quantifiers or nonlinear terms, which it may never
/// settle.
constexpr std::uint64_t undecidable_budget = 5'000'000;
constexpr std::uint64_t cvc5_budget = 1'000'000;
constexpr int instantiation_rounds = 3;
/// What CaDiCaL may spend on bit-vectors, before Z3 gets its turn with rewrites of whole words.
constexpr std::uint64_t bit_blasting_budget = 100'000'000;

Verdict by_bit_blasting(TermStore& store, Effort& effort, const std::vector<Term>& query) try {
  const auto formulas = certificate::over_bits_alone(store, query);
  if (!formulas) return Verdict::Unknown;
  Solvers solvers(Backend::Cadical, store, effort);
  const auto solver = solvers.make({features_of(*formulas), bit_blasting_budget});
  for (Term formula : *formulas) solver->add(formula);
  return solver->check();
} catch (const Unsupported&) {
  return Verdict::Unknown;
}

Verdict satisfiability(TermStore& store, Effort& effort, const std::vector<Term>& query) {
  const Features features = features_of(query);
  if (features.bits) {
    const Verdict verdict = by_bit_blasting(store, effort, query);
    if (verdict != Verdict::Unknown) return verdict;
  }
  const bool remainders = std::ranges::count(subterms(query), Kind::Modulo, &Term::kind) > 0;
  for (const Backend backend :
       {features.propositional() ? Backend::Cadical : Backend::Z3, Backend::Cvc5}) {
    const std::uint64_t budget = backend == Backend::Cvc5 ? cvc5_budget
                                 : features.incomplete()  ? undecidable_budget
                                                          : 0;
    try {
      Solvers solvers(backend, store, effort);
      const auto solver = solvers.make({.features = features,
                                        .budget = budget,
                                        .many_cases = true,
                                        .unrolled = !remainders && !features.arrays,
                                        .single_query = features.incomplete()});
      for (Term formula : query) solver->add(formula);
      if (const Verdict verdict = solver->check(); verdict != Verdict::Unknown) return verdict;
    } catch (const Unsupported&) {
      continue;
    }
  }
  return Verdict::Unknown;
}

/// Z3 often loops on a quantifier over indices or arguments that a few of its instances settle.
Verdict settle(TermStore& store, Effort& effort, const std::vector<Term>& query) {
  const Features features = features_of(query);
  if (features.quantifiers && (features.arrays || features.functions)) {
    certificate::Instances instances(store, query);
    for (int round = 0; round < instantiation_rounds && instances.extend(); ++round) {
      if (satisfiability(store, effort, instances.formulas()) == Verdict::Unsat)
        return Verdict::Unsat;
    }
  }
  return satisfiability(store, effort, query);
}

/// Z3 refutes `store(const 0, i, 1) = const 1`, which holds where the sort has one element.
bool misleads_solvers(Term term) {
  return term.is(Kind::ConstArray) && term.sort().index().is_uninterpreted();
}

}  // namespace

CheckResult check_certificate(Problem& problem, std::string_view script, const std::string& name,
                              Effort& effort) try {
  certificate::Tableau tableau(problem);
  const certificate::ScriptReading read = certificate::read_script(tableau, script, name);
  if (!read.objection.empty()) return {CheckStatus::Rejected, read.objection};
  if (std::ranges::any_of(subterms(read.certificate.invariant), misleads_solvers))
    return {CheckStatus::Unchecked, "the invariant has a constant array over a declared sort"};
  const auto [base, step] = certificate::obligations(
      tableau, read.certificate.depth,
      [&](std::int64_t offset) { return tableau.shifted(read.certificate.invariant, offset); });
  for (const auto& [query, part] :
       {std::pair{&base, "the base case"}, {&step, "the inductive step"}}) {
    const Verdict verdict = settle(*problem.store, effort, *query);
    if (verdict == Verdict::Sat)
      return {CheckStatus::Rejected, std::string(part) + " does not hold"};
    if (verdict == Verdict::Unknown)
      return {CheckStatus::Unchecked, "the solvers did not settle " + std::string(part)};
  }
  return {CheckStatus::Accepted, {}};
} catch (const Unsupported& reason) {
  return {CheckStatus::Unchecked, reason.what()};
}

}  // namespace ltlrace
