#include "results/analysis/compare.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <random>

#include "results/analysis/compare_output.h"
#include "results/analysis/statistics.h"
#include "results/tests/runs.h"

#define EXPECT_HAS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

namespace ltlrace::results {
namespace {

using test::sat_run;
using test::with_status;
using Records = std::vector<Record>;

/// Repetitions that take from `seconds` to a few percent more.
Records repeated(double seconds, std::uint64_t count = 5, const std::string& instance = "a") {
  Records runs;
  for (std::uint64_t i = 0; i < count; ++i) {
    runs.push_back(sat_run(instance, "x", seconds * (1 + double(i) / 100), i + 1));
  }
  return runs;
}

template <typename Member, typename Value>
Records with(Records runs, Member Record::*member, Value value) {
  for (Record& run : runs) run.*member = value;
  return runs;
}

Records all(Status status, Records runs = repeated(1)) {
  for (Record& run : runs) run = with_status(run, status);
  return runs;
}

Records operator+(Records first, const Records& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Comparison judged(const Records& before, const Records& after, const CompareOptions& options = {}) {
  return compare({"old", {}, before}, {"new", {}, after}, options);
}

std::string worst(const Records& before, const Records& after, const CompareOptions& options = {}) {
  return std::string(name(judged(before, after, options).findings.front().change));
}

TEST(Compare, PassesEqualFiles) {
  EXPECT_EQ(judged(repeated(1), repeated(1)).outcome, Outcome::Pass);
}

TEST(Compare, FailsOnWrongVerdicts) {
  EXPECT_EQ(worst(repeated(1), all(Status::Wrong)), "wrong");
  EXPECT_EQ(worst(repeated(1), all(Status::Unsat)), "wrong");
  EXPECT_EQ(worst(repeated(1), with(repeated(1), &Record::expected, Status::Unsat)), "wrong");
  EXPECT_EQ(worst(repeated(1), repeated(1) + all(Status::Wrong, repeated(1, 1, "new"))), "wrong");
  EXPECT_EQ(judged(all(Status::Wrong), all(Status::Wrong)).outcome, Outcome::Fail);
}

TEST(Compare, FailsIfTwoConfigurationsDisagree) {
  const Records both = repeated(1) + with(all(Status::Unsat), &Record::config, "y");
  EXPECT_EQ(worst(repeated(1), both), "wrong");
}

TEST(Compare, FailsOnLostAndMissingInstances) {
  for (const Status status :
       {Status::Timeout, Status::Memout, Status::Error, Status::Unknown, Status::Skipped}) {
    EXPECT_EQ(worst(repeated(1), all(status)), "lost") << name(status);
    EXPECT_EQ(worst(all(status), repeated(1)), "gained") << name(status);
  }
  EXPECT_EQ(worst(repeated(1), repeated(1, 4) + all(Status::Error, repeated(1, 1))), "lost");
  EXPECT_EQ(worst(repeated(1) + repeated(1, 5, "b"), repeated(1)), "missing");
  EXPECT_EQ(judged(repeated(1), {}).outcome, Outcome::Fail);
}

TEST(Compare, FailsOnEveryNewCrash) {
  EXPECT_EQ(worst(all(Status::Timeout), all(Status::Error)), "lost");
  EXPECT_EQ(worst(repeated(1), repeated(1) + all(Status::Error, repeated(1, 1, "new"))), "lost");
  EXPECT_EQ(worst(all(Status::Error), all(Status::Error)), "same");
}

TEST(Compare, ATimeoutOnAnotherHostIsALossOnlyFarBeyondTheOldTime) {
  const Records elsewhere = with(all(Status::Timeout), &Record::host, "other");
  EXPECT_EQ(worst(repeated(7), all(Status::Timeout)), "lost");
  EXPECT_EQ(worst(repeated(7), elsewhere), "cannot tell");
  EXPECT_EQ(worst(repeated(1), elsewhere), "lost");
}

TEST(Compare, FailsOnAHangInSomeRepetitions) {
  const Records hangs = all(Status::Timeout, repeated(1, 2));
  EXPECT_EQ(worst(repeated(1), repeated(1, 3) + hangs), "lost");
  EXPECT_EQ(worst(repeated(8), repeated(8, 3) + hangs), "same");
  EXPECT_EQ(worst(repeated(1, 3) + hangs, repeated(1, 3) + hangs), "same");
}

TEST(Compare, EffortFailsFromFivePercent) {
  const Records once = repeated(1, 1);
  EXPECT_EQ(worst(once, with(once, &Record::effort, 1049U)), "same");
  EXPECT_EQ(worst(once, with(once, &Record::effort, 1050U)), "more effort");
  EXPECT_EQ(worst(once, with(once, &Record::effort, 900U)), "less effort");
}

TEST(Compare, EffortCountsAcrossHostsButNotSolverVersions) {
  const Records more = with(repeated(1), &Record::effort, 2000U);
  EXPECT_EQ(worst(repeated(1), with(more, &Record::host, "other")), "more effort");
  const Comparison upgraded =
      judged(repeated(1), with(more, &Record::solver_version, "z3 5"), {.use_time = false});
  EXPECT_EQ(upgraded.outcome, Outcome::CannotTell);
  EXPECT_EQ(upgraded.findings.at(0).reason, "another solver version");
  EXPECT_HAS(to_text(upgraded), "The baseline comes from other solver versions");
  EXPECT_HAS(to_text(upgraded), "differ in solver_version: z3 4.8.12 and z3 5.");
  EXPECT_EQ(to_text(upgraded).find("Geometric means"), std::string::npos);
  EXPECT_EQ(upgraded.solver_changes.count({"z3 4.8.12", "z3 5"}), 1U);
  EXPECT_EQ(worst(repeated(1), with(more, &Record::solver_version, "z3 5"), {.any_solver = true}),
            "more effort");
}

TEST(Compare, JudgesAnotherBuildOfASolverAndSaysSo) {
  const std::string command = "command=[rival, --heuristic=a, {file}] build=";
  const Comparison rebuilt = judged(with(repeated(1), &Record::setup, command + "h01 cpu_time=9"),
                                    with(repeated(2), &Record::setup, command + "h02 cpu_time=9"));
  EXPECT_EQ(rebuilt.findings.at(0).change, Change::Slower);
  EXPECT_HAS(to_text(rebuilt),
             "In 1 case, old and new differ in setup: ... build=h01 ... and ... build=h02 ...");
}

TEST(Compare, NeverPoolsTheCostsOfDifferentPrograms) {
  for (const auto column : {&Record::version, &Record::solver_version, &Record::setup}) {
    const Records mixed = repeated(1) + with(repeated(1), column, "other");
    EXPECT_EQ(worst(mixed, repeated(3)), "cannot tell");
    EXPECT_HAS(to_text(judged(repeated(1), mixed)), "the new runs differ in");
    EXPECT_EQ(worst(mixed, all(Status::Error)), "lost");
  }
  const Records longer = repeated(1) + with(repeated(1), &Record::timeout_s, 60.0);
  EXPECT_HAS(to_text(judged(longer, repeated(1))), "the old runs differ in timeout_s: 10 and 60");
}

TEST(Compare, MemoryFailsOnlyWhenAskedAndPastThresholdAndFloor) {
  const auto peaking = [](double mb) { return with(repeated(1), &Record::peak_mb, mb); };
  const CompareOptions tenth = {.memory_threshold = 10};
  EXPECT_EQ(worst(peaking(100), peaking(500)), "same");
  EXPECT_EQ(worst(peaking(100), peaking(111), tenth), "more memory");
  EXPECT_EQ(judged(peaking(100), peaking(111), tenth).outcome, Outcome::Fail);
  EXPECT_EQ(worst(peaking(100), peaking(109), tenth), "same");
  EXPECT_EQ(worst(peaking(3), peaking(4.5), tenth), "same");
  EXPECT_EQ(worst(peaking(100), peaking(50), tenth), "less memory");
  EXPECT_EQ(worst(peaking(100), peaking(90) + peaking(200), tenth), "cannot tell");
  EXPECT_EQ(worst(peaking(100), with(peaking(200), &Record::cores, 4U), tenth), "cannot tell");
  EXPECT_EQ(worst(with(repeated(1), &Record::peak_mb, std::nullopt), peaking(200), tenth),
            "cannot tell");
}

TEST(Compare, TimeFailsOnlyPastThresholdFloorAndTest) {
  EXPECT_EQ(worst(repeated(1), repeated(1.3)), "slower");
  EXPECT_EQ(worst(repeated(1), repeated(1.2)), "same");
  EXPECT_EQ(worst(repeated(1), repeated(1.2), {.time_threshold = 10}), "slower");
  EXPECT_EQ(worst(repeated(0.01), repeated(0.025)), "same");
  EXPECT_EQ(worst(repeated(1), repeated(0.5)), "faster");
  EXPECT_EQ(worst(repeated(1), repeated(0.5, 2) + repeated(2, 3)), "cannot tell");
}

TEST(Compare, SaysWhenTimesCannotSupportAVerdict) {
  const Comparison few = judged(repeated(1, 3), repeated(5, 3));
  EXPECT_EQ(few.outcome, Outcome::CannotTell);
  EXPECT_HAS(to_text(few), "too few repetitions; run both with --repeat 4");
  const Records elsewhere = with(repeated(5), &Record::host, "other");
  EXPECT_HAS(to_text(judged(repeated(1), elsewhere)), "another host (was host, is other)");
  EXPECT_EQ(worst(repeated(1), elsewhere, {.use_effort = false}), "cannot tell");
  EXPECT_EQ(worst(repeated(1), elsewhere, {.any_host = true}), "slower");
  EXPECT_EQ(worst(repeated(1), with(repeated(5), &Record::digest, "h1")), "cannot tell");
}

TEST(Compare, DoesNotChargeTheBuildWithTheMachinesSpeed) {
  const auto probed = [](double seconds, double probe_us) {
    return with(repeated(seconds), &Record::probe_us, probe_us);
  };
  const Comparison drifted = judged(probed(1, 50), probed(1.6, 75));
  EXPECT_EQ(drifted.outcome, Outcome::CannotTell);
  EXPECT_HAS(to_text(drifted), "time +60.0%, but the machine was slower");
  EXPECT_EQ(worst(probed(1.6, 75), probed(1, 50)), "same");
  EXPECT_EQ(worst(probed(1, 50), probed(2, 75)), "slower");
  EXPECT_EQ(worst(probed(2, 75), probed(1, 50)), "faster");
  // A probe can explain a slowdown but never show one, and both sides need one.
  EXPECT_EQ(worst(probed(1, 75), probed(1, 50)), "same");
  EXPECT_EQ(worst(repeated(1), probed(1.6, 75)), "slower");
  EXPECT_EQ(worst(probed(1, 0), probed(1.6, 75)), "slower");
}

TEST(Compare, CorrectsForTheNumberOfInstances) {
  Records others;
  for (int i = 0; i < 20; ++i) others = others + repeated(1, 5, std::to_string(i));
  EXPECT_EQ(worst(repeated(1) + others, repeated(2) + others), "cannot tell");
  EXPECT_EQ(worst(repeated(1, 6) + others, repeated(2, 6) + others), "slower");
}

TEST(Compare, TimeoutsAreBoundsNotTimes) {
  EXPECT_EQ(worst(repeated(9), all(Status::Timeout)), "cannot tell");
  const Records short_limit = all(Status::Timeout, with(repeated(1, 4), &Record::timeout_s, 1.0));
  EXPECT_EQ(worst(short_limit + repeated(0.9, 1), repeated(5)), "same");
  const Comparison mostly = judged(repeated(1), all(Status::Timeout) + repeated(9, 1));
  EXPECT_HAS(to_text(mostly), "> 10.00 s");
  EXPECT_EQ(mostly.outcome, Outcome::Fail);
  EXPECT_EQ(to_benchmark_list(mostly).find("time"), std::string::npos);
}

// Noise so heavy that the threshold is often passed, so that only the test prevents a failure.
TEST(Compare, NoiseRarelyFails) {
  std::mt19937 random(1);
  const auto noisy = [&] {
    Records runs;
    for (int i = 0; i < 10; ++i) runs = runs + repeated(1, 7, std::to_string(i));
    for (Record& run : runs) run.wall_s = std::exp(double(random() % 2000) / 1000);
    return runs;
  };
  int alarms = 0;
  for (int round = 0; round < 1000; ++round) {
    const Records before = noisy();
    alarms += judged(before, noisy()).outcome == Outcome::Fail;
  }
  EXPECT_LE(alarms, 50);
}

TEST(Compare, MarkdownKeepsNamesAsText) {
  const std::string text =
      to_markdown(judged(repeated(1, 1, "a|b\n<script>@all [x](y)"), repeated(1)));
  EXPECT_HAS(text, "| missing | a\\|b &lt;script\\>\\@all \\[x\\](y) | x |");
}

TEST(Compare, MarkdownFitsInAComment) {
  Records many;
  for (int i = 0; i < 200; ++i) many.push_back(sat_run(std::string(900, '<') + char(i), "x", 1));
  const std::string text = to_markdown(judged(many, {}));
  EXPECT_LT(text.size(), 65'536U);
  EXPECT_HAS(text, "of 200 changes");
}

TEST(RankTest, MatchesTheCountOfAllSplits) {
  constexpr unsigned sample_values = 9;
  std::vector<std::pair<int, double>> splits;  // Rank sum of `after`, and p-value.
  for (unsigned mask = 0; mask < 1U << sample_values; ++mask) {
    if (std::popcount(mask) != 4) continue;
    std::vector<double> sides[2];
    for (unsigned i = 0; i < sample_values; ++i) sides[mask >> i & 1].push_back(i);
    splits.emplace_back(std::accumulate(sides[1].begin(), sides[1].end(), 0.0),
                        rank_test(sides[0], sides[1]));
  }
  for (const auto& split : splits) {
    const auto as_high = std::count_if(splits.begin(), splits.end(),
                                       [&](auto other) { return other.first >= split.first; });
    EXPECT_NEAR(split.second, double(as_high) / double(splits.size()), 1e-12);
  }
}

TEST(RankTest, TheApproximationContinuesTheExactTest) {
  std::vector<double> before(50);
  std::vector<double> after(50);
  std::iota(before.begin(), before.end(), 0);
  std::iota(after.begin(), after.end(), 5.5);
  const double exact = rank_test(before, after);
  before.push_back(24.7);
  EXPECT_NEAR(rank_test(before, after), exact, 0.003);
  EXPECT_DOUBLE_EQ(rank_test({1, 1, 1}, {1, 1, 1}), 1);
}

TEST(RankTest, AdjustsByBenjaminiAndHochberg) {
  const std::vector<double> adjusted = adjust_p_values({0.5, 0.01, 0.04, 0.03});
  const std::vector<double> right = {0.5, 0.04, 0.16 / 3, 0.16 / 3};
  for (std::size_t i = 0; i < right.size(); ++i) EXPECT_DOUBLE_EQ(adjusted[i], right[i]);
}

}  // namespace
}  // namespace ltlrace::results
