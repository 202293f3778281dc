// Scoring and merging result files.
#include "results/file/merge.h"

#include <gtest/gtest.h>

#include "results/analysis/score.h"
#include "results/file/columns.h"
#include "results/file/writer.h"
#include "results/tests/files.h"

#define EXPECT_HAS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

namespace ltlrace::results {
namespace {

using test::sat_run;
using test::with_status;
using Records = std::vector<Record>;

TEST(Scores, UnsolvedAndWrongRunsCostTwiceTheLimit) {
  Record wrong = sat_run("c", "race", 1);
  wrong.expected = Status::Unsat;
  Record won = sat_run("a", "race", 2);
  won.winner = "member";
  Scoreboard board;
  for (const Record& run : {won, with_status(sat_run("b", "race", 1), Status::Timeout), wrong}) {
    board.add(run);
  }
  EXPECT_EQ(board.scores().at(0).solved, 1U);
  EXPECT_DOUBLE_EQ(board.scores().at(0).par2(), 14);
  EXPECT_HAS(board.table(), "WRONG");
  EXPECT_HAS(board.table(), "Races won in race: member 1");
}

ResultFile shard(const std::string& path, Records runs, std::uint64_t planned) {
  for (Record& run : runs) run.planned = planned;
  return {path, {}, runs};
}

Records records_of(const Merged& merged) {
  Records records;
  merged.for_each_record([&](Record&& record) { records.push_back(std::move(record)); });
  return records;
}

TEST(Merge, NamesGapsAndDuplicates) {
  const Merged merged = merge({shard("1.csv", {sat_run("a", "x", 1), sat_run("b", "y", 1)}, 4),
                               shard("2.csv", {sat_run("a", "x", 2), sat_run("a", "y", 1)}, 4)});
  EXPECT_EQ(merged.size(), 3U);
  EXPECT_EQ(records_of(merged)[0].wall_s, 1);
  EXPECT_EQ(merged.missing, 1U);
  EXPECT_EQ(merged.gaps.lines, std::vector<std::string>{"b on x, repetition 1"});
  EXPECT_HAS(describe(merged), "a on x, repetition 1: in 1.csv and 2.csv; kept the first");
}

TEST(Merge, CountsALostShardThatHeldAWholeInstance) {
  EXPECT_EQ(merge({shard("1.csv", {sat_run("a", "x", 1)}, 2)}).missing, 1U);
}

TEST(Merge, AnotherExperimentDoesNotFillAGap) {
  Record other = sat_run("b", "x", 1);
  other.version = "0.2.0";
  EXPECT_EQ(merge({shard("1.csv", {sat_run("a", "x", 1)}, 2), shard("2.csv", {other}, 2)}).missing,
            2U);
}

TEST(Merge, PrefersARunToItsSkippedCopy) {
  const Record run = sat_run("a", "x", 1);
  Record skipped = with_status(run, Status::Skipped);
  skipped.digest.clear();
  const Merged merged = merge({shard("1.csv", {skipped}, 1), shard("2.csv", {run}, 1)});
  ASSERT_EQ(merged.size(), 1U);
  EXPECT_EQ(records_of(merged)[0].status, Status::Sat);
}

TEST(Merge, NeverHidesAContradiction) {
  const Record run = sat_run("a", "x", 1);
  const Merged merged =
      merge({shard("1.csv", {run}, 1), shard("2.csv", {with_status(run, Status::Unsat)}, 1)});
  EXPECT_EQ(merged.size(), 2U);
  EXPECT_HAS(describe(merged), "2 WRONG verdicts");
}

TEST(Merge, KeepsBothRowsOfARunWithAnotherSetUp) {
  const Record run = sat_run("a", "x", 1);
  for (const char* column : {"digest", "version", "solver_version", "setup", "timeout_s",
                             "memory_limit_mb", "cores", "host", "cpu"}) {
    Record other = run;
    parse_cell("7", *find_column(column), other);
    const Merged merged = merge({shard("1.csv", {run}, 1), shard("2.csv", {other, other}, 1)});
    EXPECT_EQ(merged.size(), 2U) << column;
    EXPECT_EQ(merged.duplicates.count, 1U) << column;
    EXPECT_HAS(describe(merged),
               std::string("1 run that was measured again with another ") + column);
  }
}

TEST(Merge, KeepsEveryCellOfOldAndNewFiles) {
  const ResultFile old = read_text(old_file("bench.csv"));
  const Merged merged = merge({old, read_text(to_csv({measured_run()}, {"conflicts"}))});
  Records runs = old.records;
  runs.push_back(measured_run());
  EXPECT_TRUE(read_text(to_csv(records_of(merged), merged.added_columns)).records == runs);
}

TEST(Scores, WarnOfPoolingDifferentSetUps) {
  Scoreboard board;
  Record run = sat_run("a", "x", 1);
  board.add(run);
  EXPECT_EQ(board.table().find("Warning"), std::string::npos);
  run.setup = "x:seed=2";
  board.add(run);
  EXPECT_HAS(board.table(), "the runs of x differ in setup: (none) and x:seed=2");
}

TEST(Merge, WarnsWhereTheSetUpsDiffer) {
  Record other = sat_run("b", "x", 1);
  other.cpu = "faster";
  const Merged merged = merge({shard("1.csv", {sat_run("a", "x", 1), other}, 2)});
  EXPECT_HAS(describe(merged), "differ in cpu: cpu and faster");
}

TEST(Merge, KeepsAwkwardNamesInTheOrderOfTheFiles) {
  Records runs;
  for (const std::string& name : test::awkward_names()) {
    Record& run = runs.emplace_back(sat_run(name, name, 1, 300));
    run.detail = name + std::string(200, 'x');
    run.added = {{"note", name}};
  }
  EXPECT_TRUE(records_of(merge({{"1.csv", {}, runs}, {"2.csv", {}, runs}})) == runs);
}

}  // namespace
}  // namespace ltlrace::results
