// What releases 0.1 and 0.2 stored still opens. The suite and result files of 0.1 are in the tests
// of outside solvers and of results, and the client programs in scripts/test-package.
#include <gtest/gtest.h>

#include "cli/tests/bench_fixture.h"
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

TEST(SecondRelease, AFarWitnessAndACertificateAreAcceptedForTheirOwnFormulaOnly) {
  const Sandbox box;
  const std::string stored = source_dir() + "/cli/tests/release-0.2/";
  EXPECT_EQ(box.run({"check", "-t", stored + "far.json", stored + "far.ltlfmt"}).out, "ACCEPTED\n");
  EXPECT_EQ(box.run({"check", "-t", stored + "far.json", stored + "far.ltlfmt", "--property",
                     "G(x < 1000000000)"})
                .status,
            1);
  const std::string certificate = stored + "odd.smt2";
  EXPECT_EQ(box.run({"check", "--certificate", certificate, stored + "odd.ltlfmt"}).status, 0);
  EXPECT_EQ(box.run({"check", "--certificate", certificate, "-f",
                     "x = 0 & G(wnext(x) = x + 2) & F(x = 1002)"})
                .status,
            1);
}

TEST_F(Bench, ResumesASuiteWithVariantsOfTheSecondRelease) {
  const std::string stored = source_dir() + "/cli/tests/release-0.2/";
  const Outcome outcome =
      shell("cp '" + stored + R"(variants.toml' s.toml; cp ')" + stored + R"(variants.csv' r.csv
    ltlrace bench s.toml --certify --family counter=2 --out r.csv --resume &&
    ltlrace report r.csv --table scores --out scores.md && cat scores.md)");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(contains(outcome.out, "seeded:seed=2"));
  const Records now = rows();
  EXPECT_EQ(now.size(), 15U);
  for (const Record& old : results::read_file(stored + "variants.csv").records) {
    EXPECT_EQ(std::ranges::count(now, old), 1) << old.instance << " " << old.config;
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
