#include <gtest/gtest.h>

#include "cli/tests/program.h"
#include "tests/faults.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

constexpr const char* counting = "x = 0 & G(wnext(x) = x + 1) & F(x = 3)";

class Solve : public testing::Test {
 protected:
  Outcome solve(std::vector<std::string> words, const std::string& input = "") const {
    words.insert(words.begin(), "solve");
    return box_.run(words, input);
  }

  /// Starts a race that never ends, as $parent, and then runs the script.
  Outcome while_racing(const std::string& script) const {
    return box_.shell("source '" + source_dir() + R"sh(/tests/processes.bash'
      start_marked ltlrace solve --config unravel/z3+unravel/cvc5 -f 'G(x > 3) & F(x < 2)' -t 100
      parent=$!
      await has_marked 'config.:.unravel/z3' && await has_marked 'config.:.unravel/cvc5'
      )sh" + script + "\nwait $parent; status=$?; await none_marked && exit $status");
  }

  Sandbox box_;
};

TEST_F(Solve, ReadsFileTextOrStandardInput) {
  box_.write("a b.ltlfmt", counting);
  EXPECT_EQ(solve({"a b.ltlfmt"}).out, "SAT\n");
  EXPECT_EQ(solve({"-f", "p & !p"}).out, "UNSAT\n");
  EXPECT_EQ(solve({"-"}, counting).out, "SAT\n");
  EXPECT_EQ(solve({"a b.ltlfmt", "-f", "p"}).status, 2);
}

// An easy formula is mostly settled by the preparer, and a proof by induction never is.
TEST_F(Solve, WarnsOnceAndNamesTheWinnerHoweverSoonItWins) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"F(x > 3)", "SAT"}, {"x = 0 & G(wnext(x) = x + y * y) & F(x < 0)", "UNSAT"}};
  for (const auto& [formula, verdict] : cases) {
    const Outcome answer = solve({"-o", "json", "-f", "(u | Xu) & " + formula});
    EXPECT_TRUE(contains(answer.out, R"("result": ")" + verdict)) << answer.out;
    EXPECT_TRUE(contains(answer.out, R"(/z3",)") || contains(answer.out, R"(/cvc5",)"));
    EXPECT_TRUE(contains(answer.err, "warning")) << answer.err;
    EXPECT_EQ(answer.err.find("warning"), answer.err.rfind("warning")) << answer.err;
  }
}

TEST_F(Solve, JsonWitnessPassesCheck) {
  const Outcome answer = solve({"-o", "json", "-f", counting});
  EXPECT_TRUE(contains(answer.out, R"("witness_checked": true)")) << answer.out;
  box_.write("w.json", answer.out);
  EXPECT_EQ(box_.run({"check", "-t", "w.json", "-f", counting}).status, 0);
  EXPECT_EQ(box_.run({"check", "-t", "w.json", "-f", "G(x = 0)"}).status, 1);
}

TEST_F(Solve, JsonSaysHowUnsatWasProved) {
  const Outcome answer = solve({"-o", "json", "--config", "unravel/cvc5", "-f", "p & !p"});
  EXPECT_TRUE(contains(answer.out, R"("proof": "the 0-unraveling)")) << answer.out;
}

TEST_F(Solve, ValidityComesWithCounterexample) {
  EXPECT_EQ(solve({"-v", "-f", "x > 1 -> x > 0"}).out, "VALID\n");
  const Outcome answer = solve({"--validity", "-m", "-f", "x > 40 -> x > 41"});
  EXPECT_TRUE(answer.out.starts_with("NOT VALID\n"));
  EXPECT_TRUE(contains(answer.out, " 41\n")) << answer.out;
}

TEST_F(Solve, SortAndFlexibilityReachTheWorkers) {
  EXPECT_EQ(solve({"-d", "Int", "-f", "0 < x & x < 1"}).out, "UNSAT\n");
  EXPECT_EQ(solve({"-d", "Real", "-f", "0 < x & x < 1"}).out, "SAT\n");
  EXPECT_EQ(solve({"-f", "f(0) = 1 & X(f(0) = 2)"}).out, "UNSAT\n");
  EXPECT_EQ(solve({"--flexible", "-f", "f(0) = 1 & X(f(0) = 2)"}).out, "SAT\n");
}

TEST_F(Solve, BoundCountsSteps) {
  EXPECT_EQ(solve({"-k", "3", "-f", counting}).out, "SAT\n");
  EXPECT_EQ(solve({"-k", "2", "-f", counting}).out, "UNKNOWN (no model of at most 3 states)\n");
}

TEST_F(Solve, TakesFlagsOfBlack) {
  const Outcome answer = solve({"--finite", "-s", "-B", "cvc5", "-o", "json", "-f", counting});
  EXPECT_TRUE(contains(answer.out, "/cvc5"));
  EXPECT_FALSE(contains(answer.out, "/z3")) << answer.out;
  EXPECT_EQ(solve({"-B", "cvc5", "--config", "unravel/z3", "-f", "p"}).status, 2);
}

TEST_F(Solve, TimeoutIsUnknownAndNoFailure) {
  const Outcome answer =
      solve({"-t", "0.2", "--config", "unravel/z3", "-f", "G(x > 3) & F(x < 2)"});
  EXPECT_EQ(answer.out, "UNKNOWN (timeout)\n");
  EXPECT_EQ(answer.status, 0);
}

TEST_F(Solve, TimeLimitHoldsWhileAPipeIsIdle) {
  // The shell keeps the pipe open, and writes only a part of the formula.
  for (const std::string input : {"- <pipe", "pipe"}) {
    const Outcome answer = box_.shell(
        "rm -f pipe; mkfifo pipe; exec 3<>pipe; printf p >&3; "
        "ltlrace solve -t 0.2 " +
        input);
    EXPECT_TRUE(answer.out.starts_with("UNKNOWN (timeout: ")) << answer.out << answer.err;
    EXPECT_EQ(answer.status, 0);
  }
  EXPECT_TRUE(contains(box_.shell("mkfifo unopened; ltlrace solve -t 0.2 -o json unopened").out,
                       R"("status": "timeout")"));
  EXPECT_EQ(box_.shell("mkfifo late; (sleep 0.2; echo p >late) & ltlrace solve late").out, "SAT\n");
}

TEST_F(Solve, InputPastLimitsIsRefusedUnderMemoryCap) {
  box_.write("deep", std::string(2'000'001, '(') + "p" + std::string(2'000'001, ')'));
  box_.write("numeral", "x = 1e999999999");
  box_.shell("truncate -s 257M huge");
  for (const std::string name : {"deep", "numeral", "huge"}) {
    const Outcome refusal = box_.shell("ulimit -v 2097152; ltlrace solve " + name);
    EXPECT_EQ(refusal.status, 2) << name;
    EXPECT_TRUE(contains(refusal.err, "limit")) << refusal.err;
  }
}

TEST_F(Solve, WorkersHaveStackForDeepTerms) {
  std::string formula;
  for (int i = 0; i < 10'000; ++i) formula += "p" + std::to_string(i) + (i % 2 == 0 ? "&(" : "|(");
  box_.write("deep", formula + "q" + std::string(10'000, ')'));
  const Outcome answer = box_.shell("ulimit -s 256; ltlrace solve --config unravel/cvc5 deep");
  EXPECT_EQ(answer.out, "SAT\n") << answer.err;
}

TEST_F(Solve, NoWorkerOutlivesKilledParent) {
  EXPECT_EQ(while_racing("kill -KILL $parent").status, 137);
}

TEST_F(Solve, NoWorkerOutlivesParentAndSupervisorsKilledTogether) {
  EXPECT_EQ(while_racing("kill -KILL $(marked_like 'ltlrace solve')").status, 137);
}

TEST_F(Solve, InterruptStopsWorkers) {
  const Outcome outcome = while_racing("kill -INT $parent");
  EXPECT_EQ(outcome.status, 130);
  EXPECT_EQ(outcome.out, "UNKNOWN (interrupted)\n");
}

TEST_F(Solve, CrashOfEveryWorkerIsFault) {
  const ProvokedFaults provoked;
  const Outcome outcome = while_racing("kill -SEGV $(marked_like 'worker ..config')");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_TRUE(outcome.out.starts_with("UNKNOWN (crashed with signal 11")) << outcome.out;
  EXPECT_TRUE(contains(ProvokedFaults::logged(), "crashed with signal 11"));
}

}  // namespace
}  // namespace ltlrace::test
