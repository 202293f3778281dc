// solve --shortest
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "cli/tests/program.h"

namespace ltlrace::test {
namespace {

const std::string two_steps = "x = 0 & G(wnext(x) = x + 1 | wnext(x) = x + 7) & F(x >= 30)";

TEST(Shortest, ModelIsShortestWhateverFindsTheFirst) {
  const Sandbox box;

  for (const char* config : {"portfolio", "explore/z3+unravel/cvc5", "doubling/cvc5"}) {
    const Outcome outcome =
        box.run({"solve", "--shortest", "--config", config, "-o", "json", "-f", two_steps});
    const auto answer = nlohmann::json::parse(outcome.out);
    EXPECT_EQ(answer["shortest"], true) << config;
    EXPECT_EQ(answer["model"]["size"], 6) << config;
    EXPECT_EQ(box.run({"check", "-t", "-", "-f", two_steps}, outcome.out).status, 0);
  }
  EXPECT_EQ(box.run({"solve", "--shortest", "-v", "-f", "G(x > 0) | wX False"}).out,
            "NOT VALID\nA shortest model has 2 states.\n");
  EXPECT_EQ(box.run({"solve", "--shortest", "-f", "p & !p"}).out, "UNSAT\n");
}

TEST(Shortest, SaysSoIfAShorterModelCannotBeRuledOut) {
  // `explore` finds models, but cannot prove that there is none.
  const Outcome outcome =
      Sandbox().run({"solve", "--shortest", "--config", "explore/z3", "-f", two_steps});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.out, "states could not be shown to be shortest")) << outcome.out;
}

}  // namespace
}  // namespace ltlrace::test
