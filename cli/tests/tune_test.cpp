#include <set>

#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

/// The candidates differ in what they solve, so that no test rests on their times.
class Tune : public Bench {
 protected:
  void SetUp() override {
    box_.write("in/fake.sh", R"(#!/bin/bash
      n=$(grep -o '[0-9]*' "$2" | tail -n 1); echo $1 $n >>calls
      case $1 in
        odd) ((n % 2 == 1)) ;; even) ((n % 2 == 0)) ;; fourth) ((n % 4 == 1)) ;;
        never) false ;; liar) echo UNSAT; exit ;; hangs) exec sleep 200 ;;
      esac && echo SAT || echo UNKNOWN)");
    box_.write("in/s.toml", R"(families.counter = '1..18'
      timeout = 30
      [solvers.s]
      command = ['./fake.sh', '{kind}', '{file}']
      parameters.kind = ['never', 'fourth', 'odd', 'even', 'liar', 'hangs']
      sat = '^SAT'
      unsat = '^UNSAT'
      unknown = '^UNKNOWN')");
    shell("chmod +x in/fake.sh");
  }

  static std::string command(const std::vector<std::string>& kinds, const std::string& flags) {
    std::string line = "ltlrace tune in/s.toml --out out/t.toml --budget 10min " + flags;
    for (const std::string& kind : kinds) line += " --config s:kind=" + kind;
    return line;
  }

  std::set<std::string> instances_run_by(const std::string& config) const {
    std::set<std::string> instances;
    for (const Record& row : rows("out/t.toml.csv")) {
      if (row.config == config) instances.insert(row.instance);
    }
    return instances;
  }
};

TEST_F(Tune, ChoosesMembersThatCompleteEachOtherAndTestsThemApart) {
  const std::string line = command({"never", "fourth", "odd", "even"}, "--members 2");
  const Outcome outcome = shell(line);
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::string tuned = box_.read("out/t.toml");
  EXPECT_TRUE(contains(tuned, "[portfolios.tuned]") && contains(tuned, "\"s:kind=even\"")) << tuned;
  EXPECT_TRUE(contains(tuned, "\"s:kind=odd\"") && !contains(tuned, "never")) << tuned;
  EXPECT_TRUE(contains(outcome.out, "On 6 of 6 held-out instances")) << outcome.out;
  EXPECT_LT(instances_run_by("s:kind=never").size(), 12U);
  std::set<std::string> all = instances_run_by("s:kind=even");
  EXPECT_EQ(all.size(), 12U);
  EXPECT_EQ(instances_run_by("tuned"), instances_run_by("portfolio"));
  all.merge(instances_run_by("tuned"));
  EXPECT_EQ(all.size(), 18U);

  const std::ptrdiff_t before = calls();
  EXPECT_EQ(shell(line).out, outcome.out);
  EXPECT_EQ(calls(), before);

  EXPECT_EQ(
      shell("cd out; ltlrace bench t.toml --config tuned --filter '*-[12]' --out ../r.csv").status,
      0);
  EXPECT_EQ(statuses(), "sat sat");
}

TEST_F(Tune, RulesOutAWrongCandidate) {
  const Outcome outcome = shell(command({"liar", "odd"}, "--members 1 --filter '*-[135]'"));
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  EXPECT_TRUE(contains(outcome.out, "Ruled out: s:kind=liar is WRONG")) << outcome.out;
  EXPECT_FALSE(contains(box_.read("out/t.toml"), "liar"));
}

TEST_F(Tune, CapsTheRunsOfACandidateThatHangs) {
  ASSERT_EQ(shell(command({"hangs", "odd"}, "--members 1 -t 16 --filter '*-[13]'")).status, 0);
  for (const Record& row : rows("out/t.toml.csv")) {
    if (row.config != "s:kind=hangs") continue;
    EXPECT_LT(row.timeout_s, 16);
  }
  EXPECT_EQ(instances_run_by("s:kind=hangs").size(), 1U);
}

TEST_F(Tune, TriesTheOptionsOfOurOwnStrategies) {
  const Outcome outcome = shell(
      "ltlrace tune in/s.toml --config unravel/cvc5 --filter '*-[12]' --members 1 --out "
      "out/t.toml");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  // Which variants are reached depends on the times, but each option is tried in one of them.
  EXPECT_TRUE(contains(box_.read("out/t.toml.csv"), "solving=fresh"));
}

TEST_F(Tune, KeepsItsRunsWhenInterrupted) {
  const Outcome outcome = shell("start_marked " + command({"never", "hangs"}, "--members 1 -j 1") +
                                R"(; parent=$!
      await has_marked '^sleep 200'; kill -INT $parent
      wait $parent; status=$?; await none_marked && exit $status)");
  EXPECT_EQ(outcome.status, 130) << outcome.err;
  EXPECT_EQ(instances_run_by("s:kind=never").size(), 1U);
  EXPECT_FALSE(box_.exists("out/t.toml"));
}

TEST_F(Tune, NamesTheCauseOfBadInput) {
  box_.write("loop.toml", "extends = 'loop.toml'");
  box_.write("twice.toml", "extends = 'in/s.toml'\nsolvers.s.command = ['x']");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {command({"odd"}, "--members 2"), "more than the suite's 1 configuration"},
      {command({"odd"}, "--members 1 --filter counter-1"), "none to test on"},
      {command({"never"}, "--members 1"), "no candidate solves"},
      {"ltlrace tune in/s.toml --members 1 --out in/s.toml", "one of the inputs"},
      {"ltlrace bench loop.toml --dry-run", "extends itself"},
      {"ltlrace bench twice.toml --dry-run", "that this one extends"}};
  for (const auto& [script, message] : cases) {
    const Outcome outcome = shell(script);
    EXPECT_EQ(outcome.status, 2) << script;
    EXPECT_TRUE(contains(outcome.err, message)) << outcome.err;
  }
}

}  // namespace
}  // namespace ltlrace::test
