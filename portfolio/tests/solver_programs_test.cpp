// Real solvers as piped back ends.
#include <gtest/gtest.h>

#include "engine/smt/piped/piped_solver.h"
#include "engine/tests/solver_contract.h"
#include "portfolio/worker/solver_pipe.h"

namespace ltlrace::portfolio {
namespace {

SolverProgram z3_program() { return {"z3", {"z3", "-in"}}; }
SolverProgram cvc5_program() { return {"cvc5", {"cvc5", "--incremental", "--finite-model-find"}}; }
SolverProgram cvc4_program() {
  return {"cvc4", {"cvc4", "--lang=smt2", "--incremental", "--finite-model-find"}};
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
