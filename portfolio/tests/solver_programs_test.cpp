// Real solvers as piped back ends.
#include <gtest/gtest.h>

#include "engine/formats/format.h"
#include "engine/smt/piped/piped_solver.h"
#include "engine/solve.h"
#include "engine/tests/solver_contract.h"
#include "portfolio/worker/solver_pipe.h"

namespace ltlrace::portfolio {
namespace {

SolverProgram z3_program() { return {"z3", {"z3", "-in"}}; }
SolverProgram cvc5_program() { return {"cvc5", {"cvc5", "--incremental", "--finite-model-find"}}; }
SolverProgram cvc4_program() {
  return {"cvc4", {"cvc4", "--lang=smt2", "--incremental", "--finite-model-find"}};
}

/// Z3, but without `:name` and `check-sat-assuming`, as OpenSMT is.
SolverProgram plain_program() {
  return {
      "plain",
      {"sh", "-c",
       "sed -u 's/^(get-info :name)/(no-name)/; s/^(check-sat-assuming/(no-assuming/' | z3 -in"}};
}

SolverUnderTest piped(const SolverProgram& program) {
  return {program.name, [program](TermStore& store, Effort& effort) {
            return std::make_unique<Solvers>(program, start_solver_program, store, effort);
          }};
}

auto all_programs() {
  return testing::Values(piped(z3_program()), piped(cvc5_program()), piped(cvc4_program()));
}

INSTANTIATE_TEST_SUITE_P(Piped, AnySolver, all_programs(), testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Piped, SmtSolver, all_programs(), testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Piped, AlgebraicSolver, testing::Values(piped(z3_program())),
                         testing::PrintToStringParamName());

TEST(SolverPrograms, TellTheirVersionAndTakeASeed) {
  const SolverSettings seeded = {SolverSettings::max_seed, {}};
  EXPECT_TRUE(identify(z3_program(), start_solver_program, seeded).starts_with("Z3 "));
  EXPECT_TRUE(identify(cvc5_program(), start_solver_program, seeded).starts_with("cvc5 1."));
  EXPECT_TRUE(identify(cvc4_program(), start_solver_program, seeded).starts_with("cvc4 1."));
}

Answer solve_on(const SolverProgram& program, const std::string& strategy, std::string_view text) {
  Problem problem = read_input(text, {}).problem;
  const Config config = {.strategy = strategy, .backend = Backend::Piped, .program = program};
  return solve(problem, config, {.bound = {}, .start_program = start_solver_program});
}

TEST(SolverPrograms, AssumptionsAreAssertedInAScopeIfTheyMustBe) {
  for (const char* strategy : {"unravel", "doubling", "pdr"}) {
    const Answer found = solve_on(plain_program(), strategy, "a & X(!a & X(a & x = 3))");
    EXPECT_TRUE(found.witness_checked) << strategy << ": " << found.detail;
  }
  EXPECT_EQ(solve_on(plain_program(), "pdr", "G(x > 3) & F(x < 2)").verdict, Verdict::Unsat);
}

TEST(SolverPrograms, RoundedDecimalIsNoValueButAnExactOneIs) {
  const SolverProgram rounding = {
      "rounding", {"sh", "-c", "z3 -in pp.decimal=true pp.decimal_precision=6 | sed -u s/?//g"}};
  for (const char* text :
       {"x * x = 2.0", "x < 0 & x * x * x = -3.0", "3 * x = 1.0", "x * x = 4.00000001"}) {
    EXPECT_EQ(solve_on(rounding, "doubling", text).cause, UnknownCause::Unsupported) << text;
  }
  EXPECT_TRUE(solve_on(rounding, "doubling", "x < 0 & x * x = 2.25").witness_checked);
}

TEST(SolverPrograms, StrictSolverGetsALogicThatHasDivision) {
  const SolverProgram strict = {"strict", {"cvc5", "--incremental", "--strict-parsing"}};
  for (const char* text : {"x mod 2 = 1", "x = 1 & X(x = 5 & X(x div 2 = 7 & x mod 2 = 1))"}) {
    for (const char* strategy : {"unravel", "doubling", "tree"}) {
      EXPECT_TRUE(solve_on(strict, strategy, text).witness_checked) << strategy << ": " << text;
    }
  }
  EXPECT_EQ(solve_on(strict, "unravel", "x = 4 & next(x) = x & X(x mod 2 = 1)").verdict,
            Verdict::Unsat);
}

TEST(SolverPrograms, SeedChangesTheWork) {
  const auto units = [](std::uint32_t seed) {
    TermStore store;
    Effort effort;
    Solvers solvers(z3_program(), start_solver_program, store, effort,
                    {seed, {{"smt.phase_selection", "5"}}});
    std::unique_ptr<Solver> solver = solvers.make({});
    solver->push();
    solver->add(pigeonhole(store, 7));
    EXPECT_EQ(solver->check(), Verdict::Unsat);
    solver.reset();
    return effort.units;
  };
  EXPECT_NE(units(1), units(2));
}

TEST(SolverPrograms, MoreCommandsAndResponsesThanAPipeHoldsDoNotBlock) {
  TermStore store;
  Effort effort;
  Solvers solvers(z3_program(), start_solver_program, store, effort);
  const std::unique_ptr<Solver> solver = solvers.make({});
  std::vector<Term> all;
  for (int i = 0; i < 10'000; ++i)
    solver->add(all.emplace_back(store.fresh(Role::Constant, "p", Sort::boolean())));
  ASSERT_EQ(solver->check(), Verdict::Sat);
  EXPECT_EQ(solver->value(store.make(Kind::And, all)), 1);
}

}  // namespace
}  // namespace ltlrace::portfolio
