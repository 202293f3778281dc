#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

class Replay : public Bench {
 protected:
  /// Runs the log's last command, after the bench has ended.
  Outcome replay(const std::string& log) const {
    return shell("eval \"$(sed -n 's/^\\$ //p' logs/" + log + " | tail -n 1)\"");
  }
};

TEST_F(Replay, AnOutsideSolverGetsItsSavedInput) {
  for (const std::string keys : {"", "extension = '.x'", "format = 'horn'"}) {
    suite("cksum <$1; exit 3", "families.counter = 7", keys);
    EXPECT_EQ(shell("ltlrace bench s.toml --logs logs --out r.csv --overwrite").status, 1);
    const std::string log = box_.read("logs/counter-7@fake@1.log");
    const Outcome again = replay("counter-7@fake@1.log");
    EXPECT_EQ(again.status, 3);
    EXPECT_TRUE(log.ends_with("--- stdout\n" + again.out)) << log << again.out << again.err;
    EXPECT_FALSE(contains(log, "/proc/")) << log;
  }
}

TEST_F(Replay, AWorkerGetsItsSavedInput) {
  shell("ltlrace bench --family counter=2 --config unravel/cvc5+tree/cvc5 --logs logs --out r.csv");
  EXPECT_FALSE(contains(shell("cat logs/*.log").out, "/proc/"));
  EXPECT_TRUE(contains(replay("*.log").out, "\"length\":3")) << shell("cat logs/*.log").out;
}

TEST_F(Replay, APipedBackEndGetsItsTranscript) {
  box_.write("s.toml", R"(configs = 'unravel/mine'
    families.counter = 5
    backends.mine.command = ['sh', '-c', 'sed -u "/^(get-value/Q" | z3 -in'])");
  EXPECT_EQ(shell("ltlrace bench s.toml --logs logs --out r.csv").status, 1);
  const std::string log = shell("cat logs/*.log").out;
  EXPECT_TRUE(contains(log, "(check-sat") && contains(log, "\n; unsat\n")) << log;
  EXPECT_TRUE(contains(replay("*.log").out, "\nsat\n")) << log;
}

}  // namespace
}  // namespace ltlrace::test
