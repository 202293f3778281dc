// What bench and frontier measure and print.
#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

TEST_F(Bench, RecordsRealRunsAndClosesWithTable) {
  const Outcome outcome = shell(
      "ltlrace bench --family counter=3 --config unravel/cvc5 --config portfolio --label abc "
      "--memory 1G --out r.csv");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(contains(outcome.out, "PAR-2") && contains(outcome.out, "Races won in portfolio"));
  EXPECT_TRUE(contains(outcome.err, "[2/2] counter-3"));
  const Record race = rows().at(0);
  const Record single = rows().at(1);
  EXPECT_EQ(race.effort, std::nullopt);
  EXPECT_TRUE(contains(race.winner, "/"));
  EXPECT_EQ(single.status, Status::Sat);
  EXPECT_EQ(single.expected, Status::Sat);
  EXPECT_EQ(single.length, 4U);
  EXPECT_GT(single.effort, 0U);
  EXPECT_GT(single.cpu_s, 0.0);
  EXPECT_EQ(single.memory_limit_mb, 1024.0);
  EXPECT_EQ(single.cores, 1U);
  EXPECT_EQ(single.planned, 2U);
  EXPECT_GT(single.probe_us, 0.0);
  EXPECT_TRUE(single.version.ends_with("+abc") && single.solver_version.starts_with("cvc5 1."));
}

TEST_F(Bench, FoldersAreCheckedAgainstListsAndComments) {
  box_.write("d/expected.tsv",
             "file\tverdict\tsort\r\nin/a.txt\tSAT\tReal\r\nin/b.ltl\tUNSAT\t-\r\n");
  box_.write("d/in/a.txt", "0 < x & x < 1");
  box_.write("d/in/b.ltl", "p");
  box_.write("d/in/c.ltlfmt", "# expect: sat\np & !p");
  box_.write("d/in/README.md", "no formula");
  box_.write("d/in/.hidden/d.ltl", "no formula");
  EXPECT_EQ(shell("ltlrace bench ./d/in/ d/in/b.ltl --config unravel/cvc5 --out r.csv").status, 1);
  EXPECT_EQ(statuses(), "sat wrong wrong");
  EXPECT_EQ(rows().at(1).instance, "d/in/b.ltl");
  EXPECT_EQ(rows().at(1).detail, "unravel/cvc5 says sat, but the known verdict is unsat");
}

TEST_F(Bench, SuitesAndListsAreReadAsOtherProgramsSaveThem) {
  suite("echo SAT");
  box_.write("d/\u00E9.ltl", "p");
  for (const char* list :
       {"file\tverdict\r\u00E9.ltl\tUNSAT\r", "file\tverdict\ne\u0301.ltl\tUNSAT",
        "\"File\";\"Verdict\"\r\n\"\xE9.ltl\";\"unsat\"\r\n"}) {
    box_.write("d/expected.tsv", list);
    shell("rm r.csv; tr '\\n' '\\r' <s.toml >S.TOML; ltlrace bench S.TOML d --out r.csv");
    EXPECT_EQ(rows().at(0).detail, "fake says sat, but the known verdict is unsat") << list;
  }
}

TEST_F(Bench, BrokenFormulaIsRecordedAndTheRestGoOn) {
  box_.write("d/a.ltl", "p &");
  box_.write("d/b.ltl", "p");
  const Outcome outcome = shell("ltlrace bench d --out r.csv -q");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "d/a.ltl:1:")) << outcome.err;
  EXPECT_EQ(statuses(), "error sat");
}

TEST_F(Bench, BadRequestTouchesNoFile) {
  box_.write("r.csv", "precious");
  box_.write("f.ltl", "p");
  box_.write("absent.toml",
             "configs = 'a'\nsolvers.a = {command = ['./a', '{file}'], sat = 'S'}\n"
             "generators.g.command = ['./g', '{n}']");
  for (const auto& [words, message] : std::vector<std::pair<std::string, std::string>>{
           {"f.ltl", "already exists"},
           {"f.ltl --resume", "r.csv"},
           {"quik --overwrite", "did you mean 'quick'"},
           {"counter=5 --overwrite", "--family counter=5"},
           {"--overwrite", "nothing to run"},
           {"r.csv --overwrite", "one of the inputs"},
           {"f.ltl --config none --overwrite", "none"},
           {"absent.toml f.ltl --overwrite", "cannot run the solver 'a'"},
           {"absent.toml --config all --family g=1 --overwrite", "cannot run the generator 'g'"},
           {"f.ltl --overwrite --shard 3/2", "--shard"},
           {"f.ltl --overwrite --resume", "give one"}}) {
    const Outcome outcome = shell("ltlrace bench --out r.csv " + words);
    EXPECT_EQ(outcome.status, 2) << words;
    EXPECT_TRUE(contains(outcome.err, message)) << outcome.err;
    EXPECT_EQ(box_.read("r.csv"), "precious") << words;
  }
}

TEST_F(Bench, OutsideSolverGetsInferredSortAndAnyFileName) {
  suite("[[ $2 == Real ]] && grep -q 0.5 \"$1\" && echo SAT");
  box_.write("d/$(touch x) {sort}.ltl", "x = 0.5");
  EXPECT_EQ(shell("ltlrace bench s.toml d --out r.csv").status, 0);
  EXPECT_EQ(statuses(), "sat");
  EXPECT_EQ(rows().at(0).solver_version, "fake: 7.1");
  EXPECT_FALSE(box_.exists("x"));
}

TEST_F(Bench, DisagreementInRaceIsWrong) {
  suite(
      "if mkdir first; then echo UNSAT; touch said; sleep 200; else until [[ -e said ]]; do sleep "
      "0.01; done; echo SAT; fi");
  box_.write("f.ltl", "p");
  EXPECT_EQ(shell("ltlrace bench s.toml f.ltl --config fake+fake --out r.csv").status, 1);
  EXPECT_EQ(statuses(), "wrong");
}

TEST_F(Bench, RunsNeverShareCore) {
  suite(R"(core=$(grep Cpus_allowed_list /proc/self/status | cut -f 2)
    [[ $(nproc) == 1 ]] && mkdir "core$core" && sleep 0.05 && rmdir "core$core" && echo SAT)");
  EXPECT_EQ(shell("ltlrace bench s.toml --family counter=1..6 -j 1000 --out r.csv").status, 0);
  EXPECT_EQ(statuses(), "sat sat sat sat sat sat");
}

TEST_F(Bench, SweepStopsAfterRepeatedFailures) {
  suite("((n < 3)) || exec tail /dev/zero; echo SAT", "skip_after = 2\nmemory = '200M'");
  EXPECT_EQ(shell("ltlrace bench s.toml --family counter=1..6 --out r.csv").status, 0);
  EXPECT_EQ(statuses(), "sat sat memout memout skipped skipped");
  EXPECT_EQ(calls(), 4);
}

TEST_F(Bench, PagesThatForksShareCountOnce) {
  suite(
      "text=$(printf %030000000d 0); for i in 1 2 3 4 5 6 7 8 9; do (sleep 0.3; :) & done; wait; "
      "echo SAT",
      "families.counter = 1\nmemory = '200M'");
  shell("ltlrace bench s.toml --out r.csv");
  EXPECT_EQ(statuses(), "sat");
  EXPECT_GT(rows().at(0).peak_mb, 28.0);
}

TEST_F(Bench, FrontierNeverOverwritesItsSuite) {
  suite("echo SAT", "families.counter = 1");
  EXPECT_EQ(shell("ltlrace frontier s.toml -t 9 --max 2 --out s.toml --overwrite").status, 2);
  EXPECT_TRUE(contains(box_.read("s.toml"), "solvers.fake"));
}

TEST_F(Bench, ShowsEachWarningOfAFileOnce) {
  box_.write("a.ltl", "# expect: valid\np");
  const std::string err =
      shell("ltlrace bench a.ltl --config unravel/cvc5 --repeat 2 -q --out r.csv").err;
  EXPECT_TRUE(contains(err, "gives no verdict"));
  EXPECT_EQ(err.find("gives no verdict"), err.rfind("gives no verdict"));
}

TEST_F(Bench, SoftLimitOnDescriptorsIsRaisedAndHardOneIsNamed) {
  suite("until (($(wc -l <calls) >= 6)); do sleep 0.05; done; echo SAT", "families.counter = 1");
  const std::string command =
      "; ltlrace bench s.toml -j 1 --config fake+fake+fake+fake+fake+fake --out r.csv";
  for (const std::string limit : {"12", "13", "14", "22", "23", "24"}) {
    const Outcome refused = shell(("rm -f calls; ulimit -n " + limit).append(command));
    EXPECT_EQ(refused.status, 3);
    EXPECT_TRUE(contains(refused.err, "Raise `ulimit -n`")) << refused.err;
  }
  EXPECT_EQ(shell("ulimit -Sn 22" + command).status, 0);
  EXPECT_EQ(statuses(), "sat");
}

TEST_F(Bench, PortfolioGivesEveryVerdictOfTheCases) {
  const Outcome outcome =
      shell("tail -qn +2 '" + source_dir() + R"sh('/engine/tests/cases/{core,past}.tsv |
    awk -F '\t' 'BEGIN { print "file,verdict,sort" } { print $4 >NR; print NR "," $1 "," $3 }' >expected.tsv
    ltlrace bench . -q --out r.csv)sh");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_GE(rows().size(), 65U);
  for (const Record& row : rows()) EXPECT_EQ(row.status, row.expected) << row.instance;
}

TEST_F(Bench, TerminalGetsBar) {
  suite("echo SAT", "families.counter = '1..2'");
  const Outcome outcome =
      shell("TERM=xterm script -qec 'ltlrace bench s.toml --out r.csv' /dev/null");
  EXPECT_TRUE(contains(outcome.out, "[##########..........] 1/2")) << outcome.out;
}

TEST_F(Bench, FrontierFindsLargestSizeAndResumes) {
  suite("((n <= 37)) || exec tail /dev/zero; echo SAT", "memory = '200M'");
  const std::string command = "ltlrace frontier s.toml --family counter -t 60 --out r.csv";
  EXPECT_TRUE(contains(shell(command + " --max 16").out, ">=16\n"));
  EXPECT_TRUE(contains(shell(command + " --resume").out, " 37\n"));
  EXPECT_EQ(calls(), 12);
  EXPECT_EQ(rows().size(), 12U);
}

TEST_F(Bench, ListNamesWhatCanBeAskedFor) {
  EXPECT_TRUE(contains(box_.run({"list", "families"}).out, "\nrecursion "));
  EXPECT_TRUE(contains(box_.run({"list", "configs"}).out, "\ndoubling/cvc5 "));
  EXPECT_TRUE(contains(box_.run({"list", "suites"}).out, "\nencodings "));
  EXPECT_EQ(box_.run({"list", "things"}).status, 2);
}

}  // namespace
}  // namespace ltlrace::test
