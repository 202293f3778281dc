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

}  // namespace
}  // namespace ltlrace::test
