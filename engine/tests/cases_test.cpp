#include "engine/tests/cases.h"

#include <gtest/gtest.h>

#include <fstream>
#include <set>

#include "engine/logic/features.h"
#include "tests/paths.h"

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

/// The formulas that cases/unanswered.tsv excuses a configuration from.
std::set<std::string> excused(const std::string& config) {
  std::ifstream file(source_dir() + "/engine/tests/cases/unanswered.tsv");
  std::set<std::string> formulas;
  for (std::string configs, formula;
       std::getline(file, configs, '\t') && std::getline(file, formula);) {
    if ((" " + configs + " ").find(" " + config + " ") != std::string::npos)
      formulas.insert(formula);
  }
  return formulas;
}

bool must_answer(const Config& config, const Case& row) {
  const Features features = features_of(row.problem().formula);
  if (config.strategy == "synthesis") return false;
  if (config.strategy == "heuristic" || config.strategy == "patterns") return false;
  if (config.strategy == "explore" && row.verdict == Verdict::Unsat) return false;
  if (config.strategy == "blocks" || config.strategy == "locations" ||
      config.strategy == "accelerate") {
    if (features.incomplete() || features.functions || features.sorts) return false;
    // Under a bound, it counts the steps, and so shows only that no model is that short.
    if (config.strategy == "accelerate" && row.verdict == Verdict::Unsat) return false;
  }
  if (config.backend == Backend::Cadical) return features.propositional();
  return !excused(config.name()).contains(row.formula);
}

TEST_P(EveryConfig, GivesThePinnedAnswersAndNoWrongVerdict) {
  for (const char* table : {"core", "past"}) {
    for (const Case& row : read_cases(table)) {
      const Answer found = answer(row, GetParam());
      if (found.verdict == Verdict::Unknown) {
        EXPECT_FALSE(must_answer(parse_config(GetParam()), row))
            << row.formula << ": " << found.detail;
        EXPECT_NE(found.cause, UnknownCause::None) << row.formula;
        continue;
      }
      EXPECT_EQ(found.verdict, row.verdict) << row.formula;
      EXPECT_EQ(found.cause, UnknownCause::None) << row.formula;
      if (!found.witness) continue;
      EXPECT_TRUE(found.witness_checked) << row.formula;
      EXPECT_GE(found.witness->length, row.shortest) << row.formula;
    }
  }
}

TEST(Unknown, CarriesItsCause) {
  const auto cause = [](const char* config, const char* formula) {
    return answer({.sort = "Real", .formula = formula}, config, 2).cause;
  };
  for (const char* config : {"unravel/z3", "tree/z3", "doubling/z3", "propagate/z3", "induction/z3",
                             "horn/z3", "pdr/z3", "accelerate/z3"}) {
    EXPECT_EQ(cause(config, "X X X X X X X X X a"), UnknownCause::Bound) << config;
  }
  EXPECT_EQ(cause("pdr/cadical", "x > 0"), UnknownCause::Unsupported);
  EXPECT_EQ(cause("explore/z3", "x > 0 & x < 0"), UnknownCause::Incomplete);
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
