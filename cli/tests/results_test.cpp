// merge, compare and report, as a user runs them. Reports are opened in headless Chromium, where
// the functions of report_checks.js look at the page and click on it.
#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "cli/tests/program.h"
#include "results/file/writer.h"
#include "results/tests/runs.h"
#include "tests/paths.h"

#define EXPECT_HAS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

namespace ltlrace::test {
namespace {

using results::Record;
using results::Status;
using Records = std::vector<Record>;

class ResultCommands : public testing::Test {
 protected:
  void save(const std::string& name, const Records& runs) const {
    folder.write(name, results::to_csv(runs));
  }

  /// Reports on the files, and runs a function of report_checks.js on the page.
  std::string in_browser(std::vector<std::string> files, const std::string& check) const {
    files.insert(files.begin(), {"report", "--out", "page.html"});
    EXPECT_EQ(folder.run(files).status, 0);
    std::ostringstream page;
    page << folder.read("page.html") << "<script>"
         << std::ifstream(source_dir() + "/cli/tests/report_checks.js").rdbuf() << "check(" << check
         << ");</script>";
    folder.write("checked.html", page.str());
    const Outcome outcome = folder.execute(browser("file://" + folder.path("checked.html")));
    const auto start = outcome.out.find("<body>");
    if (start == std::string::npos) return outcome.err;
    return outcome.out.substr(start + 6,
                              std::min<std::size_t>(outcome.out.find("</body>") - start - 6, 2000));
  }

  std::vector<std::string> browser(const std::string& url) const {
    std::vector<std::string> words = {"chromium",
                                      "--headless",
                                      "--disable-gpu",
                                      "--disable-quic",
                                      "--no-first-run",
                                      "--disable-background-networking",
                                      "--disable-component-update",
                                      "--disable-sync",
                                      "--user-data-dir=" + folder.path("profile"),
                                      "--window-size=1280,900",
                                      "--dump-dom",
                                      url};
    if (geteuid() == 0) words.emplace_back("--no-sandbox");  // As root it starts no other way.
    return words;
  }

  Sandbox folder;
};

Record planned(Record run, std::uint64_t count) {
  run.planned = count;
  return run;
}

TEST_F(ResultCommands, MergeFailsOnGapsButStillWrites) {
  save("1.csv", {planned(sat_run("a", "x", 1), 2)});
  save("2.csv", {planned(sat_run("b", "x", 1), 2)});
  const Outcome part = folder.run({"merge", "1.csv", "--out", "all.csv"});
  EXPECT_EQ(part.status, 1);
  EXPECT_HAS(part.err, "1 planned run missing");
  EXPECT_EQ(folder.run({"merge", "1.csv", "--allow-gaps", "--out", "part.csv"}).status, 0);
  EXPECT_EQ(folder.run({"merge", "2.csv", "--out", "all.csv"}).status, 2);
  EXPECT_EQ(folder.read("all.csv"), folder.read("1.csv"));
  EXPECT_EQ(folder.run({"merge", "all.csv", "2.csv", "--out", "all.csv", "--overwrite"}).status, 0);
  EXPECT_EQ(folder.read("all.csv"),
            results::to_csv({planned(sat_run("a", "x", 1), 2), planned(sat_run("b", "x", 1), 2)}));
}

TEST_F(ResultCommands, CompareTellsItsOutcomeByItsStatus) {
  Record costlier = sat_run("a", "x", 1);
  costlier.effort = 1200;
  save("old.csv", {sat_run("a", "x", 1)});
  save("costlier.csv", {costlier});
  save("slower.csv", {sat_run("a", "x", 3)});
  EXPECT_EQ(folder.run({"compare", "old.csv", "old.csv"}).status, 0);
  EXPECT_EQ(folder.run({"compare", "old.csv", "costlier.csv"}).status, 1);
  EXPECT_EQ(folder.run({"compare", "old.csv", "costlier.csv", "--effort-threshold=30%"}).status, 0);
  EXPECT_EQ(folder.run({"compare", "old.csv", "slower.csv"}).status, 0);
  EXPECT_EQ(folder.run({"compare", "old.csv", "slower.csv", "--strict"}).status, 1);
  EXPECT_EQ(folder.run({"compare", "old.csv", "absent.csv"}).status, 2);
  EXPECT_HAS(folder.run({"compare", "old.csv", "costlier.csv", "-o", "markdown"}).out,
             "| more effort | a | x | effort +20.0% | 1.00 s | 1.00 s | 1000 | 1200 |");
  const std::string to_jq = "ltlrace compare old.csv costlier.csv -o ";
  EXPECT_EQ(folder.shell(to_jq + "json | jq -c '[.outcome, .cases[0].new.effort]'").out,
            "[\"fail\",1200]\n");
  EXPECT_EQ(folder.shell(to_jq + "benchmark | jq -c '.[1]'").out,
            "{\"name\":\"a x effort\",\"unit\":\"steps\",\"value\":1200}\n");
}

TEST_F(ResultCommands, ReportReplacesOnlyReports) {
  save("runs.csv", {sat_run("a", "x", 1)});
  save("none.csv", {});
  folder.write("notes.html", "mine");
  EXPECT_EQ(folder.run({"report", "runs.csv", "--out", "runs.csv", "--overwrite"}).status, 2);
  EXPECT_EQ(folder.run({"report", "runs.csv", "--out", "notes.html"}).status, 2);
  EXPECT_EQ(folder.read("notes.html"), "mine");
  EXPECT_HAS(folder.run({"report", "none.csv", "--out", "page.html"}).err, "no runs");
  EXPECT_FALSE(folder.exists("page.html"));
  for (int time = 0; time < 2; ++time) {
    EXPECT_EQ(folder.run({"report", "runs.csv", "--out", "page.html"}).status, 0);
  }
}

Record sized(const std::string& family, std::uint64_t n, const std::string& config, double seconds,
             std::uint64_t repetition = 1) {
  Record run = sat_run(family + '-' + std::to_string(n), config, seconds, repetition);
  run.family = family;
  run.n = n;
  if (config == "portfolio") run.winner = n == 1 ? "a/z3" : "b/z3";
  return seconds > 10 ? with_status(run, Status::Timeout) : run;
}

TEST_F(ResultCommands, ReportShowsTheRightNumbersAndSavesFigures) {
  Records runs = {
      sized("f", 1, "a/z3", 1),      sized("f", 2, "a/z3", 4),      sized("f", 4, "a/z3", 99),
      sized("f", 1, "b/z3", 2),      sized("f", 2, "b/z3", 2),      sized("f", 4, "b/z3", 6),
      sized("f", 1, "portfolio", 2), sized("f", 2, "portfolio", 3), sized("f", 4, "portfolio", 7)};
  save("new.csv", runs);
  for (Record& run : runs) {
    run.version = "0.0.9";
    run.started = "2024-01-01T00:00:00Z";
    if (run.effort) run.effort = 4000;
  }
  save("old.csv", runs);
  EXPECT_EQ(in_browser({"new.csv", "old.csv"}, "numbers"), "passed");
}

TEST_F(ResultCommands, CompareFailsOnMemoryOnlyWhenAsked) {
  Record larger = sat_run("a", "x", 1);
  larger.peak_mb = 61;
  save("old.csv", {sat_run("a", "x", 1)});
  save("new.csv", {larger});
  EXPECT_EQ(folder.run({"compare", "old.csv", "new.csv"}).status, 0);
  const Outcome asked = folder.run({"compare", "old.csv", "new.csv", "--memory-threshold", "50"});
  EXPECT_EQ(asked.status, 1);
  EXPECT_HAS(asked.out, "memory +100.0%");
}

// A configuration, and a variant of it with two seeds.
Records variant_runs() {
  Records runs;
  const std::vector<std::pair<std::string, std::vector<double>>> times = {
      {"a/z3", {1, 1, 1, 99, 2}},
      {"a/z3:passes=none,seed=1", {2, 4, 8, 5, 99}},
      {"a/z3:passes=none,seed=2", {4, 4, 2, 99, 99}}};
  for (const auto& [config, seconds] : times) {
    for (std::size_t i = 0; i < seconds.size(); ++i) {
      Record& run = runs.emplace_back(sized("f", i + 1, config, seconds[i]));
      if (config != "a/z3") run.setup = config;
      if (!solved(run.status)) continue;
      run.encode_s = seconds[i] / 4;
      run.solver_s = seconds[i] / 2;
      run.check_s = 0;
      run.terms = config == "a/z3" ? 100 : 200 + 10 * i;
      run.added = {{"<i>conflicts", std::to_string(i + 7)}};
    }
  }
  return runs;
}

TEST_F(ResultCommands, CompareSetsConfigurationsAgainstABaseline) {
  Records runs = variant_runs();
  save("runs.csv", runs);
  EXPECT_EQ(folder
                .shell("ltlrace compare runs.csv --baseline a/z3 -o json | jq -c "
                       "'.configs[0] | [.gained, .lost, (.ratios.wall_s.value | round)]'")
                .out,
            "[[\"f-4\"],[\"f-5\"],4]\n");
  EXPECT_HAS(folder.run({"compare", "runs.csv"}).err, "--baseline");
  for (const char* extra : {"runs.csv", "--strict", "--output=benchmark"}) {
    EXPECT_EQ(folder.run({"compare", "runs.csv", extra, "--baseline", "a/z3"}).status, 2) << extra;
  }
  runs.front().status = Status::Unsat;
  save("disputed.csv", runs);
  EXPECT_EQ(folder.run({"compare", "disputed.csv", "--baseline", "a/z3"}).status, 1);
}

TEST_F(ResultCommands, ReportAgreesWithCompareAndShowsPhasesAndSeeds) {
  folder.write("runs.csv", results::to_csv(variant_runs(), {"<i>conflicts"}));
  const std::string json = folder.run({"compare", "runs.csv", "--baseline=a/z3", "-o", "json"}).out;
  EXPECT_EQ(in_browser({"runs.csv"}, "() => variants(" + json + ")"), "passed");
  EXPECT_EQ(folder.run({"report", "runs.csv", "--baseline=a/z4", "--out", "page.html"}).status, 2);
}

TEST_F(ResultCommands, ReportRanksARaceBesideOutsideSolversAndTellsProgramsApart) {
  Records runs = {sized("f", 1, "portfolio", 0.5), sized("f", 1, "a/z3", 1),
                  sized("f", 1, "b/z3", 2)};
  for (const char* version : {"peer 1", "peer 2"}) {
    Record& run = runs.emplace_back(sized("f", 1, "peer", 3));
    run.effort.reset();
    run.solver_version = version;
  }
  save("runs.csv", runs);
  EXPECT_EQ(in_browser({"runs.csv", "--baseline", "b/z3"}, "peers"), "passed");
}

TEST_F(ResultCommands, ReportOpensAFileOfTheFirstReleaseBesideANewOne) {
  Records runs = variant_runs();
  for (Record& run : runs) run.version = "0.2.0";
  save("new.csv", runs);
  EXPECT_EQ(
      in_browser({source_dir() + "/results/tests/release-0.1/bench.csv", "new.csv"}, "releases"),
      "passed");
}

TEST_F(ResultCommands, ReportPutsWrongVerdictsFirstAndKeepsNamesAsText) {
  Records runs = {with_status(sat_run("liar", "x", 1), Status::Wrong), sat_run("disputed", "x", 1),
                  with_status(sat_run("disputed", "y", 1), Status::Unsat)};
  for (const std::string& name : awkward_names()) {
    for (const std::uint64_t n : {1U, 2U}) runs.push_back(sized(name, n, name, 1));
  }
  save("runs.csv", runs);
  EXPECT_EQ(in_browser({"runs.csv", "--title", "<b>A & B</b>"}, "awkwardNames"), "passed");
}

TEST_F(ResultCommands, ReportHandlesFiftyThousandRuns) {
  Records runs;
  for (std::uint64_t i = 0; i < 50'000; ++i) {
    const std::uint64_t n = 1 + i / 50;
    const std::string config = {char('a' + i % 10), '/', 'z'};
    runs.push_back(sized({char('p' + i / 10 % 5)}, n, config, double(n * (1 + i % 10)) / 500));
  }
  save("runs.csv", runs);
  EXPECT_EQ(in_browser({"runs.csv"}, "manyRuns"), "passed");
}

TEST_F(ResultCommands, CrashesAndFaultsRaiseTheAlarm) {
  Record faulty = sat_run("c", "x", 1);
  faulty.length = 3;
  faulty.detail = "propagate/z3 dropped out: internal fault: the witness of propagate/z3 is wrong";
  save("faulty.csv", {faulty, sat_run("c", "y", 1)});
  EXPECT_EQ(folder.run({"compare", "faulty.csv", "faulty.csv"}).status, 1);
  EXPECT_EQ(folder.run({"compare", "faulty.csv", "--baseline", "y"}).status, 1);
  EXPECT_EQ(folder.run({"merge", "faulty.csv", "--out", "merged.csv"}).status, 1);
  save("runs.csv", {with_status(sat_run("a", "x", 1), Status::Error),
                    with_status(sat_run("b", "x", 1), Status::Error), faulty,
                    with_status(sat_run("c", "liar", 1), Status::Unsat)});
  EXPECT_HAS(folder.run({"report", "runs.csv", "--out", "page.html"}).err, "2 CRASHED runs");
  EXPECT_EQ(in_browser({"runs.csv"}, "crashes"), "passed");
}

TEST_F(ResultCommands, BaselineIsFoundWithItsOptionsInAnyOrder) {
  save("runs.csv", variant_runs());
  const Outcome outcome = folder.run({"compare", "runs.csv", "--baseline=a/z3:seed=2,passes=none"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST_F(ResultCommands, HugeFilesAreRefusedAtOnce) {
  save("huge.csv", {sat_run("a", "x", 1)});
  for (const std::string command : {"report huge.csv --out a.html", "compare huge.csv huge.csv",
                                    "merge huge.csv --out a.csv"}) {
    const Outcome outcome = folder.shell("truncate -s 3G huge.csv; ltlrace " + command);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_HAS(outcome.err, "huge.csv: the results are too large: the limit is 1024 MB");
  }
}

}  // namespace
}  // namespace ltlrace::test
