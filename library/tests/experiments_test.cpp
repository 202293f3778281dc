// Suites, result files, and the tools for developers of solvers.
#include <algorithm>

#include "library/tests/fixture.h"

namespace ltlrace::test {
namespace {

using Experiments = Sandboxed;

Value cell(const v1::Run& run, const std::string& title) {
  const auto found = std::ranges::find(run.row, title, &Row::value_type::first);
  return found == run.row.end() ? "no such column" : found->second;
}

/// A model has `size` + 1 states.
std::string climb(std::size_t size) {
  return "x = 0 & G(wnext(x) = x + 1) & F(x = " + std::to_string(size) + ")";
}

/// For `climb(2)` alone. `step` is what it makes x rise by.
std::string climb_script(std::size_t k, std::size_t step) {
  std::string script;
  for (std::size_t i = 0; i <= k; ++i) {
    const std::string x = "|x@" + std::to_string(i) + "|";
    script += "(declare-const " + x + " Int) ; (check-sat) comes later\n";
    script += "(assert (= " + x + " " + std::to_string(i * step) + "))\n";
  }
  return script + "(assert (= |x@" + std::to_string(k) + "| 2))(check-sat)(get-model)\n";
}

TEST_F(Experiments, ASuiteMayNameTheCallersFamiliesAndEncodings) {
  const auto script = [](std::size_t step) {
    return [step](const std::string& path, std::size_t k) {
      EXPECT_THAT(contents(path), HasSubstr("F(x = 2)"));
      return climb_script(k, step);
    };
  };
  BenchOptions options = {
      .targets = {write("s.toml",
                        "configs = ['mine/z3', 'false/z3', 'blank/z3']\nfamilies.climb = 2")},
      .own_families = {{"climb", climb, Verdict::Sat}},
      .own_encodings = {{"mine", script(1)},
                        {"false", script(2)},
                        {"blank", [](const std::string&, std::size_t) { return ""; }}}};
  EXPECT_EQ(dry_run(options).runs.size(), 3U);
  const BenchReport report = bench(options);
  std::map<std::string, v1::Run> runs;
  for (const v1::Run& run : report.runs) runs[run.config] = run;
  EXPECT_EQ(runs["mine/z3"].status, "sat");
  EXPECT_EQ(cell(runs["mine/z3"], "length"), Value(3));
  EXPECT_EQ(cell(runs["mine/z3"], "expected"), Value("sat"));
  EXPECT_EQ(runs["false/z3"].status, "wrong");
  EXPECT_THAT(cell(runs["blank/z3"], "detail").str(), HasSubstr("its script is empty"));
  EXPECT_TRUE(report.wrong);

  options.own_families[0].name = "counter";
  EXPECT_ERROR(bench(options), "another name");
  EXPECT_ERROR(bench({.own_encodings = {{"unravel", script(1)}}}), "taken");
}

TEST_F(Experiments, WhatACallbackThrowsEndsTheSuite) {
  const auto fail = [](auto&&...) -> std::string { throw std::out_of_range("mine"); };
  EXPECT_THROW(bench({.families = {"f=1..3"}, .out = "f.csv", .own_families = {{"f", fail}}}),
               std::out_of_range);
  EXPECT_THROW(bench({.families = {"counter=1..3"},
                      .configs = {"e/z3"},
                      .out = "e.csv",
                      .own_encodings = {{"e", fail}}}),
               std::out_of_range);
  // No run is blamed for it.
  EXPECT_EQ(read_results("f.csv").size() + read_results("e.csv").size(), 0U);
}

TEST_F(Experiments, ACancelledSuiteResumes) {
  const Cancellation stop;
  BenchOptions options = {
      .families = {"f=1..2"}, .configs = {"unravel/z3"}, .out = "r.csv", .cores = 1};
  options.own_families = {
      {"f", [](std::size_t size) { return size == 1 ? "p" : "G(x > 3) & F(x < 2)"; }}};
  const auto cancel_second = [&](const Progress& progress) {
    EXPECT_EQ(progress.total, 2U);
    if (progress.done == 1) stop.cancel();
  };
  const BenchReport first = bench(options, {.cancellation = stop, .on_progress = cancel_second});
  EXPECT_TRUE(first.interrupted);
  EXPECT_EQ(first.rows, 1U);
  EXPECT_ERROR(bench(options), "--resume");
  Texts told;
  options.if_exists = IfExists::Resume;
  options.on_run = [&](const RunReport& run) { told.push_back(run.run.instance); };
  options.own_families[0].formula = [](std::size_t) { return "p"; };
  EXPECT_EQ(
      bench(options, {.on_note = [&](const std::string& line) { told.push_back(line); }}).rows, 2U);
  EXPECT_EQ(told, (Texts{"Resuming after 1 run.", "f-2"}));
}

TEST_F(Experiments, ResultsAreTypedReportedComparedAndMerged) {
  BenchOptions options = {.families = {"counter=1..2"}, .configs = {"unravel/z3", "doubling/z3"}};
  for (const std::string part : {"1", "2"}) {
    options.shard = part + "/2";
    options.out = part + ".csv";
    EXPECT_THAT(bench(options).table, HasSubstr("/z3"));
  }
  EXPECT_EQ(merge({"1.csv"}, "all.csv").missing, 2U);
  EXPECT_ERROR(merge({"1.csv", "2.csv"}, "all.csv"), "exists");
  EXPECT_EQ(merge({"1.csv", "2.csv"}, "all.csv", {true}).rows, 4U);
  const v1::Run run = read_results("all.csv").at(0);
  EXPECT_EQ(run.row.at(0).first, "instance");
  EXPECT_EQ(cell(run, "n"), Value(run.n.value()));
  EXPECT_EQ(cell(run, "wall_s"), Value(run.wall_s.value()));
  EXPECT_EQ(cell(run, "certified"), Value());

  report({"all.csv"}, "scores.md", {.table = "scores", .names = {"doubling/z3=Ours"}});
  EXPECT_THAT(contents("scores.md"), HasSubstr("| Ours |"));
  EXPECT_ERROR(report({"all.csv"}, "t.md", {.table = "score"}), "scores, families");
  const CompareOptions by_effort = {.thresholds = {.use_time = false}};
  EXPECT_EQ(compare("all.csv", "all.csv", by_effort).outcome, Comparison::Outcome::Pass);
  std::string lost = contents("all.csv");
  write("lost.csv", lost.replace(lost.find(",sat,sat,"), 4, ",unknown"));
  EXPECT_EQ(compare("all.csv", "lost.csv", by_effort).outcome, Comparison::Outcome::Fail);
  EXPECT_THAT(compare_configs("all.csv", "unravel/z3", {"json"}).text,
              HasSubstr("\"doubling/z3\""));
}

TEST_F(Experiments, ListsAndGeneratesWhatThereIs) {
  const std::vector<Row> rows = catalog("families");
  ASSERT_EQ(rows.size(), families().size());
  EXPECT_EQ(rows[0].at(0), Row::value_type("family", families()[0]));
  EXPECT_ERROR(catalog("solvers"), "configs");
  std::string seen;
  generate_instances(
      {"f=1,2"}, [&](const Instance& instance) { seen += instance.name + ": " + instance.text; },
      {write("s.toml", "[generators.f]\ntemplate = 'x > {n}'\nverdict = 'sat'"), true});
  EXPECT_EQ(seen, "f-1: # expect: sat\nx > 1\nf-2: # expect: sat\nx > 2\n");
}

TEST_F(Experiments, FindsAFrontier) {
  const auto hard_past_5 = [](std::size_t size) { return size <= 5 ? "p" : "G(x > 3) & F(x < 2)"; };
  write(
      "s.toml",
      "[solvers.s]\ncommand = ['sh', '-c', 'grep -q G $0 && echo UNKNOWN || echo SAT', '{file}']\n"
      "sat = '^SAT'\nunsat = '^UNSAT'\nunknown = '^UNKNOWN'");
  const BenchReport report = frontier({.targets = {"s.toml"},
                                       .families = {"f"},
                                       .configs = {"s"},
                                       .time_limit = 60s,
                                       .own_families = {{"f", hard_past_5}}},
                                      {.most = 100});
  std::uint64_t largest = 0;
  for (const v1::Run& run : report.runs)
    largest = std::max(largest, run.status == "sat" ? run.n.value() : 0);
  EXPECT_EQ(largest, 5U);
  EXPECT_ERROR(frontier({.families = {"counter"}}), "time limit");
}

TEST_F(Experiments, ReducesTunesAndTracks) {
  const std::string verdicts = "sat = '^SAT'\nunsat = '^UNSAT'\nunknown = '^UNKNOWN'\n";
  write("s.toml",
        "families.counter = '1..6'\n[solvers.s]\ncommand = ['sh', '-c', 'grep -q U $0 && exit 3; "
        "echo {says}', '{file}']\n"
        "parameters.says = ['UNKNOWN', 'SAT']\n" +
            verdicts);
  const Reduction small = reduce(Source("G(a U (b & c)) & F d"),
                                 {.config = "s:says=SAT", .out = "small", .suite = "s.toml"});
  EXPECT_EQ(small.text, "a U a\n");

  const TuneReport tuned = tune({.targets = {"s.toml"}, .configs = {"s"}, .out = "tuned.toml"}, {});
  EXPECT_EQ(tuned.members, Texts{"s:says=SAT"});
  EXPECT_ERROR(tune({.out = "t.toml", .shard = "1/2"}, {}), "no shard");

  write("t.toml",
        "configs = 's'\nfamilies.counter = 3\n[solvers.s]\ncommand = ['sh', '{checkout}/solver', "
        "'{file}']\n" +
            verdicts);
  // git's maintenance would outlive the commit, and be taken for a process that track left.
  ASSERT_EQ(std::system("git init -q . && git config maintenance.auto false && "
                        "for word in SAT UNSAT; do echo echo $word >solver && git add solver && "
                        "git -c user.name=t -c user.email=t@example.org commit -qm $word; done"),
            0);
  const TrackReport history =
      track({.targets = {"t.toml"}, .out = "h.csv", .repeat = 1}, {.commits = "HEAD~..HEAD"});
  EXPECT_EQ(history.changes.outcome, Comparison::Outcome::Fail);
  EXPECT_THAT(history.changes.text, HasSubstr("first bad commit"));
}

}  // namespace
}  // namespace ltlrace::test
