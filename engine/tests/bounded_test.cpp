// The bounded operators, conditionals, and steps inside quantifiers, from the text to the verdict.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "engine/logic/features.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/system/build.h"
#include "engine/tests/cases.h"
#include "engine/tests/texts.h"
#include "engine/witness/check.h"

namespace ltlrace::test {
namespace {

TEST(Bounds, AreReadAndPrinted) {
  expect_readings({{"F[0,3] p & G [ 2 , 10 ] x > 0", "F[0,3] p & G[2,10](x > 0)"},
                   {"a U[1,2] b S[0,4] c -> d", "((a U[1,2] b) S[0,4] c) -> d"},
                   {"X[2] wX[3] Y[4] Z[5] O[1,2] H[0,1] p", "X[2] wX[3] Y[4] Z[5] O[1,2] H[0,1] p"},
                   {"◇[2,2] p", "X[2] p"}});
  expect_errors({{"F[3,2] p", "the lower bound is above the upper one"},
                 {"F[3] p", "'F' takes two bounds"},
                 {"F[0:3] p", "as in F[0,3]"},
                 {"G[-1,3] p", "takes two bounds"},
                 {"G[0,1.5] p", "takes two bounds"},
                 {"F[0,", "takes two bounds"},
                 {"X[1,2] p", "'X' takes a count"},
                 {"p R[0,2] q", "write !(!p U[a,b] !q)"},
                 {"F[0,1000000000000000001] p", "limit of 10^18"},
                 {"F[0,99999999999999999999999] p", "limit of 10^18"},
                 {"forall a . F[0,2] P(a)", "cannot stand inside a quantifier"},
                 {"forall a . X[1001] P(a)", "at most 1,000"}});
}

Answer solve_row(const Case& row, const char* config, std::int64_t most_expanded) {
  Problem problem = row.problem();
  problem.most_expanded = most_expanded;
  return solve(problem, parse_config(config), {.bound = 12});
}

TEST(Language, EveryCaseHoldsWrittenOutAndCounted) {
  for (const Case& row : read_cases("language")) {
    for (const std::int64_t most_expanded : {max_expanded_bound, std::int64_t{0}}) {
      const char* config = row.verdict == Verdict::Sat ? "unravel/z3" : "induction/z3";
      const Answer found = solve_row(row, config, most_expanded);
      EXPECT_EQ(found.verdict, row.verdict) << row.formula << ": " << found.detail;
      EXPECT_EQ(found.witness ? found.witness->length : 0, row.shortest) << row.formula;
      EXPECT_EQ(found.witness_checked, row.verdict == Verdict::Sat) << row.formula;
    }
    const Answer second = solve_row(row, "tree/cvc5", 0);
    EXPECT_EQ(second.witness ? second.witness->length : 0, row.shortest) << row.formula;
  }
}

TEST(Language, FlexiblePredicatesChangeUnderAQuantifier) {
  const std::string rule = "P(0) & !P(1) & G(forall a . (P(a) -> wX P(a))) & ";
  for (const char* config : {"doubling/z3", "tree/z3"}) {
    Problem grows = parse(rule + "X P(1)", {.flexible = true});
    const Answer found = solve(grows, parse_config(config));
    EXPECT_EQ(found.verdict, Verdict::Sat) << config;
    EXPECT_TRUE(found.witness_checked) << config;
    Problem shrinks = parse(rule + "X X !P(0)", {.flexible = true});
    EXPECT_EQ(solve(shrinks, parse_config(config)).verdict, Verdict::Unsat) << config;
  }
}

/// Exactly one word over p and q, in which the gaps between both have many lengths.
std::string fixed_word() {
  constexpr std::string_view p = "1101111101110011111";
  constexpr std::string_view q = "0100010000010010000";
  std::string word;
  for (std::size_t i = 0; i < p.size(); ++i) {
    word += fmt::format("{}({}p & {}q & ", i == 0 ? "" : "X", p[i] == '1' ? "" : "!",
                        q[i] == '1' ? "" : "!");
  }
  return word + "wX False" + std::string(p.size(), ')');
}

// Random formulas seldom turn on the exact edge of a window, so each edge is tried here. `r <->`
// needs the operator in both polarities.
TEST(Bounds, CountersAgreeWithSingleStepsAtEveryEdge) {
  for (const char* pattern : {"F{} q", "G{} p", "p U{} q", "O{} q", "H{} p", "p S{} q"}) {
    for (const auto& [bounds, most_expanded] :
         {std::pair{"[0,2]", 0}, {"[1,3]", 1}, {"[2,2]", 0}, {"[2,4]", 0}}) {
      const std::string counted = "(" + fmt::format(fmt::runtime(pattern), bounds) + ")";
      Problem alone = parse(counted);
      const std::string steps = "(" + print(expand_window(*alone.store, alone.formula)) + ")";
      const auto has_model = [&, limit = most_expanded](const std::string& text,
                                                        std::size_t bound) {
        Problem problem = parse(text);
        problem.most_expanded = limit;
        return solve(problem, parse_config("doubling/cvc5"), {.bound = bound}).verdict ==
               Verdict::Sat;
      };
      const std::string named = "(r <-> " + counted + ")";
      const std::string differs = "!(r <-> " + steps + ")";
      EXPECT_FALSE(has_model(fmt::format("G{} & F{}", named, differs), 7)) << counted;
      EXPECT_FALSE(has_model(fmt::format("F({} & {})", named, differs), 7)) << counted;
      EXPECT_TRUE(has_model(fixed_word() + " & G" + named, 20)) << counted;
      for (const std::size_t state : {0U, 7U, 9U, 16U}) {
        const std::string there = fixed_word() + " & " + repeat("X ", state) + named;
        EXPECT_TRUE(has_model(there, 20)) << counted << " in state " << state;
      }
    }
  }
}

TEST(Bounds, SmallOnesStayPropositional) {
  Problem problem = parse("G(req -> F[3,40] ack) & (p S[1,64] q)");
  EXPECT_TRUE(features_of(problem.formula).propositional());
  EXPECT_TRUE(build_system(problem, problem.formula).system.features.propositional());
  EXPECT_FALSE(features_of(parse("F[0,65] p").formula).propositional());
}

std::string with_bound(std::string text, const std::string& bound) {
  for (std::size_t at = 0; (at = text.find('N')) != std::string::npos;) text.replace(at, 1, bound);
  return text;
}

TEST(Bounds, LargeOnesCostAFormulaOfConstantSize) {
  for (const std::string formula : {"F[0,N] q", "F[N,N0] q", "p U[N,N0] q", "p U[2,N] q", "X[N] q",
                                    "O[0,N] q", "H[N,N0] q", "p S[N,N0] q", "Z[N] q"}) {
    for (const std::string context : {"", "!", "G", "G !", "F", "G(r <-> ", "G F[0,N]"}) {
      const std::string text =
          fmt::format("{}({}{}", context, formula, context.ends_with(' ') ? "))" : ")");
      Problem problem = parse(with_bound(text, "1000000000000"));
      build_system(problem, problem.formula);
      EXPECT_LT(problem.store->size(), 500U) << text;
    }
  }
}

// In this table N stands for the bound, and the length of a shortest model is given less N.
TEST(Bounds, LargeOnesAreAnswered) {
  for (Case row : read_cases("deadlines")) {
    const bool sat = row.verdict == Verdict::Sat;
    row.formula = with_bound(row.formula, sat ? "300" : "1000000000");
    Problem problem = row.problem();
    const Answer found = solve(problem, parse_config(sat ? "explore/z3" : "induction/z3"));
    ASSERT_EQ(found.verdict, row.verdict) << row.formula << ": " << found.detail;
    if (!sat) continue;
    EXPECT_TRUE(found.witness_checked) << row.formula;
    EXPECT_GE(found.witness->length, 300 + row.shortest) << row.formula;
  }
}

/// A word in which x is the position.
CheckStatus check_on_positions(const std::string& formula, std::int64_t length,
                               const SentenceOracle& oracle = {}) {
  Problem problem = parse("var x : Int; " + formula);
  Witness word;
  word.length = static_cast<std::size_t>(length);
  for (std::int64_t i = 0; i < length; ++i) word.variables[problem.symbols[0]].emplace_back(i);
  return check_witness(problem, word, oracle).status;
}

// With a step for each state of each window, these would take 10^9 steps and more.
TEST(Bounds, TheEvaluatorPassesEachStateOnce) {
  EXPECT_EQ(check_on_positions("G(x >= 0 U[0,49999] x = 49999)", 50'000), CheckStatus::Accepted);
  EXPECT_EQ(check_on_positions("F(x = 49999 & H !O[9,1000000000] x < 0)", 50'000),
            CheckStatus::Accepted);
  EXPECT_EQ(check_on_positions("G F[0,49998] x = 49999", 50'000), CheckStatus::Rejected);
}

TEST(Bounds, TheEvaluatorGuessesNothingThatNoSolverSettled) {
  const std::string open = "define open := exists a . a > x; ";
  const auto status = [&](const std::string& text) { return check_on_positions(open + text, 5); };
  EXPECT_EQ(status("F[1,2] open"), CheckStatus::Unchecked);
  EXPECT_EQ(status("G[1,2] open"), CheckStatus::Unchecked);
  EXPECT_EQ(status("F[1,2](open | x = 2)"), CheckStatus::Accepted);
  EXPECT_EQ(status("G[1,2](open & x = 1)"), CheckStatus::Rejected);
  EXPECT_EQ(status("open U[1,3] x = 2"), CheckStatus::Unchecked);
  EXPECT_EQ(status("(open & x = 0) U[1,3] x = 2"), CheckStatus::Rejected);
  EXPECT_EQ(status("if open then x = 0 else x < 1"), CheckStatus::Accepted);
  EXPECT_EQ(status("if open then x = 0 else x > 1"), CheckStatus::Unchecked);
}

}  // namespace
}  // namespace ltlrace::test
