// Shards and job arrays.
#include <set>

#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

TEST_F(Bench, ShardsOfAnotherExperimentFillNoGap) {
  const Outcome outcome = shell(R"(for backend in z3 cvc5; do
      ltlrace bench --family counter=1..4 --config unravel/$backend --shard 1/2 --out $backend.csv
    done; ltlrace merge z3.csv cvc5.csv --out r.csv)");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.err, "4 planned runs missing")) << outcome.err;
}

TEST_F(Bench, ShardsAndExceptMakeEachRunOnce) {
  suite("echo SAT", "families.counter = '1..7'");
  shell(R"(for i in 1 2; do ltlrace bench s.toml --shard $i/3 --out $i.csv; done
    ltlrace bench s.toml --except 1.csv --except 2.csv --out 3.csv)");
  std::set<std::string> seen;
  for (const char* file : {"1.csv", "2.csv", "3.csv"}) {
    for (const Record& row : rows(file)) seen.insert(row.instance);
  }
  EXPECT_EQ(seen.size(), 7U);
  EXPECT_EQ(calls(), 7);
}

// scripts/test-slurm uses a real Slurm, but that has only one cluster and never fails.
TEST_F(Bench, JobIsFollowedOnItsClusterThroughErrorsOfSqueue) {
  suite("echo SAT", "families.counter = '1..2'");
  box_.write("bin/sbatch", "#!/bin/sh\ncat >job; echo '2 notices'; echo '7;far'");
  box_.write("bin/scancel", "#!/bin/sh\n");
  box_.write("bin/squeue", R"(#!/bin/sh
    case "$*" in *--clusters=far*--jobs=7) ;; *) echo Invalid job id >&2; exit 1 ;; esac
    if mkdir first; then exit 1; elif mkdir second; then echo SUSPENDED; exit; fi
    SLURM_ARRAY_TASK_ID=1 sh job >&2; echo COMPLETED)");
  const std::string command =
      "chmod +x bin/*; PATH=$PWD/bin:$PATH ltlrace bench s.toml --slurm --shards 1 --out r.csv";
  EXPECT_EQ(shell(command + " --sbatch=--quiet").status, 2);
  const Outcome outcome = shell(command);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(statuses(), "sat sat");
}

TEST_F(Bench, AFailedScancelIsTriedAgainAndLeftoverShardsAreChecked) {
  suite("echo SAT", "families.counter = '1..2'");
  box_.write("bin/sbatch", "#!/bin/sh\necho 7");
  box_.write("bin/scancel", "#!/bin/sh\n! mkdir refused && touch cancelled");
  box_.write("bin/squeue", "#!/bin/sh\necho >>polls; test -e cancelled || echo RUNNING");
  const Outcome outcome = shell(R"(chmod +x bin/*; PATH=$PWD/bin:$PATH
    ltlrace bench s.toml --shard 1/2 -t 7 --out r.csv.shards/shard-1.csv
    ltlrace bench s.toml --slurm --shards 2 -t 9 --out r.csv --resume & parent=$!
    await has_lines polls 1; kill -TERM $parent; wait $parent)");
  EXPECT_EQ(outcome.status, 130) << outcome.err;
  EXPECT_TRUE(contains(outcome.err, "timeout_s was '7', and is now '9'")) << outcome.err;
}

}  // namespace
}  // namespace ltlrace::test
