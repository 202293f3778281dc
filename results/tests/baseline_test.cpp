#include "results/analysis/baseline.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "results/analysis/baseline_output.h"
#include "results/file/error.h"
#include "results/tests/runs.h"

namespace ltlrace::results {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Runs on the instances i0, i1, ... A time above 10 s is a timeout.
void add_runs(std::vector<Record>& runs, const std::string& config,
              const std::vector<double>& times) {
  for (std::size_t i = 0; i < times.size(); ++i) {
    const Record run = test::sat_run("i" + std::to_string(i), config, times[i]);
    runs.push_back(times[i] > 10 ? test::with_status(run, Status::Timeout) : run);
  }
}

class Baseline : public testing::Test {
 protected:
  BaselineComparison against(const std::string& baseline = "base") const {
    return compare_to_baseline({"runs.csv", {}, runs}, baseline);
  }
  Standing only_other() const { return against().others.at(0); }
  void expect_refusal(const std::string& baseline, const std::string& why) const {
    EXPECT_THAT([&] { against(baseline); }, testing::ThrowsMessage<Error>(HasSubstr(why)));
  }

  std::vector<Record> runs;
};

TEST_F(Baseline, KeepsTimeoutsOutOfRatiosAndInPar2) {
  add_runs(runs, "base", {1, 1, 1, 99, 2, 99});
  add_runs(runs, "other", {2, 4, 8, 5, 99, 99});
  const Standing other = only_other();
  EXPECT_EQ(other.solved, 4U);
  EXPECT_EQ(other.both_solved, 3U);
  EXPECT_THAT(other.gained, ElementsAre("i3"));
  EXPECT_THAT(other.lost, ElementsAre("i4"));
  EXPECT_DOUBLE_EQ(other.par2.value(), 59.0 / 6);
  EXPECT_DOUBLE_EQ(other.par2_change.value().value, 14.0 / 6);
  // The logarithms to base 2 are 1, 2 and 3, so their interval is 2 -+ 4.3027 / sqrt(3).
  const Estimate time = other.ratios[0].value();
  EXPECT_NEAR(time.value, 4, 1e-9);
  EXPECT_NEAR(time.interval.value().low, 0.7149, 1e-3);
  EXPECT_NEAR(time.interval.value().high, 22.38, 1e-2);
  EXPECT_THAT(to_text(against()), HasSubstr("other            3  4.00 (0.71 to 22.4)"));
}

TEST_F(Baseline, RepetitionsAreOneInstance) {
  add_runs(runs, "base", {1, 1});
  for (const auto& times : {std::vector<double>{2, 99}, {3, 99}, {99, 1}}) {
    add_runs(runs, "other", times);
  }
  const Standing other = only_other();
  EXPECT_THAT(other.lost, ElementsAre("i1"));
  EXPECT_NEAR(other.ratios[0].value().value, 3, 1e-9);
  EXPECT_FALSE(other.ratios[0].value().interval);
}

TEST_F(Baseline, ComparesOnlyWhatBothRan) {
  add_runs(runs, "base", {1, 9, 1});
  add_runs(runs, "other", {2, 1});
  runs.back().digest = "another";
  EXPECT_EQ(only_other().instances, 1U);
  EXPECT_DOUBLE_EQ(only_other().par2_change.value().value, 1);
  EXPECT_THAT(against().notes, ElementsAre(HasSubstr("several formulas: i1"),
                                           HasSubstr("only one side ran are left out (other)")));
}

TEST_F(Baseline, GivesNoRatioOfEffortAcrossSolversNorOfZeros) {
  add_runs(runs, "base", {1, 1});
  add_runs(runs, "other", {1, 1});
  runs[0].terms = 100, runs[1].terms = 100, runs[2].terms = 25, runs[3].terms = 0;
  EXPECT_TRUE(only_other().ratios[1]);
  EXPECT_THAT(to_text(against()), HasSubstr("0.25 on 1"));
  runs[2].solver_version = runs[3].solver_version = "cvc5 1.0.3";
  EXPECT_FALSE(only_other().ratios[1]);
  EXPECT_THAT(against().notes, ElementsAre(HasSubstr("Effort is not compared")));
}

TEST_F(Baseline, TellsApartTheProgramsUnderOneName) {
  add_runs(runs, "base", {1});
  add_runs(runs, "base", {2});
  runs.back().solver_version = "z3 5";
  expect_refusal("base", "one of 'base [z3 4.8.12]', 'base [z3 5]'");
  const Standing newer = against("base [z3 4.8.12]").others.at(0);
  EXPECT_EQ(newer.config, "base [z3 5]");
  EXPECT_DOUBLE_EQ(newer.ratios[0].value().value, 2);
}

TEST_F(Baseline, SaysWhenTheLimitsDiffer) {
  add_runs(runs, "base", {1, 1});
  add_runs(runs, "other", {1, 1});
  runs.back().timeout_s = 60;
  EXPECT_THAT(against().notes, ElementsAre(HasSubstr("differ in timeout_s: 10 and 60 (other)"),
                                           HasSubstr("the runs of other differ in timeout_s")));
}

TEST_F(Baseline, AWrongVerdictIsNoGain) {
  add_runs(runs, "base", {99});
  add_runs(runs, "other", {1});
  runs.back().expected = Status::Unsat;
  EXPECT_TRUE(only_other().gained.empty());
  EXPECT_THAT(to_text(against()), HasSubstr("FAIL. 1 wrong verdict."));
}

TEST_F(Baseline, RefusesANameThatIsNotThere) {
  expect_refusal("base", "holds no runs");
  add_runs(runs, "seeded:seed=1", {1});
  expect_refusal("seeded:seed=1", "no configuration but");
  add_runs(runs, "plain", {1});
  expect_refusal("plian", "did you mean 'plain'?");
  expect_refusal("seeded", "one of 'seeded:seed=1'");
}

TEST_F(Baseline, MarkdownKeepsNamesAsText) {
  add_runs(runs, "<b>", {1});
  add_runs(runs, "a|b", {99});
  const std::string text = to_markdown(against("<b>"));
  EXPECT_THAT(text, HasSubstr("| a\\|b | 1 | 0 | 0 | 1 | 20.000 | +19.000 |"));
  EXPECT_EQ(text.find('<'), std::string::npos);
}

TEST(Estimates, UseStudentsQuantiles) {
  // Of n values that are -1 and 1 in turn, the standard error is 1 / sqrt(n - 1).
  for (const auto& [count, quantile] :
       {std::pair{2, 12.7062}, {8, 2.3646}, {10, 2.2622}, {30, 2.0452}, {1000, 1.9623}}) {
    std::vector<double> values;
    values.reserve(std::size_t(count));
    for (int i = 0; i < count; ++i) values.push_back(i % 2 == 0 ? -1 : 1);
    const double high = estimate_mean(values).value().interval.value().high;
    EXPECT_NEAR(high * std::sqrt(count - 1), quantile, 1e-4) << count;
  }
}

TEST(Estimates, CoverTheTrueRatioNineteenTimesInTwenty) {
  std::mt19937 random(1);
  std::lognormal_distribution<double> ratio(std::log(1.5), 1);
  int covered = 0;
  for (int round = 0; round < 4000; ++round) {
    std::vector<double> ratios(6);
    for (double& value : ratios) value = ratio(random);
    const Interval interval = estimate_geometric_mean(ratios).value().interval.value();
    covered += interval.low < 1.5 && 1.5 < interval.high;
  }
  EXPECT_NEAR(covered, 3800, 50);
}

}  // namespace
}  // namespace ltlrace::results
