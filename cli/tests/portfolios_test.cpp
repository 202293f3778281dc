// [portfolios.NAME], in `bench` and in `solve --suite`.
#include <gtest/gtest.h>

#include "cli/tests/program.h"

namespace ltlrace::test {
namespace {

class Portfolios : public testing::Test {
 protected:
  Portfolios() {
    box_.write("s.toml", R"toml(
configs = ["outer"]
families = { counter = 3 }

[portfolios.outer]
members = ["seeded", "liar"]

[variants.seeded]
config = "inner"
options = { seed = 4 }

[portfolios.inner]
members = ["plain", { config = "pdr/cadical", when = "propositional" }]

[variants.plain]
config = "doubling/cvc5"
options = { passes = "none" }

[solvers.liar]
command = ["sh", "-c", """echo SAT; echo '{"states": [{"x": "7"}]}'""", "{file}"]
sat = "^SAT"
witness = true

[solvers.spacer]
command = ["z3", "{file}"]
format = "horn"
sat = "^sat"
unsat = "^unsat"
)toml");
  }

  Outcome solve(const std::string& config, std::vector<std::string> words) const {
    words.insert(words.begin(), {"solve", "--suite", "s.toml", "--config", config});
    return box_.run(words);
  }

  Sandbox box_;
};

TEST_F(Portfolios, BenchRecordsTheWinnerAndTheMembers) {
  box_.run({"bench", "s.toml", "--out", "runs.csv"});
  const std::string rows = box_.read("runs.csv");
  EXPECT_TRUE(contains(rows, ",outer,1,plain,sat,sat,")) << rows;
  EXPECT_TRUE(contains(rows, "plain: doubling/cvc5:passes=none,seed=4")) << rows;
  EXPECT_TRUE(contains(rows, "liar dropped out: liar says sat, but its model is false")) << rows;
}

TEST_F(Portfolios, SolveBelievesOnlyACheckedWitness) {
  const Outcome refuted = solve("outer", {"-f", "x = 7 & x = 8"});
  EXPECT_EQ(refuted.out, "UNSAT\n");
  EXPECT_TRUE(contains(refuted.err, "its model is false")) << refuted.err;
  EXPECT_EQ(solve("liar", {"-m", "-f", "x = 7"}).out, "SAT\nstate  x\n0      7\n");
  EXPECT_EQ(solve("liar", {"-f", "x = 8"}).status, 1);
}

TEST_F(Portfolios, SolveTranslatesTheQuestionForAnOutsideSolver) {
  EXPECT_EQ(solve("spacer", {"-f", "G(x > 3) & F(x < 2)"}).out, "UNSAT\n");
  EXPECT_EQ(solve("spacer", {"-v", "-f", "x > 1 -> x > 0"}).out, "VALID\n");
  EXPECT_EQ(solve("spacer", {"-f", "F(x < 2)"}).out,
            "SAT\nThe witness is unchecked: spacer gives no model\n");
}

TEST_F(Portfolios, OutsideSolverIsLeftOutOfAQuestionThatItCannotTake) {
  for (const char* flag : {"-v", "-k0", "--shortest"}) {
    EXPECT_EQ(solve("liar", {flag, "-f", "x = 7"}).status, 2) << flag;
    const Outcome answer = solve("liar+portfolio", {flag, "-f", "x = 7"});
    EXPECT_EQ(answer.status, 0) << flag;
    EXPECT_TRUE(contains(answer.err, "warning: liar ")) << answer.err;
  }
}

TEST_F(Portfolios, CircleIsRefused) {
  box_.write("s.toml",
             "portfolios.top.members = ['a']\n"
             "portfolios.a.members = ['pdr/z3+b']\n"
             "variants.b.config = 'a:seed=1'\n");
  const Outcome refusal = solve("top", {"-f", "p"});
  EXPECT_EQ(refusal.status, 2);
  EXPECT_TRUE(contains(refusal.err, "is defined in terms of itself")) << refusal.err;
  EXPECT_FALSE(contains(refusal.err, "'top'")) << refusal.err;
}

}  // namespace
}  // namespace ltlrace::test
