#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "engine/tests/cases.h"
#include "support/error.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;

std::string refusal(const std::string& spelling) {
  try {
    parse_config(spelling).check_solver_options();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Options, HaveOneSpellingThatReadsBack) {
  const Config config = parse_config("doubling/z3:seed=007, passes=none,freeze=true");
  EXPECT_EQ(config.name(), "doubling/z3:freeze=on,passes=none,seed=7");
  EXPECT_EQ(parse_config(config.spelling()), config);
}

TEST(Options, AreRefusedWithTheRemedy) {
  EXPECT_THAT(refusal("doubling/z3:pases=none"), HasSubstr("did you mean 'passes'?"));
  EXPECT_THAT(refusal("doubling/z3:passes=nome"), HasSubstr("did you mean 'none'?"));
  EXPECT_THAT(refusal("doubling/z3:probing=off"), HasSubstr("it belongs to propagate"));
  EXPECT_THAT(refusal("tree/z3:passes=none"), HasSubstr("tree has no option 'passes'"));
  EXPECT_THAT(refusal("doubling/z3:growth=0"), HasSubstr("from 1 to 16, not '0'"));
  EXPECT_THAT(refusal("doubling/z3:seed=-1"), HasSubstr("whole number"));
  EXPECT_THAT(refusal("doubling/z3:seed=1,seed=2"), HasSubstr("set twice"));
  EXPECT_THAT(refusal("doubling/z3:freeze"), HasSubstr("NAME=VALUE"));
  EXPECT_THAT(refusal("doubling/z3:"), HasSubstr("NAME=VALUE"));
  EXPECT_THAT(refusal("doubling/z3:cvc5.decision=internal"), HasSubstr("begin with 'z3.'"));
  EXPECT_THAT(refusal("doubling/z3:z3.smt.relevancyy=0"), HasSubstr("did you mean"));
  EXPECT_EQ(refusal("doubling/z3:z3.smt.relevancy=0"), "accepted");
}

TEST(Options, LetAMemberOverrideItsGroup) {
  const Options options("doubling", {{"passes", "none"}, {"freeze", "on"}});
  EXPECT_TRUE(options.on("freeze"));
  EXPECT_FALSE(options.on("skolemize"));
  EXPECT_TRUE(Options("doubling").on("skolemize"));
  EXPECT_FALSE(Options("unravel").on("skolemize"));
  EXPECT_TRUE(Options("unravel").is("direction", "both"));
  EXPECT_TRUE(Options("doubling").is("direction", "one"));
}

TEST(Options, OfDeletedTechniquesAreAcceptedAndChangeNothing) {
  const auto effort = [](const std::string& config) {
    Problem problem =
        Case{.sort = "Int", .formula = "x = 0 & G(wnext(x) = x + 2) & F(x = 1001)"}.problem();
    return solve(problem, parse_config(config)).effort;
  };
  for (const std::string name : {"implications", "ratios", "polynomials", "late-invariants"}) {
    EXPECT_EQ(effort("induction/z3:" + name + "=off"), effort("induction/z3"));
    EXPECT_THAT(std::string(find_option("induction", name)->help), HasSubstr("no effect"));
  }
}

/// For each row of the table, its first strategy with the option's other value.
std::vector<std::string> departures() {
  std::vector<std::string> found;
  for (const OptionInfo& option : option_table()) {
    if (option.strategies.empty() || !option.has_effect) continue;
    const bool is_pass = option.group == "passes";
    const std::string_view strategy = is_pass ? "doubling" : option.strategies[0];
    const std::string_view value = option.is_number() ? "1" : option.values[1];
    found.push_back(std::string(strategy) + "/z3:" + std::string(option.name) + "=" += value);
  }
  return found;
}

class EveryOption : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Options, EveryOption, testing::ValuesIn(departures()),
                         [](const auto& info) {
                           std::string name = info.param;
                           std::ranges::replace_if(
                               name, [](char c) { return !std::isalnum(c); }, '_');
                           return name;
                         });

/// A formula on which the option comes into play, where none of cases/passes.tsv is deep enough.
Case deeper_case(const std::string& strategy, const std::string& option) {
  const auto sat = [](std::string formula, const char* sort = "Int") {
    return Case{.verdict = Verdict::Sat, .sort = sort, .formula = std::move(formula)};
  };
  const auto unsat = [](std::string formula, const char* sort = "Int") {
    return Case{.verdict = Verdict::Unsat, .sort = sort, .formula = std::move(formula)};
  };
  if (option == "skip-prefix") return sat("x = 0 & X X(x = 2) & G(wnext(x) = x + 1) & F(x = 9)");
  if (option == "bits-as-integers")
    return sat("var x : Bits[4]; x = 13 & G(wnext(x) = x + 1) & F(x < 13)");
  if (option == "cells") {
    return unsat(
        "var a : Array[Int, Int]; i = 0 & G(wnext(i) = i + 1 & wnext(a) = a[i := 7]) & "
        "F(i = 3 & a[0] != 7 | i > 3 & a[i - 1] != 7)");
  }
  if (option == "cycles") return unsat("x = 0 & G(wnext(x) = 1 - x) & F(x = 2)");
  if (option == "probing") return sat("x = 0 & G(wnext(x) = x + 1 | wnext(x) = x + 2) & F(x = 9)");
  if (option == "integer-scaling") {
    return unsat("x = 0 & G(wnext(x) = x + 0.5) & F(x = 1000.25)", "Real");
  }
  if (option == "quadratic-bounds") {
    return unsat(
        "x = 1 & y = 0 & G(wnext(x) = 0.6 * x - 0.8 * y & wnext(y) = 0.8 * x + 0.6 * y) & "
        "F(x > 1)",
        "Real");
  }
  if (option == "dominance")
    return sat("x = 0 & G(wnext(x) = x + 1 | wnext(x) = x + 2) & F(x >= 1000 & wX False)");
  if (strategy == "heuristic" || strategy == "patterns") {
    return sat(
        "x = 0 & y = 0 & F(x >= 20 & wX False) & F(y >= 30) & G((wnext(x) = x & wnext(y) = y + 1) "
        "| "
        "(y >= 2 & wnext(x) = x + 1 & wnext(y) = y - 2))");
  }
  if (strategy == "synthesis") return sat("(forall y . f(y) > y) & f(0) = 7 & f(1) = 2");
  if (strategy == "accelerate") {
    return sat(
        "s = 0 & m = 0 & G(if s < 9 then wnext(s) = s + 1 & wnext(m) = m else wnext(s) = 0 & "
        "wnext(m) = m + 1) & F(m = 15)");
  }
  if (strategy == "locations" && option == "invariants") {
    return unsat(
        "x = 0 & y = 0 & G(wnext(x) = x + 2 * d & wnext(y) = y + 6 * d + 3) & F(y = 3 * x + 100)");
  }
  if (strategy == "blocks" || strategy == "locations") {
    return unsat(
        "x = 0 & y = 0 & c = 0 & G(wnext(c) = 1 - c & wnext(y) = wnext(x) & wnext(x) = (if x > z "
        "then x + 2 else x + 4)) & F(x + y = 1001)");
  }
  if (strategy == "explore")
    return unsat("x = 0 & G(wnext(x) = x + 2 | wnext(x) = x + 4) & F(x = 7)");
  if (option == "extrapolate" || (strategy == "pdr" && option == "control-flow")) {
    return unsat(
        "x = n & y = 0 & p & G(wnext(n) = n & (wX p <-> !p) & wnext(x) = x - 1 & wnext(y) = y + 1) "
        "& F(x > 0 & y > n)");
  }
  if (strategy != "pdr" || option == "data" || option == "simulation")
    return sat("x = 0 & y = 0 & G(wnext(x) = x + 1 & wnext(y) = y + 2) & F(x = 90)");
  std::string counter = "True";
  std::string carry = "True";
  for (const std::string bit : {"a", "b", "c", "d", "e", "f"}) {
    counter += fmt::format(" & !{0} & G(X True -> (X {0} <-> !({0} <-> ({1}))))", bit, carry);
    carry += " & " + bit;
  }
  return sat(counter + " & F(" + carry + ")");
}

TEST_P(EveryOption, ChangesTheWorkButNoVerdict) {
  const Config changed = parse_config(GetParam());
  const std::string& option = changed.options.begin()->first;
  const auto work = [&](const Case& row, const Config& config, std::optional<std::size_t> bound) {
    Problem problem = row.problem();
    const Answer found = solve(problem, config, {bound});
    EXPECT_THAT(found.verdict, testing::AnyOf(row.verdict, Verdict::Unknown)) << row.formula;
    return std::pair{found.effort, found.stats.terms};
  };
  const Config plain{changed.strategy};
  bool differs = false;
  for (const Case& row : read_cases("passes")) {
    const auto done = work(row, changed, 5);
    differs = differs || done != work(row, plain, 5);
  }
  if (differs) return;
  const Case row = deeper_case(changed.strategy, option);
  // A bound would leave out a pass that changes lengths.
  const std::optional<std::size_t> bound = option == "skip-prefix" || option == "subgoals"
                                               ? std::optional<std::size_t>()
                                           : option == "quadratic-bounds"    ? 4
                                           : changed.strategy == "induction" ? 17
                                                                             : 200;
  EXPECT_NE(work(row, changed, bound), work(row, plain, bound));
}

TEST(Stats, SplitTheTimeAndCountTheTerms) {
  const auto stats = [](const char* config, const char* formula) {
    Problem problem = Case{.sort = "Int", .formula = formula}.problem();
    return solve(problem, parse_config(config)).stats;
  };
  const char* counter = "x = 0 & G(wnext(x) = x + 1) & F(x = 9)";
  const Stats unravelled = stats("unravel/z3", counter);
  EXPECT_GT(unravelled.encode.count(), 0);
  EXPECT_GT(unravelled.solver.count(), 0);
  EXPECT_GT(unravelled.check.count(), 0);
  EXPECT_GT(unravelled.terms, 10U);
  EXPECT_EQ(stats("unravel/z3:solving=fresh", counter).terms, unravelled.terms);
  EXPECT_EQ(stats("propagate/z3", counter).terms, 0U);
  EXPECT_EQ(stats("unravel/z3", "a & !a").check.count(), 0);
}

}  // namespace
}  // namespace ltlrace::test
