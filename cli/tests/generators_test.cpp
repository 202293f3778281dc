// Families that a suite defines.
#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

TEST_F(Bench, TemplateIsAFamilyWithSizesAndAVerdict) {
  box_.write("s.toml", R"toml(configs = 'unravel/cvc5'
    families.ladder = '1..4x2'
    [generators.ladder]
    template = 'x = 0 & G(wnext(x) = x + 3) & F(x = 3 * {n}) & {n} < 4'
    verdict = 'sat')toml");
  EXPECT_EQ(shell("ltlrace bench s.toml --family ladder=3 --out r.csv").status, 1);
  EXPECT_EQ(statuses(), "sat sat sat wrong");
  EXPECT_EQ(rows().at(2).instance, "ladder-3");
  EXPECT_EQ(rows().at(2).family, "ladder");
  EXPECT_EQ(rows().at(2).length, 4U);
  EXPECT_TRUE(contains(shell("ltlrace generate --suite s.toml ladder=7").out, "F(x = 3 * 7)"));
}

TEST_F(Bench, GeneratorRunsInItsSuitesFolderOnceForAllConfigurations) {
  box_.write("a b/make.sh", "echo $1 >>../calls; printf '# expect: unsat\\nx > %s & x < 0' $1");
  box_.write("a b/s.toml", R"toml(configs = ['unravel/cvc5', 'doubling/cvc5']
    families.mine = [0, 5]
    generators.mine.command = ['sh', 'make.sh', '{n}'])toml");
  EXPECT_EQ(shell("ltlrace bench 'a b/s.toml' --out r.csv").status, 0);
  EXPECT_EQ(statuses(), "unsat unsat unsat unsat");
  EXPECT_EQ(rows().at(0).expected, Status::Unsat);
  EXPECT_EQ(calls(), 2);
  const std::string resume = "ltlrace bench 'a b/s.toml' --out r.csv --resume";
  EXPECT_FALSE(contains(shell(resume).err, "set-up differs"));
  box_.write("a b/make.sh", "echo p");
  EXPECT_TRUE(contains(shell(resume).err, "4 finished runs: mine-0 or its sort has changed"));
}

TEST_F(Bench, GeneratorThatFailsIsNamedWithTheSizeAndLosesNoRow) {
  box_.write("make.sh", R"(case $1 in
    2) echo p; echo oops >&2; exit 3;; 3) exec sleep 200;; 4) echo;; 5) echo 'p &';;
    6) echo '# a comment';; 7) echo p; kill -SEGV $$;; *) echo p;; esac)");
  suite("echo SAT",
        "families.mine = '1..8'\ngenerators.mine = {command = ['sh', 'make.sh', '{n}'], timeout = "
        "2}");
  const Outcome outcome = shell("ltlrace bench s.toml -q --out r.csv");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(statuses(), "sat error error error error error error sat");
  for (const std::string why :
       {"2: exit status 3: oops", "3: it did not end within its timeout of 2 s",
        "4: it printed no formula",
        "5: its text is no formula: mine-5:", "6: its text is no formula", "7: signal 11"}) {
    EXPECT_TRUE(contains(outcome.err, "the generator 'mine' failed at size " + why)) << outcome.err;
  }
}

TEST_F(Bench, GeneratorIsOffTheClockAndIsNotRunForSkippedSizes) {
  box_.write("make.sh", "echo $1 >>made; ((${1} > 1)) || sleep 3; echo x = $1");
  suite("((n < 2)) || exec tail /dev/zero; echo SAT",
        "timeout = 2.9\nmemory = '200M'\nskip_after = 1\nfamilies.mine = '1..4'\n"
        "generators.mine.command = ['bash', 'make.sh', '{n}']");
  EXPECT_EQ(shell("ltlrace bench s.toml --out r.csv").status, 0);
  EXPECT_EQ(statuses(), "sat memout skipped skipped");
  EXPECT_EQ(box_.read("made"), "1\n2\n");
}

TEST_F(Bench, InterruptedGeneratorLeavesNoRowAndNoProcess) {
  suite("echo SAT", "families.mine = 200\ngenerators.mine.command = ['sleep', '{n}']");
  const Outcome outcome = shell(R"(start_marked ltlrace bench s.toml --out r.csv; parent=$!
    await has_marked 'sleep 200'; kill -INT $parent; wait $parent; status=$?
    await none_marked && exit $status)");
  EXPECT_EQ(outcome.status, 130);
  EXPECT_EQ(statuses(), "");
}

TEST_F(Bench, FrontierOfAGeneratorIsOpenWhereOnlyTheGeneratorFailed) {
  suite("((n <= 5)) || exec tail /dev/zero; echo SAT", R"toml(memory = '200M'
    generators.whole.template = 'x = {n}'
    generators.short.command = ['sh', '-c', 'test {n} -le 3 && echo x = {n}']
    )toml");
  const Outcome outcome =
      shell("ltlrace frontier s.toml --family whole --family short -t 60 --out r.csv");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.out, " 5\nshort") && contains(outcome.out, " >=3\n")) << outcome.out;
}

TEST_F(Bench, ShardsOfAGeneratorMergeWithoutGaps) {
  suite("echo SAT", "families.mine = '1..5'\ngenerators.mine.template = 'x = {n}'");
  EXPECT_EQ(shell("for i in 1 2; do ltlrace bench s.toml --shard $i/2 --out $i.csv; done\n"
                  "ltlrace merge 1.csv 2.csv --out r.csv")
                .status,
            0);
  EXPECT_EQ(statuses(), "sat sat sat sat sat");
}

TEST_F(Bench, AGeneratorsParametersGiveAFamilyForEachCombination) {
  box_.write("s.toml", R"toml(configs = 'unravel/cvc5'
    families.grid = [1, 2]
    [generators.grid]
    template = 'x = {n} * {width} + {offset}'
    parameters = { width = [2, 4], offset = 7 }
    [generators.echoed]
    command = ['echo', '{name} = {n}']
    parameters.name = ['a', '{n}'])toml");
  EXPECT_EQ(shell("ltlrace generate --suite s.toml grid:width=4=3").out, "x = 3 * 4 + 7\n");
  EXPECT_EQ(shell("ltlrace generate --suite s.toml 'echoed:name={n}=3'").out, "{n} = 3\n");
  ASSERT_EQ(shell("ltlrace bench s.toml --filter grid --out r.csv").status, 0);
  EXPECT_EQ(statuses(), "sat sat sat sat");
  EXPECT_EQ(rows().at(1).instance, "grid:width=4-1");
  EXPECT_EQ(rows().at(1).family, "grid:width=4");
  EXPECT_TRUE(contains(shell("ltlrace bench s.toml --out r.csv --resume").err, "after 4 runs"));
  EXPECT_TRUE(contains(shell("ltlrace frontier s.toml --family grid -t 60 --max 1 --out f.csv").out,
                       "grid:width=4"));
  for (const auto& [keys, message] :
       {std::pair{"'x = {n}'\ngenerators.g.parameters.w = 1", "never used"},
        {"'x = {n}'\ngenerators.g.parameters.n = 1", "{n} is the size"},
        {"'x = {n} + {w} + {w*n}'\ngenerators.g.parameters.w = 1", "only {w} stands for"},
        {"'x = {n} + {w}'\ngenerators.g.parameters.w = [1, 1]", "defined twice"}}) {
    box_.write("bad.toml", std::string("generators.g.template = ") + keys);
    EXPECT_TRUE(contains(shell("ltlrace generate --suite bad.toml g=1").err, message)) << keys;
  }
}

}  // namespace
}  // namespace ltlrace::test
