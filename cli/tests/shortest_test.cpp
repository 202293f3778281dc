// solve --shortest
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "cli/tests/program.h"

namespace ltlrace::test {
namespace {

TEST(Shortest, ModelIsShortestWhateverFindsTheFirst) {
  const Sandbox box;
  const std::string formula = "x = 0 & G(wnext(x) = x + 1 | wnext(x) = x + 7) & F(x >= 30)";
  for (const char* config : {"portfolio", "explore/z3", "doubling/cvc5"}) {
    const Outcome outcome =
        box.run({"solve", "--shortest", "--config", config, "-o", "json", "-f", formula});
    const auto answer = nlohmann::json::parse(outcome.out);
    EXPECT_EQ(answer["shortest"], true) << config;
    EXPECT_EQ(answer["model"]["size"], 6) << config;
    EXPECT_EQ(box.run({"check", "-t", "-", "-f", formula}, outcome.out).status, 0);
  }
  EXPECT_EQ(box.run({"solve", "--shortest", "-v", "-f", "G(x > 0) | wX False"}).out,
            "NOT VALID\nA shortest model has 2 states.\n");
  EXPECT_EQ(box.run({"solve", "--shortest", "-f", "p & !p"}).out, "UNSAT\n");
}

TEST(Shortest, SaysSoIfAShorterModelCannotBeRuledOut) {
  // The models of two states are the solutions of a^3 + b^3 = c^3, of which no solver can tell.
  const std::string formula =
      "(X X True & a = 0) | (X True & a > 0 & b > 0 & a*a*a + b*b*b = c*c*c)";
  const Outcome outcome =
      Sandbox().run({"solve", "--shortest", "--config", "doubling/z3", "-t", "4", "-f", formula});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.out, "states could not be shown to be shortest")) << outcome.out;
}

}  // namespace
}  // namespace ltlrace::test
