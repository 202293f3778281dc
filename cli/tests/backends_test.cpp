// [backends.NAME], from the suite to the rows: real solvers, and scripts that misbehave.
#include <gmock/gmock.h>

#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;

class Backends : public Bench {
 protected:
  /// The row of a solver that runs `on_check` for a check, and `on_value` for a value.
  Record mock(const std::string& on_check, const std::string& flags = "",
              const std::string& on_value = "echo unsupported") const {
    box_.write("mock.sh", R"sh(while read -r line; do case $line in
      '(get-info :name)') echo '(:name "mock")' ;;
      '(get-info'*) echo unsupported ;;
      '(check-sat'*) )sh" + on_check +
                              R"sh( ;;
      '(get-value'*) )sh" + on_value +
                              R"sh( ;;
      *) echo success ;;
      esac; done)sh");
    box_.write("s.toml",
               "configs = 'unravel/m'\nfamilies.counter = 3\n"
               "backends.m.command = ['bash', 'mock.sh']");
    const Outcome outcome = shell("rm -f r.csv; start_marked ltlrace bench s.toml --out r.csv " +
                                  flags + "; wait $!; await none_marked");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return rows().at(0);
  }

  std::string refusal(const std::string& suite) const {
    box_.write("s.toml", "families.counter = 3\n" + suite);
    const Outcome outcome = shell("ltlrace bench s.toml --out r.csv");
    EXPECT_EQ(outcome.status, 2) << suite;
    EXPECT_FALSE(box_.exists("r.csv")) << suite;
    return outcome.err;
  }
};

TEST_F(Backends, RowsHaveTheVersionTheCommandAndTheEffort) {
  box_.write("suites/s.toml", R"(configs = ["unravel/my-z3", "doubling/old+doubling/five", "seeded"]
    families.counter = 3
    backends.my-z3.command = ["./z 3", "-in"]
    backends.five.command = ["cvc5", "--incremental"]
    backends.old.command = ["cvc4", "--lang=smt2", "--incremental"]
    variants.seeded = { config = "doubling/five", options = { seed = [1], "five.decision" = "internal" } })");
  const Outcome outcome =
      shell("ln -s \"$(command -v z3)\" 'suites/z 3'; ltlrace bench suites/s.toml --out r.csv");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  ASSERT_EQ(statuses(), "sat sat sat");
  const Records all = rows();
  EXPECT_THAT(all[0].solver_version, testing::MatchesRegex("five: cvc5 1.* \\+ old: cvc4 1.*"));
  EXPECT_EQ(all[1].config, "seeded:seed=1");
  EXPECT_THAT(all[1].setup, HasSubstr("five.decision=internal"));
  EXPECT_THAT(all[1].setup, HasSubstr("command=[cvc5 --incremental] build="));
  EXPECT_THAT(all[2].solver_version, testing::StartsWith("my-z3: Z3 "));
  EXPECT_THAT(all[2].setup, HasSubstr("z 3"));
  EXPECT_GT(all[2].effort, 0);
  EXPECT_GT(all[2].solver_s, 0);
}

TEST_F(Backends, SolveTakesThemFromASuite) {
  box_.write("s.toml", "backends.mine.command = ['z3', '-in']");
  const Outcome outcome = shell(R"(
    ltlrace solve --suite s.toml --config induction/mine -f 'x = 0 & G(wnext(x) = x + 2) & F(x = -1)'
    ltlrace solve --suite s.toml --config pdr/mine -f 'G(p -> X q) & p & F !q' | head -n 1
    ltlrace solve --suite s.toml --config horn/mine -f p)");
  EXPECT_EQ(outcome.out, "UNSAT\nSAT\n");
  EXPECT_THAT(outcome.err, HasSubstr("no configuration 'horn/mine'"));
}

TEST_F(Backends, WhatCannotWorkIsRefusedBeforeAnyRun) {
  const std::string uses = "configs = 'unravel/b'\n";
  EXPECT_THAT(refusal(uses + "backends.b.command = ['./absent']"),
              HasSubstr("absent': No such file"));
  EXPECT_THAT(refusal(uses + "backends.b.command = ['cat']"), HasSubstr("which is no response to"));
  EXPECT_THAT(refusal(uses + "backends.b.command = ['sh', '-c', 'echo usage >&2; exit 3']"),
              testing::AllOf(HasSubstr("exit status 3"), HasSubstr("usage")));
  EXPECT_THAT(refusal(uses + "backends.b.comand = ['z3']"), HasSubstr("did you mean 'command'"));
  EXPECT_THAT(refusal("backends.z3.command = ['z3']"), HasSubstr("is the linked solver"));
  EXPECT_THAT(refusal("backends.'a:b'.command = ['z3']"), HasSubstr("letters, digits"));
  const std::string z3 = "\nbackends.b.command = ['z3', '-in']";
  EXPECT_THAT(refusal("configs = 'unravel/b:b.smt.relevanzy=0'" + z3), HasSubstr("relevanzy"));
  EXPECT_THAT(refusal("configs = 'unravel/b:b.model=true)(exit'" + z3), HasSubstr("only letters"));
  EXPECT_THAT(refusal("configs = 'unravel/b:b.print-success=false'" + z3),
              HasSubstr("cannot be set"));
}

TEST_F(Backends, SolverThatDiesOrErrsGivesAnError) {
  const std::map<std::string, std::string> details = {
      {"echo 'assertion failed' >&2; kill -ABRT $$", "m crashed with signal 6 .*assertion failed"},
      {"echo unsat; exit 0", "m ended with exit status 0, at .check-sat."},
      {R"sh(echo '(error "no licence")')sh", "m gave an error for .check-sat.: no licence"},
      {"echo 'c restarts 7'; echo unsat", "m gave 'restarts', which is no response"},
      {"yes unsat", "m gave 'unsat', which is no response"}};
  for (const auto& [script, detail] : details) {
    const Record row = mock(script);
    EXPECT_EQ(row.status, Status::Error) << script;
    EXPECT_THAT(row.detail, testing::ContainsRegex(detail));
  }
}

TEST_F(Backends, SolverThatLacksAFeatureGivesUnknownAndNoEffort) {
  const Record row = mock("echo sat");
  EXPECT_EQ(row.status, Status::Unknown);
  EXPECT_THAT(row.detail, HasSubstr("m does not support (get-value"));
  EXPECT_EQ(row.effort, std::nullopt);
}

TEST_F(Backends, FalseAnswersAreCaught) {
  const Record row = mock("echo sat", "", R"sh(names=${line#'(get-value ('}
    printf '('; printf '(%s 0)' ${names%'))'}; echo ')')sh");
  EXPECT_EQ(row.status, Status::Error);
  EXPECT_THAT(row.detail, HasSubstr("m said sat, but its model is wrong"));
  EXPECT_EQ(mock("echo unsat").status, Status::Wrong);
}

TEST_F(Backends, SolverIsHeldToTheLimits) {
  EXPECT_EQ(mock("sleep 200", "--timeout 0.5").status, Status::Timeout);
  EXPECT_EQ(mock("tail /dev/zero", "--memory 150M").status, Status::Memout);
}

}  // namespace
}  // namespace ltlrace::test
