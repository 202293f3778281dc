// Formulas whose models have hundreds or thousands of states.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "engine/tests/cases.h"

namespace ltlrace::test {
namespace {

Answer solve_text(const std::string& config, const std::string& formula) {
  Problem problem = Case{.sort = "Int", .formula = formula}.problem();
  return solve(problem, parse_config(config));
}

void expect_deep_models(const std::string& table, const std::string& config,
                        std::uint64_t most_calls) {
  for (const Case& row : read_cases(table)) {
    Problem problem = row.problem();
    const Answer found = solve(problem, parse_config(config));
    ASSERT_EQ(found.verdict, Verdict::Sat) << row.formula << ": " << found.detail;
    EXPECT_TRUE(found.witness_checked) << row.formula;
    EXPECT_GE(found.witness->length, 300U) << row.formula;
    // The witness check of a quantified formula makes queries of its own.
    if (row.formula.find("exists") != std::string::npos) continue;
    EXPECT_LE(found.solver_calls, most_calls) << row.formula;
  }
}

TEST(Propagate, FindsDeepModelsWithHardlyAQuery) {
  expect_deep_models("forced", "propagate/z3", 1);
}

TEST(Explore, FindsDeepModelsThroughChoices) { expect_deep_models("choices", "explore/cvc5", 30); }

// The greedy search may not give such a term a value that those of its parts contradict.
TEST(Propagate, EvaluatesAConditionThatIsNotSplitIntoCases) {
  std::vector<std::string> formulas{
      "var p : Bool; var q : Bool; fun f(Bool) : Int; f(if q then p else True) > 0",
      "fun f(Bool) : Int; f(if x div y <= 0 then True else False) > 0",
      "fun f(Bool) : Int; pred P(Int); f(if P(x) then False else True) > 0"};
  for (const std::string operand : {"x", "g(x)"}) {
    std::string& sum = formulas.emplace_back("30 < 0");
    for (int i = 0; i < 14; ++i)
      sum += fmt::format(" + (if {0} < {1} then y{1} else 1)", operand, i);
  }
  for (const std::string& formula : formulas) {
    for (const char* config : {"propagate/z3", "explore/z3"}) {
      const Answer found = solve_text(config, formula);
      EXPECT_TRUE(found.verdict == Verdict::Sat && found.witness_checked) << formula;
    }
  }
}

TEST(Propagate, TakesEffortInProportionToTheLength) {
  const auto effort = [](const std::string& goal) {
    return solve_text("propagate/z3", "x = 0 & G(wnext(x) = x + 1) & F(x = " + goal + ")").effort;
  };
  EXPECT_LE(effort("20000"), 11 * effort("2000"));
}

TEST(Propagate, FollowsAQuantifiedFunctionIntoAnEnumeration) {
  const std::string counter = " & x = 0 & G(wnext(x) = x + 1) & F(x = 2000)";
  const std::string head = "enum E { A, B, C }; fun g(E) : E; (forall e : E . g(e) != e)";
  EXPECT_EQ(solve_text("propagate/z3", head + counter).verdict, Verdict::Sat);
  EXPECT_EQ(solve_text("propagate/z3", head + " & g(A) != B & g(A) != C").verdict, Verdict::Unsat);
}

TEST(Propagate, RefutesATraceThatStopsDeepDownOrRepeats) {
  for (const char* formula : {"x = 0 & G(wnext(x) = x + 1 & x < 1500) & F(x = 2000)",
                              "x = 0 & G(wnext(x) = (x + 2) mod 1000) & F(x = 7)"}) {
    const Answer found = solve_text("propagate/z3", formula);
    EXPECT_EQ(found.verdict, Verdict::Unsat) << formula;
    EXPECT_EQ(found.solver_calls, 0U) << formula;
  }
}

// Bounds allow an ending long before the trace can both arrive and stop.
TEST(Propagate, TriesALongerTraceBeforeItRefutesManyEndings) {
  Problem problem = Case{.sort = "Real",
                         .formula =
                             "x = 0 & v = 0 & G(wnext(x) = x + v & wnext(v) - v <= 1 & "
                             "v - wnext(v) <= 1) & F(x >= 40000 & v = 0)"}
                        .problem();
  const Answer found = solve(problem, parse_config("propagate/cvc5"));
  EXPECT_EQ(found.verdict, Verdict::Sat);
  EXPECT_LE(found.solver_calls, 2U);
}

// No bound on x or y alone refutes an ending, and only one length has a model.
TEST(Propagate, ComesBackToTheEndingsThatItPutOff) {
  Problem problem =
      Case{.sort = "Real",
           .formula =
               "x = 0 & y = 0 & F(x = 40.2 & wX False) & G("
               "wnext(x) + wnext(y) >= x + y + 1 & wnext(x) + wnext(y) <= x + y + 1.01 & "
               "wnext(x) - wnext(y) >= x - y + 1 & wnext(x) - wnext(y) <= x - y + 1.01)"}
          .problem();
  const Answer found = solve(problem, parse_config("propagate/z3"));
  ASSERT_EQ(found.verdict, Verdict::Sat);
  EXPECT_EQ(found.witness->length, 41U);
}

TEST(Explore, SaysUnknownWhereEveryTraceFails) {
  EXPECT_EQ(solve_text("explore/z3", "x = 0 & G(wnext(x) = x + 1 & x < 9) & F(x = 20)").verdict,
            Verdict::Unknown);
}

}  // namespace
}  // namespace ltlrace::test
