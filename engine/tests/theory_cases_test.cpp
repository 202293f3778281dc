// cases/theories.tsv, on the strategies that take arrays and bit-vectors.
#include <gtest/gtest.h>

#include "engine/formats/witness/format.h"
#include "engine/logic/features.h"
#include "engine/strategies/strategy.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/tests/cases.h"

namespace ltlrace::test {
namespace {

std::vector<std::string> theory_configs() {
  std::vector<std::string> names;
  for (const Config& config : all_configs()) {
    const Theories theories =
        std::ranges::find(strategies(), config.strategy, &Strategy::name)->theories;
    if (theories.contains(Theory::Bits) || theories.contains(Theory::Arrays))
      names.push_back(config.name());
  }
  return names;
}

class TheoryConfig : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Cases, TheoryConfig, testing::ValuesIn(theory_configs()),
                         [](const auto& test) {
                           std::string name = test.param;
                           std::ranges::replace_if(
                               name, [](char c) { return c == '/' || c == '-'; }, '_');
                           return name;
                         });

/// A solver may never return from a quantifier, so those are left to the tests below.
TEST_P(TheoryConfig, GivesNoWrongVerdict) {
  std::size_t answered = 0;
  for (const Case& row : read_cases("theories")) {
    Problem problem = row.problem();
    const Features features = features_of(problem.formula);
    if (features.quantifiers || features.sorts) continue;
    const Answer found = solve(problem, parse_config(GetParam()), {5});
    if (found.verdict == Verdict::Unknown) continue;
    ++answered;
    EXPECT_EQ(found.verdict, row.verdict) << row.formula;
    EXPECT_EQ(found.witness_checked, row.verdict == Verdict::Sat) << row.formula;
  }
  EXPECT_GT(answered, 0U);
}

TEST(TheoryCases, AShortestModelIsFoundAndSurvivesJson) {
  for (const Case& row : read_cases("theories")) {
    Problem problem = parse(print(row.problem()));
    const Answer found = solve(problem, parse_config("unravel/z3"), {4});
    ASSERT_EQ(found.verdict == Verdict::Sat, row.verdict == Verdict::Sat)
        << row.formula << ": " << found.detail;
    if (!found.witness) continue;
    EXPECT_EQ(found.witness->length, row.shortest) << row.formula;
    Problem again = row.problem();
    const Witness read = read_witness(witness_json(problem, *found.witness), "w.json", again);
    EXPECT_EQ(check(again, read).status, CheckStatus::Accepted) << row.formula;
  }
}

TEST(TheoryCases, FreeCellsAddNoElementToAFiniteModelOfCvc5) {
  Problem problem = parse(
      "sort Job; var p, q : Bool; var ta, tb : Array[Bool, Array[Job, Bool]]; "
      "(ta[q := [else q]] != [else tb[True]]) T (ta[p] = [else next(p)])");
  const Answer found = solve(problem, parse_config("unravel/cvc5"), {1});
  EXPECT_EQ(found.verdict, Verdict::Sat) << found.detail;
  EXPECT_TRUE(found.witness_checked);
}

TEST(TheoryCases, InductionProvesThoseWithoutQuantifiers) {
  for (const Case& row : read_cases("theories")) {
    Problem problem = row.problem();
    if (row.verdict == Verdict::Sat || features_of(problem.formula).quantifiers) continue;
    EXPECT_EQ(solve(problem, parse_config("induction/z3"), {15}).verdict, Verdict::Unsat)
        << row.formula;
  }
}

}  // namespace
}  // namespace ltlrace::test
