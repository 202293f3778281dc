#include "results/analysis/history.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <functional>

#include "results/analysis/statistics.h"
#include "results/tests/runs.h"

namespace ltlrace::results {
namespace {

using test::sat_run;
using test::with_status;
using testing::ElementsAre;
using testing::IsEmpty;

class HistoryTest : public testing::Test {
 protected:
  static std::string hash(std::size_t commit) { return fmt::format("c{}", commit); }

  void add(std::size_t commit, Record run, const std::string& partner = "") {
    run.effort.reset();
    run.added = {{"commit", hash(commit)},
                 {"commit_number", std::to_string(commit + 1)},
                 {"turns_with", partner}};
    files_[0].records.push_back(std::move(run));
  }

  void measure(std::size_t commit, double seconds, const std::string& instance = "a") {
    for (std::uint64_t r = 1; r <= 3; ++r) add(commit, sat_run(instance, "s", seconds, r));
  }

  /// Gives the turns that are asked for, as `track` does, with at most 50 pairs each.
  void settle(const std::function<double(std::size_t commit)>& seconds) {
    for (std::uint64_t repetition = 4;; ++repetition) {
      const std::vector<Step> steps = history(files_).steps;
      const auto open = std::ranges::find_if(
          steps, [](const Step& step) { return step.take_turns_with && step.pairs < 50; });
      if (open == steps.end()) return;
      const std::size_t other = *open->take_turns_with;
      add(other, sat_run("a", "s", seconds(other), repetition), hash(open->version));
      add(open->version, sat_run("a", "s", seconds(open->version), repetition), hash(other));
    }
  }

  /// `3 slower after 2`.
  std::vector<std::string> steps() const {
    std::vector<std::string> lines;
    for (const Step& step : history(files_).steps) {
      lines.push_back(
          fmt::format("{} {} after {}", step.version, name(step.change), step.last_unchanged));
    }
    return lines;
  }

  void measure_and_settle(const std::vector<double>& seconds) {
    for (std::size_t commit = 0; commit < seconds.size(); ++commit)
      measure(commit, seconds[commit]);
    settle([&](std::size_t commit) { return seconds[commit]; });
  }

  std::vector<ResultFile> files_ = {{"history.csv", {}, {}}};
};

TEST(SignTest, IsTheBinomialTail) {
  EXPECT_NEAR(sign_test(10, 10), 1.0 / 1024, 1e-12);
  EXPECT_NEAR(sign_test(8, 10), 56.0 / 1024, 1e-12);
  EXPECT_NEAR(sign_test(0, 10), 1, 1e-12);
}

TEST_F(HistoryTest, OrdersByCommitAndNotByTheTimeOfMeasuring) {
  measure(10, 2);
  measure(1, 1);
  files_[0].records.back().started = "2026-01-01T00:00:00Z";
  const History found = history(files_);
  ASSERT_EQ(found.versions.size(), 2U);
  EXPECT_EQ(found.versions[0].commit, "c1");
  EXPECT_DOUBLE_EQ(*found.trends[0].points[1].time, 2);
}

TEST_F(HistoryTest, OrdersLabelledRunsByTheirStart) {
  for (const char* day : {"2", "1"}) {
    Record& run = files_[0].records.emplace_back(sat_run("a", "s", 1));
    run.version = fmt::format("v{}", day);
    run.started = fmt::format("2025-01-0{}T00:00:00Z", day);
  }
  EXPECT_EQ(history(files_).versions.at(0).label, "v1");
}

TEST_F(HistoryTest, KeepsTheSetOfInstancesPastAWeakCommit) {
  for (const std::size_t commit : {0U, 1U, 2U}) measure(commit, 1);
  measure(0, 1, "b");
  add(1, with_status(sat_run("b", "s", 0), Status::Error));
  measure(2, 4, "b");
  const History found = history(files_);
  const std::vector<TrendPoint>& points = found.trends.at(0).points;
  EXPECT_TRUE(points[1].time_is_bound);
  EXPECT_EQ(points[1].solved, 1U);
  EXPECT_EQ(points[2].timed, 2U);
  EXPECT_DOUBLE_EQ(*points[2].time, 2);
  EXPECT_EQ(points[2].solver_version, "z3 4.8.12");
  EXPECT_EQ(found.curves.at(1).points.at(2).time->seconds, 4);
}

TEST_F(HistoryTest, BlamesACommitOnlyAfterTurns) {
  const std::vector<double> seconds = {1, 1, 1, 1.5};
  for (std::size_t commit = 0; commit < 4; ++commit) measure(commit, seconds[commit]);
  EXPECT_THAT(steps(), ElementsAre("3 cannot tell after 2"));
  settle([&](std::size_t commit) { return seconds[commit]; });
  EXPECT_THAT(steps(), ElementsAre("3 slower after 2"));
}

TEST_F(HistoryTest, ClearsCommitsThatWereMeasuredOnABusyMachine) {
  for (std::size_t commit = 0; commit < 6; ++commit) measure(commit, commit < 3 ? 1 : 2);
  settle([](std::size_t) { return 1.0; });
  EXPECT_THAT(steps(), IsEmpty());
}

TEST_F(HistoryTest, FindsASlowdownThatABusyMachineHid) {
  for (std::size_t commit = 0; commit < 5; ++commit) measure(commit, commit < 3 ? 1.5 : 3);
  settle([](std::size_t commit) { return commit < 1 ? 1 : 1.5; });
  EXPECT_THAT(steps(), ElementsAre("1 slower after 0"));
}

TEST_F(HistoryTest, AddsUpSmallSlowdowns) {
  measure_and_settle({1, 1.1, 1.2, 1.3, 1.4});
  EXPECT_THAT(steps(), ElementsAre("3 slower after 2"));
}

TEST_F(HistoryTest, FindsASlowdownAfterASmallGain) {
  measure_and_settle({1, 0.82, 1.22, 1.22, 0.5});
  EXPECT_THAT(steps(), ElementsAre("2 slower after 1", "4 faster after 3"));
}

TEST_F(HistoryTest, NeverCallsAnUndecidedCommitGood) {
  const std::vector<double> seconds = {1, 2, 3};
  for (std::size_t commit = 0; commit < 3; ++commit) measure(commit, seconds[commit]);
  bool slow = false;
  settle([&](std::size_t commit) { return commit == 1 && (slow = !slow) ? 0.9 : seconds[commit]; });
  EXPECT_THAT(steps(), ElementsAre("1 cannot tell after 0", "2 slower after 0"));
}

TEST_F(HistoryTest, NamesAWrongVerdictOnceAndItsMending) {
  measure(0, 1);
  for (const std::size_t commit : {1U, 2U})
    add(commit, with_status(sat_run("a", "s", 1), Status::Wrong));
  measure(3, 1);
  EXPECT_THAT(steps(), ElementsAre("1 wrong after 0", "3 gained after 2"));
}

}  // namespace
}  // namespace ltlrace::results
