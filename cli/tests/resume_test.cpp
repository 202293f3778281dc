// A bench that is stopped, paused or resumed.
#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

TEST_F(Bench, ResumesAfterInterrupt) { interrupt_and_resume("INT", 130); }

TEST_F(Bench, ResumesAfterKill) { interrupt_and_resume("KILL", 137); }

TEST_F(Bench, ResumeMendsHalfWrittenRowAndNamesWhatDiffers) {
  suite("echo SAT");
  const Outcome outcome = shell(R"(echo p >a.ltl; echo q >b.ltl; echo r >c.ltl
    ltlrace bench s.toml a.ltl b.ltl c.ltl -j 1 -t 50 --out r.csv 2>/dev/null
    truncate -s -50 r.csv; rm calls; echo 'p & p' >a.ltl
    ltlrace bench s.toml a.ltl c.ltl -j 1 -t 70 --out r.csv --resume)");
  for (const char* part :
       {"half-written row", "timeout_s was '50', and is now '70'", "a.ltl or its sort has changed",
        "1 run that this command does not ask for"}) {
    EXPECT_TRUE(contains(outcome.err, part)) << outcome.err;
  }
  EXPECT_EQ(statuses(), "sat sat sat");
  EXPECT_EQ(calls(), 1);
}

TEST_F(Bench, FullDiskIsClearErrorAndLosesNothing) {
  suite("echo SAT", "families.counter = '1..12'");
  const Outcome full = shell("ltlrace bench s.toml --out /dev/full");
  EXPECT_EQ(full.status, 2);
  EXPECT_TRUE(contains(full.err, "the disk is full"));
  const Outcome capped = shell("ulimit -f 1; ltlrace bench s.toml -q --out r.csv");
  EXPECT_EQ(capped.status, 2);
  EXPECT_TRUE(contains(capped.err, "r.csv: cannot write")) << capped.err;
  EXPECT_GE(rows().size(), 1U);
  EXPECT_EQ(shell("ltlrace bench s.toml --out r.csv --resume").status, 0);
  EXPECT_EQ(rows().size(), 12U);
  const Outcome longer =
      shell("ltlrace frontier s.toml --family counter -t 90 --out r.csv --resume");
  EXPECT_EQ(longer.status, 2);
  EXPECT_TRUE(contains(longer.err, "resume it with -t 60")) << longer.err;
}

TEST_F(Bench, ARunThatSawAPauseIsMadeAgain) {
  // Its output fills the pipe while nobody reads it.
  suite("until [[ -e go ]]; do sleep 0.01; done; seq 100000; echo SAT",
        "families.counter = 1\ntimeout = 2");
  const Outcome outcome = shell(R"(ltlrace bench s.toml --out r.csv & parent=$!
    await has_lines calls 1; kill -STOP $parent; touch go; sleep 2.2; kill -CONT $parent
    wait $parent)");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(statuses(), "sat");
  EXPECT_GE(calls(), 2);
}

TEST_F(Bench, TheSortIsPartOfAFilesDigest) {
  const Outcome outcome = shell(R"(echo '0 < x & x < 1' >a.ltl
    for sort in Int Real; do ltlrace bench a.ltl -d $sort --config unravel/cvc5 --out $sort.csv; done
    ltlrace bench a.ltl -d Real --config unravel/cvc5 --out Int.csv --resume
    ltlrace merge Int.csv Real.csv --out r.csv)");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(contains(outcome.err, "a.ltl or its sort has changed"));
  EXPECT_EQ(statuses(), "unsat sat");
}

TEST_F(Bench, ResumeKeepsARowThatLacksOnlyItsLineEnd) {
  suite("echo SAT");
  const Outcome outcome = shell(R"(ltlrace bench s.toml --family counter=1 --out r.csv
    truncate -s -1 r.csv; ltlrace bench s.toml --family counter=2 --out r.csv --resume)");
  EXPECT_EQ(statuses(), "sat sat");
  EXPECT_TRUE(contains(outcome.err, "r.csv holds 2 runs"));
}

TEST_F(Bench, TwoCannotWriteOneFile) {
  suite("exec sleep 200", "families.counter = 1");
  const Outcome second = shell(R"(start_marked ltlrace bench s.toml --out r.csv; parent=$!
    await has_lines r.csv 1; ltlrace bench s.toml --out r.csv --overwrite; status=$?
    kill $parent; wait; exit $status)");
  EXPECT_EQ(second.status, 2);
  EXPECT_TRUE(contains(second.err, "another ltlrace is writing this file"));
}

TEST_F(Bench, ClosedOutputSpoilsNoRow) {
  suite("echo SAT", "families.counter = '1..3'");
  for (const std::string redirection : {"<&- >&- 2>&-", "2>&1 | true", ">/dev/full"}) {
    shell("ltlrace bench s.toml --overwrite --out r.csv " + redirection);
    EXPECT_EQ(statuses(), "sat sat sat") << redirection;
  }
}

}  // namespace
}  // namespace ltlrace::test
