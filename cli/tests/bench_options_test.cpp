// How bench chooses and reads its instances, and what it shows of its runs.
#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

TEST_F(Bench, PatternsOfASuiteAreRelativeToIt) {
  for (const char* name :
       {"a.ltl", "x/b.ltl", "x/y/c.ltl", "x/y/d.txt", "x/.old/e.ltl", "[z].txt"}) {
    box_.write(std::string("suite[1]/set/") + name, "p");
  }
  box_.write("suite[1]/s.toml", "files = ['set/**/[bc].ltl', 'set/*/*/?.txt', 'set/[z].txt']");
  EXPECT_EQ(shell("ltlrace bench 'suite[1]/s.toml' --dry-run | cut -d , -f 1").out,
            "set/x/b.ltl\nset/x/y/c.ltl\nset/x/y/d.txt\nset/[z].txt\n");
}

TEST_F(Bench, ListThatChecksNothingGetsAWarning) {
  box_.write("d/a.ltl", "p");
  for (const auto& [list, warning] : std::vector<std::pair<std::string, std::string>>{
           {"", "expected.tsv lists no verdict"},
           {"file\tverdict\n", "expected.tsv lists no verdict"},
           {"file\tverdict\nd/a.ltl\tSAT\n", "1 file that cannot be found from its folder"}}) {
    box_.write("d/expected.tsv", list);
    EXPECT_TRUE(contains(shell("ltlrace bench d --dry-run").err, warning)) << list;
  }
  box_.write("d/expected.tsv", "file\tverdict\na.ltl\tSAT\n");
  EXPECT_FALSE(contains(shell("ltlrace bench d --dry-run").err, "warning"));
}

TEST_F(Bench, DryRunListsWhatIsLeftAndTouchesNothing) {
  suite("echo SAT", "families.counter = '1..3'\nmemory = '1G'");
  const Outcome all = shell("ltlrace bench s.toml -j 1 --dry-run --logs logs --out r.csv");
  EXPECT_TRUE(all.out.starts_with("counter-1, fake (60 s, 1024 MB, 1 core): bash fake.sh '{file}'"))
      << all.out;
  EXPECT_TRUE(contains(all.err, "3 runs would be made"));
  EXPECT_FALSE(box_.exists("calls") || box_.exists("r.csv") || box_.exists("logs"));
  shell("ltlrace bench s.toml --filter '*-[13]' --out r.csv");
  const std::string before = box_.read("r.csv");
  EXPECT_EQ(shell("ltlrace bench s.toml --dry-run --resume --out r.csv | cut -d , -f 1").out,
            "counter-2\n");
  shell("ltlrace bench s.toml --dry-run --overwrite --out r.csv");
  EXPECT_EQ(box_.read("r.csv"), before);
}

TEST_F(Bench, FilterKeepsInstancesByNameFileOrFamily) {
  box_.write("d/a.ltl", "p");
  box_.write("d/b.ltl", "p");
  const std::string command = "ltlrace bench d --family sum=1,2 --family counter=9..11 --dry-run ";
  EXPECT_EQ(
      shell(command + "--filter sum --filter 'counter-1?' --filter 'b.*' | cut -d , -f 1").out,
      "sum-1\nsum-2\ncounter-10\ncounter-11\nd/b.ltl\n");
  const Outcome none = shell(command + "--filter nothing");
  EXPECT_EQ(none.status, 2);
  EXPECT_TRUE(contains(none.err, "no instance matches"));
}

TEST_F(Bench, LogsHoldEachRunsOutputUnderAPlainName) {
  suite("echo out; printf err >&2; echo SAT");
  const std::string deep = "../work/" + std::string(200, 'a') + "/" + std::string(200, 'b');
  box_.write("-a b.ltl", "p");
  box_.write(deep + "/1.ltl", "p");
  box_.write(deep + "c/1.ltl", "p");
  EXPECT_EQ(shell("ltlrace bench s.toml './-a b.ltl' '../work/a*' --config fake --config "
                  "unravel/cvc5 --logs logs --out r.csv")
                .status,
            0);
  EXPECT_EQ(shell("ls -A logs | wc -l").out, "6\n");
  const std::string log = box_.read("logs/%2Da%20b.ltl@fake@1.log");
  EXPECT_TRUE(
      log.ends_with("$ bash fake.sh './-a b.ltl' Int\n--- stdout\nout\nSAT\n--- stderr\nerr"))
      << log;
  EXPECT_TRUE(contains(box_.read("logs/%2Da%20b.ltl@unravel~cvc5@1.log"), "exit status 0"));
  EXPECT_EQ(
      shell("ltlrace bench s.toml --family counter=1 --logs r.csv --out r.csv --overwrite").status,
      2);
  EXPECT_EQ(rows().size(), 6U);
}

TEST_F(Bench, CpuTimeIsALimitOfItsOwn) {
  suite("((n == 1)) || while :; do :; done; sleep 0.5; echo SAT", "families.counter = '1..2'");
  EXPECT_EQ(shell("ltlrace bench s.toml --cpu-time 0.3 --out r.csv").status, 0);
  EXPECT_EQ(statuses(), "sat timeout");
  EXPECT_TRUE(contains(rows().at(1).detail, "CPU time") &&
              rows().at(1).setup.ends_with("cpu_time=0.3"));
}

TEST_F(Bench, FlexibleFunctionsMakeAnotherInstance) {
  box_.write("f.ltl", "f(0) = 1 & X(f(0) = 2)");
  box_.write("s.toml", "flexible = true\nfiles = 'f.ltl'");
  EXPECT_EQ(shell(R"(run() { ltlrace bench --config unravel/cvc5 "$@"; }
    run f.ltl --out 1.csv && run f.ltl --flexible --out 2.csv && run s.toml --out 3.csv &&
    ltlrace merge 1.csv 2.csv 3.csv --out r.csv)")
                .status,
            0);
  EXPECT_EQ(statuses(), "unsat sat");
  shell("ltlrace bench --family sum=1 --family hiring=1 --flexible -t 0.1 --out r.csv --overwrite");
  EXPECT_EQ(rows().at(0).expected, std::nullopt);
  EXPECT_EQ(rows().at(1).expected, Status::Unsat);
}

TEST_F(Bench, FormatAndPropertyApplyToFiles) {
  box_.write("d/f.ltl", "X false");
  box_.write("d/expected.tsv", "file\tverdict\nf.ltl\tSAT");
  box_.write("s.toml", "from = 'spot'\nfiles = 'd'\nconfigs = 'unravel/cvc5'");
  shell("ltlrace bench s.toml --out r.csv");
  EXPECT_EQ(statuses(), "sat");
  EXPECT_EQ(shell("ltlrace bench s.toml --property 'X True' --out r.csv --overwrite").status, 0);
  EXPECT_EQ(statuses(), "unsat");
}

}  // namespace
}  // namespace ltlrace::test
