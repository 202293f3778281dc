#include <gtest/gtest.h>

#include "cli/tests/program.h"

namespace ltlrace::test {
namespace {

TEST(Generate, OneSizeGoesToStandardOutput) {
  const Outcome outcome = Sandbox().run({"generate", "counter=10"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, "(x = 0) & G(wnext(x) = x + 1) & F(x = 10)\n");
}

TEST(Generate, SeveralSizesGoToAFolder) {
  const Sandbox box;
  const Outcome outcome =
      box.run({"generate", "sum=1..2", "counter=3", "--expect", "--out", "a/b"});
  EXPECT_EQ(outcome.out, "a/b/sum-1.ltlfmt\na/b/sum-2.ltlfmt\na/b/counter-3.ltlfmt\n");
  EXPECT_TRUE(box.read("a/b/sum-2.ltlfmt").starts_with("# expect: unsat\n"));
  EXPECT_TRUE(box.read("a/b/counter-3.ltlfmt").starts_with("# expect: sat\n"));
}

TEST(Generate, SeveralSizesNeedAFolder) {
  const Outcome outcome = Sandbox().run({"generate", "counter=1..3"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, "");
  EXPECT_TRUE(contains(outcome.err, "--out DIR")) << outcome.err;
}

TEST(Generate, ASizePastTheLimitIsRefusedBeforeAnythingIsWritten) {
  const Sandbox box;
  const Outcome outcome =
      box.shell("ulimit -v 2000000; ltlrace generate counter=1 sum=1000000000 --out formulas");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "limit of 256 MB")) << outcome.err;
  EXPECT_FALSE(box.exists("formulas"));
}

TEST(Generate, AFailedWriteIsAnError) {
  const Sandbox box;
  const Outcome full = box.shell("ltlrace generate counter=1 > /dev/full");
  EXPECT_EQ(full.status, 2);
  EXPECT_TRUE(contains(full.err, "No space left")) << full.err;
  box.write("taken", "");
  const Outcome blocked = box.run({"generate", "counter=1", "--out", "taken"});
  EXPECT_EQ(blocked.status, 2);
  EXPECT_TRUE(contains(blocked.err, "'taken'")) << blocked.err;
}

}  // namespace
}  // namespace ltlrace::test
