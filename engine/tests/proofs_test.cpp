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

TEST(Induction, FindsACongruenceAmongManySteps) {
  std::string steps = "False";
  for (int i = -64; i <= 64; ++i) steps += " | wnext(x) = x + " + std::to_string(2 * i);
  const Case row{.sort = "Int", .formula = "x = 0 & G(" + steps + ") & F(x = 129)"};
  EXPECT_EQ(answer(row, "induction/z3", 3).verdict, Verdict::Unsat);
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

TEST(Induction, BoundsTheQuadraticFormThatARotationKeeps) {
  const auto verdict = [](const std::string& start, const std::string& goal) {
    const std::string turn = " & G(wnext(x) = 0.6 * x - 0.8 * y & wnext(y) = 0.8 * x + 0.6 * y) & ";
    return answer({.sort = "Real", .formula = start + turn + goal}, "induction/z3", 12).verdict;
  };
  EXPECT_EQ(verdict("x = 1 & y = 0", "F(x > 1)"), Verdict::Unsat);
  EXPECT_EQ(verdict("x >= 0 & x <= 1 & y >= 0 & y <= 1", "F(x > 1.5)"), Verdict::Unsat);
  EXPECT_EQ(verdict("x >= 0 & x <= 1 & y >= 0 & y <= 1", "F(x > 1.4)"), Verdict::Sat);
}

TEST(Synthesis, FindsFunctionsThatNoTableGives) {
  for (const char* formula : {"(forall y . f(y) > y) & x = 0 & G(wnext(x) = f(x)) & X X (x = 10)",
                              "(forall y . f(y) > y) & f(0) = 7 & f(1) = 2",
                              "(forall y . (P(y) -> P(y + 1))) & P(5) & !P(0)",
                              "(forall a b . g(a, b) > a - b) & g(0, 0) = 1"}) {
    const Answer found = answer({.sort = "Int", .formula = formula}, "synthesis/z3");
    EXPECT_TRUE(found.verdict == Verdict::Sat && found.witness_checked)
        << formula << ": " << found.detail;
  }
  EXPECT_EQ(
      answer({.sort = "Int", .formula = "(forall y . f(y) > y) & f(3) = 3"}, "synthesis/z3", 1)
          .verdict,
      Verdict::Unknown);
}

TEST(Provers, RefuteNoNearMiss) {
  for (const char* config : {"horn/z3", "pdr/z3", "blocks/z3", "locations/z3", "accelerate/z3"}) {
    for (const Case& row : read_cases("near-misses")) {
      EXPECT_NE(answer(row, config, 6).verdict, Verdict::Unsat) << config << ": " << row.formula;
    }
  }
}

TEST(Locations, UnfoldsANestOfUntilsAndKeepsItsModels) {
  const auto nest = [](const char* goal, const char* config) {
    std::string formula = "x = 0 & (";
    for (int i = 0; i < 10; ++i) formula += "next(x) >= x U (next(x) > x & X(";
    formula += goal + std::string(21, ')');
    Problem problem = Case{.sort = "Int", .formula = formula}.problem();
    return solve(problem, parse_config(config));
  };
  const Answer minimal = nest("x < 10", "locations/z3");
  EXPECT_EQ(minimal.verdict, Verdict::Unsat);
  EXPECT_LT(2 * minimal.effort, nest("x < 10", "locations/z3:minimality=off").effort);
  EXPECT_TRUE(nest("x <= 10 & G(wnext(x) = x)", "locations/z3").witness_checked);
}

TEST(Accelerate, CertifiesItsProofs) {
  for (const char* formula :
       {"x = 0 & G(if x < 20 then wnext(x) = x + 2 else wnext(x) = x + 4) & F(x = 1002)",
        "x = 0 & y = 500 & G(wnext(x) = x + 1 & wnext(y) = (if x < 500 then y else y + 1)) & "
        "F(x = 1000 & y != 1000)"}) {
    Problem problem = Case{.sort = "Int", .formula = formula}.problem();
    const Answer found = solve(problem, parse_config("accelerate/z3"), {.certify = true});
    EXPECT_EQ(found.verdict, Verdict::Unsat) << formula << ": " << found.detail;
    EXPECT_NE(found.certificate, "");
  }
}

/// `x` is 0, 1, 2 and so on in the first states.
std::string counting_prefix(int states) {
  std::string text;
  for (int i = 0; i < states; ++i)
    text += (i > 0 ? " & X(x = " : "(x = ") + std::to_string(i) + " & !done";
  return text + std::string(states, ')');
}

TEST(SkipPrefix, MakesAProofNoHarderForAKnownPrefix) {
  const auto calls = [](const char* config, int states) {
    const std::string formula = counting_prefix(states) + " & G(wnext(x) >= x) & F(done & x < 2)";
    Problem problem = Case{.sort = "Int", .formula = formula}.problem();
    const Answer found = solve(problem, parse_config(config));
    EXPECT_EQ(found.verdict, Verdict::Unsat) << config;
    return found.solver_calls;
  };
  for (const char* config : {"induction/z3", "locations/z3", "pdr/z3"})
    EXPECT_EQ(calls(config, 200), calls(config, 5)) << config;
}

TEST(SkipPrefix, PutsThePrefixBeforeAFarModel) {
  const std::string formula =
      counting_prefix(4) +
      " & y = 0 & G(wnext(x) = x + 1 & wnext(y) = y + d & d >= 1) & F(x = 10000000000)";
  Problem problem = Case{.sort = "Int", .formula = formula}.problem();
  const Answer found = solve(problem, parse_config("accelerate/z3"));
  ASSERT_TRUE(found.witness_checked) << found.detail;
  EXPECT_GT(found.witness->length, 10'000'000'000U);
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
