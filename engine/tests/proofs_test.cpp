// Each run has a bound, so that a lost proof is a failure and not a hang.
#include <gmock/gmock.h>

#include "engine/tests/cases.h"

namespace ltlrace::test {
namespace {

Answer answer(const Case& row, const char* config, std::size_t bound = 64) {
  Problem problem = row.problem();
  return solve(problem, parse_config(config), {bound});
}

void expect_verdicts(const char* table, const char* config) {
  for (const Case& row : read_cases(table)) {
    const Answer found = answer(row, config);
    EXPECT_EQ(found.verdict, row.verdict) << row.formula << ": " << found.detail;
    if (found.witness) {
      EXPECT_EQ(found.witness->length, row.shortest) << row.formula;
    } else {
      EXPECT_NE(found.detail, "") << row.formula;
    }
  }
}

TEST(Induction, ProvesWhatUnravellingNeverSettlesOnZ3) {
  expect_verdicts("proofs", "induction/z3");
}

TEST(Induction, ProvesWhatUnravellingNeverSettlesOnCvc5) {
  expect_verdicts("proofs", "induction/cvc5");
}

TEST(Induction, FindsInvariantsOfEveryKind) { expect_verdicts("invariants", "induction/z3"); }

// Their models are so long that every kind of invariant is tried first.
TEST(Induction, FindsTheModelsOfNearMisses) { expect_verdicts("near-misses", "induction/z3"); }

TEST(Induction, KeepsACongruenceOnlyIfEveryStepDoes) {
  std::string steps = "wnext(x) = x";
  for (int i = 1; i <= 20; ++i) steps += " | wnext(x) = x + " + std::to_string(3 * i);
  const auto verdict = [&](const std::string& last_step) {
    const std::string formula = "x = 0 & G(" + steps + " | " + last_step + ") & F(x = 331)";
    return answer({.sort = "Int", .formula = formula}, "induction/z3").verdict;
  };
  EXPECT_EQ(verdict("2 * wnext(x) = 2 * x - 6"), Verdict::Unsat);
  EXPECT_EQ(verdict("3 * wnext(x) = 3 * x + 3 & x > 200"), Verdict::Sat);
}

TEST(Induction, ProvesThatARisingRankNeverReturns) {
  const auto verdict = [](const std::string& formula) {
    return answer({.sort = "Int", .formula = formula}, "induction/z3").verdict;
  };
  EXPECT_EQ(verdict("n = 0 & G(f(wnext(n)) > f(n)) & X F(n = 0)"), Verdict::Unsat);
  EXPECT_EQ(verdict("n = 0 & G(f(wnext(n)) >= f(n)) & X(n != 0 & F(n = 0))"), Verdict::Sat);
  EXPECT_EQ(verdict("sort N; var n : N; const home : N; fun rank(N) : Int;"
                    "n = home & G(rank(wnext(n)) < rank(n)) & X F(n = home)"),
            Verdict::Unsat);
}

TEST(Provers, RefuteNoNearMiss) {
  for (const char* config : {"horn/z3", "pdr/z3"}) {
    for (const Case& row : read_cases("near-misses")) {
      EXPECT_NE(answer(row, config, 6).verdict, Verdict::Unsat) << config << ": " << row.formula;
    }
  }
}

TEST(Horn, RechecksSpacersInvariant) {
  const Case row{.sort = "Int", .formula = "x = 0 & G(wnext(x) > x) & F(x < 0)"};
  const Answer found = answer(row, "horn/z3");
  EXPECT_EQ(found.verdict, Verdict::Unsat);
  EXPECT_THAT(found.detail, testing::HasSubstr("rechecked"));
}

TEST(Pdr, DecidesPropositionalFormulasOnEveryBackEnd) {
  const std::string chain = "G(a -> X F b) & G(b -> X F c) & F a";
  for (const char* config : {"pdr/z3", "pdr/cvc5", "pdr/cadical"}) {
    EXPECT_EQ(answer({.sort = "Int", .formula = chain}, config).verdict, Verdict::Sat);
    EXPECT_EQ(answer({.sort = "Int", .formula = chain + " & G(c -> X F a)"}, config).verdict,
              Verdict::Unsat);
  }
}

}  // namespace
}  // namespace ltlrace::test
