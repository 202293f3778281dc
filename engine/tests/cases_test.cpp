#include "engine/tests/cases.h"

#include <gtest/gtest.h>

namespace ltlrace::test {
namespace {

constexpr std::size_t bound = 15;

std::vector<std::string> config_names() {
  std::vector<std::string> names;
  for (const Config& config : all_configs()) names.push_back(config.name());
  return names;
}

std::string label(const testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  name[name.find('/')] = '_';
  return name;
}

Answer answer(const Case& row, const std::string& config, std::size_t limit = bound) {
  Problem problem = row.problem();
  return solve(problem, parse_config(config), {limit});
}

class EveryConfig : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Cases, EveryConfig, testing::ValuesIn(config_names()), label);

TEST_P(EveryConfig, NeverGivesAWrongVerdict) {
  std::size_t answered = 0;
  for (const char* table : {"core", "past"}) {
    for (const Case& row : read_cases(table)) {
      const Answer found = answer(row, GetParam());
      if (found.verdict == Verdict::Unknown) continue;
      ++answered;
      EXPECT_EQ(found.verdict, row.verdict) << row.formula;
      if (!found.witness) continue;
      EXPECT_TRUE(found.witness_checked) << row.formula;
      EXPECT_GE(found.witness->length, row.shortest) << row.formula;
    }
  }
  EXPECT_GE(answered, 15U);
}

class BoundedSearch : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Cases, BoundedSearch,
                         testing::Values("unravel/z3", "unravel/cvc5", "doubling/z3",
                                         "doubling/cvc5", "propagate/z3", "propagate/cvc5"),
                         label);

TEST_P(BoundedSearch, FindsAModelExactlyFromTheShortestLengthOn) {
  for (const char* table : {"core", "past"}) {
    for (const Case& row : read_cases(table)) {
      if (row.verdict != Verdict::Sat) continue;
      const Answer found = answer(row, GetParam(), row.shortest - 1);
      ASSERT_EQ(found.verdict, Verdict::Sat) << row.formula << ": " << found.detail;
      EXPECT_EQ(found.witness->length, row.shortest) << row.formula;
      if (row.shortest == 1) continue;
      EXPECT_EQ(answer(row, GetParam(), row.shortest - 2).verdict, Verdict::Unknown) << row.formula;
    }
  }
}

TEST_P(BoundedSearch, FindsNoModelOfFormulasThatNeedAProof) {
  for (const Case& row : read_cases("proofs")) {
    EXPECT_NE(answer(row, GetParam()).verdict, Verdict::Sat) << row.formula;
  }
}

TEST(Unravel, FindsAShortestModel) {
  for (const char* config : {"unravel/z3", "unravel/cvc5"}) {
    for (const Case& row : read_cases("core")) {
      if (row.verdict != Verdict::Sat) continue;
      EXPECT_EQ(answer(row, config).witness.value().length, row.shortest) << row.formula;
    }
  }
}

}  // namespace
}  // namespace ltlrace::test
