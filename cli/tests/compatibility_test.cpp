// What release 0.1 stored still opens. Its suite and result files are in the tests of outside
// solvers and of results, and its client program in scripts/test-package.
#include <gtest/gtest.h>

#include "cli/tests/program.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

TEST(FirstRelease, FormulaAndWitnessKeepTheirMeaning) {
  const Sandbox box;
  const std::string stored = source_dir() + "/cli/tests/release-0.1/office";
  EXPECT_EQ(box.run({"solve", stored + ".ltlfmt"}).out, "SAT\n");
  EXPECT_EQ(box.run({"check", "-t", stored + ".json", stored + ".ltlfmt"}).out, "ACCEPTED\n");
  const Outcome stricter = box.run(
      {"check", "-t", stored + ".json", stored + ".ltlfmt", "--property", "G(status = Open)"});
  EXPECT_EQ(stricter.status, 1);
}

TEST(SecondRelease, WitnessesOfProcessesAreAcceptedWithTheirHelpersAndNames) {
  const Sandbox box;
  const std::string stored = source_dir() + "/cli/tests/release-0.2/";
  for (const auto& [witness, model] :
       {std::pair("orders.json", "orders.decl"), std::pair("review.json", "review.pnml")}) {
    EXPECT_EQ(box.run({"check", "-t", stored + witness, stored + model}).out, "ACCEPTED\n");
    EXPECT_EQ(
        box.run({"check", "-t", stored + witness, stored + model, "--property", "wX False"}).status,
        1);
  }
}

TEST(SecondRelease, ANewWitnessOfTheSameModelNeedsNoHelpers) {
  const Sandbox box;
  const std::string model = source_dir() + "/cli/tests/release-0.2/orders.decl";
  const Outcome found = box.run({"solve", "--config", "doubling/z3", "-o", "json", model});
  EXPECT_FALSE(contains(found.out, "threshold") || contains(found.out, "position"));
  EXPECT_EQ(box.run({"check", "-t", "-", model}, found.out).out, "ACCEPTED\n");
}

}  // namespace
}  // namespace ltlrace::test
