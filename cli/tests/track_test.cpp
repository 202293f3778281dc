#include <map>

#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

/// A repository whose solver is a script, which `make.sh` copies. No test judges times, which
/// results/tests/history_test.cpp does on made-up ones.
class Track : public Bench {
 protected:
  void SetUp() override {
    box_.write("s.toml", R"(configs = 'mine'
      families.counter = 3
      repeat = 1
      timeout = 20
      [solvers.mine]
      command = ['sh', '{checkout}/built', '{file}']
      version = ['cat', '{checkout}/number']
      sat = '^SAT'
      unsat = '^UNSAT')");
    ASSERT_EQ(shell("git init -q repo").status, 0);
  }

  /// A commit for each letter: good, crashing, wrong, or one that does not build.
  void commit(const std::string& kinds) {
    const std::map<char, std::string> scripts = {
        {'g', "echo SAT"}, {'c', "exit 3"}, {'w', "echo UNSAT"}, {'x', ""}};
    for (const char kind : kinds) {
      const std::string number = std::to_string(hashes_.size());
      box_.write("repo/solver", scripts.at(kind));
      box_.write("repo/number", number);
      box_.write("repo/make.sh", "echo " + number + " >>" + box_.path("builds") +
                                     "; test -s solver && cp solver built");
      const Outcome done = shell(
          "cd repo && git add . && git -c user.name=t -c user.email=t@example.org commit -qm "
          "change && git rev-parse HEAD");
      ASSERT_EQ(done.status, 0) << done.err;
      hashes_.push_back(done.out.substr(0, done.out.size() - 1));
    }
  }

  std::string command(const std::string& flags = "") const {
    return "ltlrace track ../s.toml --commits " + hashes_[0] + "..HEAD --floor 60 --out ../r.csv " +
           (contains(flags, "--build") ? "" : "--build 'sh make.sh' ") + flags;
  }
  Outcome track(const std::string& flags = "") const {
    return shell("rm -f builds; touch builds; mkdir -p tmp; cd repo; TMPDIR=../tmp " +
                 command(flags));
  }

  std::vector<std::string> hashes_;
};

TEST_F(Track, NamesTheFirstBadCommitAndLeavesTheRepositoryAlone) {
  commit("gxgcgw");
  box_.write("repo/solver", "not committed");
  const std::string state = "cd repo; git status -sb; git worktree list; find .git -type f | sort";
  const std::string before = shell(state).out;
  const Outcome outcome = track();
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  EXPECT_TRUE(contains(outcome.out, "first bad commit: " + hashes_[3])) << outcome.out;
  EXPECT_TRUE(contains(outcome.out, hashes_[4].substr(0, 7) + "  gained")) << outcome.out;
  EXPECT_TRUE(contains(outcome.out, hashes_[5].substr(0, 7) + "  wrong")) << outcome.out;
  EXPECT_TRUE(contains(outcome.out, "Stepped over " + hashes_[1].substr(0, 7))) << outcome.out;
  EXPECT_EQ(shell(state).out, before);
  EXPECT_EQ(shell("ls tmp").out, "");
  const Records all = rows();
  ASSERT_EQ(all.size(), 5U);
  EXPECT_EQ(all[1].added_cell("commit"), hashes_[2]);
  EXPECT_EQ(all[1].solver_version, "mine: 2");
}

TEST_F(Track, MeasuresOnlyNewCommits) {
  commit("gxg");
  EXPECT_EQ(track().status, 0);
  const std::string before = box_.read("r.csv");
  commit("gg");
  const Outcome second = track();
  EXPECT_EQ(second.status, 0) << second.err;
  EXPECT_TRUE(contains(second.out, "No regression")) << second.out;
  EXPECT_EQ(box_.read("builds"), "3\n4\n");
  EXPECT_TRUE(box_.read("r.csv").starts_with(before));
}

TEST_F(Track, WarnsOfRowsFromAnotherSetup) {
  commit("gg");
  EXPECT_EQ(track().status, 0);
  EXPECT_FALSE(contains(track().err, "the setup of"));
  ASSERT_EQ(shell("sed -i 's/\\^SAT/^YES/' s.toml").status, 0);
  const std::string said = track("-q").err;
  EXPECT_TRUE(contains(said, "warning: the setup of mine was")) << said;
  EXPECT_TRUE(contains(said, "sat=^YES")) << said;
}

TEST_F(Track, BisectsInALogarithmicNumberOfBuilds) {
  commit("gggggggggggccccc");
  const Outcome outcome = track("--bisect");
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  EXPECT_TRUE(contains(outcome.out, "first bad commit: " + hashes_[11])) << outcome.out;
  EXPECT_EQ(std::ranges::count(box_.read("builds"), '\n'), 6);
}

TEST_F(Track, DoesNotClearACommitThatDoesNotBuild) {
  commit("ggxc");
  const Outcome outcome = track("--bisect");
  EXPECT_TRUE(contains(outcome.out, "could not be judged:\n    " + hashes_[2].substr(0, 7)))
      << outcome.out;
}

TEST_F(Track, StopsDuringABuildAndGoesOn) {
  commit("ggg");
  const std::string build =
      "--build '[ $(cat number) = 1 -a ! -e " + box_.path("go") + " ] && sleep 200; sh make.sh'";
  const Outcome first =
      shell("mkdir tmp; cd repo; export TMPDIR=../tmp; start_marked " + command(build) +
            R"(; parent=$!
      await has_lines ../r.csv 2 && await has_marked '^sleep 200'; kill -INT $parent
      wait $parent; status=$?; await none_marked && exit $status)");
  EXPECT_EQ(first.status, 130) << first.err;
  EXPECT_EQ(rows().size(), 1U);
  EXPECT_EQ(shell("ls tmp").out, "");
  box_.write("go", "");
  EXPECT_EQ(track(build).status, 0);
  EXPECT_EQ(box_.read("builds"), "1\n2\n");
}

TEST_F(Track, NamesTheCauseOfBadInput) {
  commit("gg");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"ltlrace track s.toml --commits HEAD --out r.csv", "git repository"},
      {"ltlrace bench s.toml --out r.csv", "only `ltlrace track`"},
      {"cd repo; ltlrace track ../s.toml --commits nope..HEAD --out ../r.csv", "no commit 'nope'"},
      {"cd repo; ltlrace track ../s.toml --commits HEAD..HEAD~ --out ../r.csv", "older one"},
      {"cd repo; " + command("--config portfolio"), "{checkout}"},
      {"cd repo; " + command("--build 'echo no compiler; false'"), "status 1: no compiler"},
      {"cd repo; " + command("--build 'sleep 200' --build-timeout 0.1"), "--build-timeout"}};
  for (const auto& [script, message] : cases) {
    const Outcome outcome = shell(script);
    EXPECT_EQ(outcome.status, 2) << script;
    EXPECT_TRUE(contains(outcome.err, message)) << outcome.err;
  }
}

}  // namespace
}  // namespace ltlrace::test
