// What engine/smt/solver.h promises, on every linked back end.
#include <array>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/spacer.h"
#include "engine/tests/solver_contract.h"

namespace ltlrace {
namespace {

SolverUnderTest linked(Backend backend) {
  return {std::string(name(backend)), [backend](TermStore& store, Effort& effort) {
            return std::make_unique<Solvers>(backend, store, effort);
          }};
}

INSTANTIATE_TEST_SUITE_P(Linked, AnySolver,
                         testing::Values(linked(Backend::Z3), linked(Backend::Cvc5),
                                         linked(Backend::Cadical)),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Linked, SmtSolver,
                         testing::Values(linked(Backend::Z3), linked(Backend::Cvc5)),
                         testing::PrintToStringParamName());

INSTANTIATE_TEST_SUITE_P(Linked, AlgebraicSolver, testing::Values(linked(Backend::Z3)),
                         testing::PrintToStringParamName());

TEST(Cadical, RefusesArithmetic) {
  TermStore store;
  Effort effort;
  Solvers solvers(Backend::Cadical, store, effort);
  EXPECT_THROW(solvers.make({{.integers = true}}), Unsupported);
  const Term x = store.fresh(Role::Constant, "x", Sort::integer());
  EXPECT_THROW(solvers.make({})->add(store.make(Kind::Less, {x, x})), Unsupported);
}

TEST(Z3, RunningOutOfMemoryIsToldFromGivingUp) {
  TermStore store;
  Effort effort;
  // Its search then ends with "max. memory exceeded", or "memout".
  Solvers solvers(Backend::Z3, store, effort, {std::nullopt, {{"sat.max_memory", "1"}}});
  const std::unique_ptr<Solver> solver = solvers.make({});
  EXPECT_THROW((solver->add(pigeonhole(store, 7)), solver->check()), std::bad_alloc);
}

class Spacer : public testing::Test {
 protected:
  /// x starts at 0 and grows by 2, until it meets `goal`.
  SpacerClaim ask(Term goal) {
    const Solvers z3(Backend::Z3, store, effort, settings);
    const Term next = store.make(Kind::Next, {x});
    const Term here = store.apply(reached, std::array{x});
    const Term step = store.make(Kind::Equal, {next, store.make(Kind::Add, {x, integer(2)})});
    const std::array clauses{
        HornClause{store.boolean(true), store.make(Kind::Equal, {x, integer(0)}), here},
        HornClause{here, step, store.apply(reached, std::array{next})},
        HornClause{here, goal, store.boolean(false)}};
    return ask_spacer(store, effort, clauses, {&here, 1}, {});
  }
  Term integer(std::int64_t value) { return store.numeral(value, Sort::integer()); }

  TermStore store;
  Effort effort;
  SolverSettings settings;
  Term x = store.fresh(Role::Variable, "x", Sort::integer());
  Symbol reached = store.declare(Role::Function, "reached", Sort::boolean(), {Sort::integer()});
};

TEST_F(Spacer, GivesAnInvariantAndIsMetered) {
  const SpacerClaim claim = ask(store.make(Kind::Less, {x, integer(0)}));
  ASSERT_EQ(claim.verdict, Verdict::Unsat);
  TermMap start{{x, integer(0)}};
  TermMap goal{{x, integer(-1)}};
  EXPECT_EQ(substitute(store, claim.invariants.at(0), start), store.boolean(true));
  EXPECT_EQ(substitute(store, claim.invariants.at(0), goal), store.boolean(false));
  EXPECT_EQ(effort.terms.count(), 12);
  EXPECT_GT(effort.solver_time.count(), 0);
}

TEST_F(Spacer, GivesTrueWhereThereIsNoGoal) {
  const SpacerClaim claim = ask(store.boolean(false));
  EXPECT_EQ(claim.verdict, Verdict::Unsat);
  EXPECT_EQ(claim.invariants.at(0), store.boolean(true));
}

TEST_F(Spacer, BoundsTheLengthOfADerivationAndTakesSettings) {
  const Term goal = store.make(Kind::Equal, {x, integer(8)});
  const SpacerClaim claim = ask(goal);
  EXPECT_EQ(claim.verdict, Verdict::Sat);
  EXPECT_GE(claim.states, 5);
  const std::uint64_t usual = std::exchange(effort.units, 0);
  settings.options = {{"fp.spacer.propagate", "false"}};
  EXPECT_EQ(ask(goal).verdict, Verdict::Sat);
  EXPECT_NE(effort.units, usual);
}

}  // namespace
}  // namespace ltlrace
