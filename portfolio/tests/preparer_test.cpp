// Races whose members are forked from one preparer, and models that are written after the race.
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <thread>

#include "portfolio/race/run.h"
#include "portfolio/tests/racing.h"

namespace ltlrace::portfolio {
namespace {

/// The worker behind a script, which notes the id of each process that is started as one.
class NotedWorker {
 public:
  NotedWorker() {
    std::ofstream(path_) << fmt::format("#!/bin/sh\necho $$ >>{}\nexec '{}' \"$@\"\n", note.path(),
                                        test::program());
    std::filesystem::permissions(path_, std::filesystem::perms::owner_all);
  }
  NotedWorker(const NotedWorker&) = delete;
  NotedWorker& operator=(const NotedWorker&) = delete;
  ~NotedWorker() { std::filesystem::remove(path_); }

  portfolio::Setup setup() const { return {path_, within().limits}; }
  std::ptrdiff_t starts() const { return std::ranges::count(read_small_file(note.path()), '\n'); }

  Note note;

 private:
  std::string path_ = fmt::format("{}/noted-worker-{}", test::binary_dir(), getpid());
};

TEST(Preparer, StartsTheProgramOnceForAllMembers) {
  const NotedWorker noted;
  const Query query = {.text = endless, .bound = 2};
  const Plan plan = {worker("unravel/cvc5"), worker("doubling/cvc5"), worker("doubling/z3")};
  const Result result = race(plan, query, noted.setup());
  EXPECT_EQ(result.members.size(), 3U);
  EXPECT_EQ(noted.starts(), 1);
  EXPECT_TRUE(noted.note.names_dead_process());
  Seconds own{};
  for (const MemberResult& member : result.members) own += member.usage.cpu;
  EXPECT_GT(result.usage.cpu, own);
}

TEST(Preparer, LeavesTheEffortOfOneConfigurationAsItIs) {
  for (const char* config : {"doubling/z3", "explore/cvc5", "tree/z3"}) {
    const Reply alone = race({worker(config)}, {easy}, within()).reply;
    const Reply forked =
        race({worker(config)}, {easy}, within(), {[](const FormulaInfo&) {}}).reply;
    EXPECT_GT(alone.effort, 0U);
    EXPECT_EQ(forked.effort, alone.effort) << config;
  }
}

TEST(Preparer, GivesEachMemberItsOwnPasses) {
  const auto terms_of = [](Plan plan) {
    // The others give up on the formula at once.
    plan.insert(plan.end(), {worker("pdr/cadical"), worker("pdr/cadical:seed=1")});
    return race(plan, {easy}, within()).reply.stats.value().terms;
  };
  for (const char* config : {"doubling/cvc5", "doubling/cvc5:passes=none"}) {
    EXPECT_EQ(terms_of({worker(config)}),
              race({worker(config)}, {easy}, within()).reply.stats->terms);
  }
}

TEST(Preparer, MembersOutliveItAndLaterOnesStartOnTheirOwn) {
  const NotedWorker noted;
  // The script's turn comes after the first member has been forked, and the last's when it ends.
  Plan plan = {worker("unravel/cvc5"),
               script("killer", fmt::format("kill -KILL $(cat {})", noted.note.path())),
               worker("induction/cvc5")};
  plan[1].delay = 1ms;
  plan[2].delay = 100s;
  const Result result = race(plan, {endless}, noted.setup());
  EXPECT_EQ(result.winner, "induction/cvc5");
  EXPECT_EQ(result.members.at(0).reply.status, Status::Cancelled);
  EXPECT_EQ(noted.starts(), 2);
}

TEST(Preparer, ThatWaitsForALateMemberIsNoPause) {
  Plan plan = {worker("unravel/cvc5"), worker("induction/cvc5")};
  plan[1].delay = 600ms;
  bool paused = true;
  // A loaded machine can stall any one attempt.
  for (int attempt = 0; attempt < 3 && paused; ++attempt) {
    const Result result = race(plan, {endless}, within());
    ASSERT_EQ(result.winner, "induction/cvc5");
    paused = result.members.back().parent_paused;
  }
  EXPECT_FALSE(paused);
}

TEST(Preparer, GivesTheModelOfAnEasyFormulaWhoeverFindsIt) {
  // On an idle machine that is the preparer itself.
  const Query query = {.text = easy, .witness = WitnessFormat::Json};
  const Result result = run(parse_race_config("portfolio"), query, within());
  ASSERT_EQ(result.reply.status, Status::Sat);
  EXPECT_TRUE(result.reply.witness_checked);
  EXPECT_EQ(std::ranges::count(result.members, result.winner, &MemberResult::name), 1);
  EXPECT_EQ(check_model({easy}, result.reply.witness, within()).status, Status::Sat);
}

TEST(Pause, HoldsAMemberUntilItsEndAndIsNoFault) {
  Plan plan = {script("slow", "sleep 0.5; echo UNSAT")};
  plan[0].demotion = {1ms, 1, 100s};
  EXPECT_EQ(race(plan, {endless}, within(700ms)).reply.detail, "timeout");
  plan = {worker("induction/cvc5")};
  plan[0].demotion = {1ms, 1, 20ms};
  EXPECT_EQ(race(plan, {endless}, within()).reply.status, Status::Unsat);
}

TEST(Preparer, IsHeldToTheLimits) {
  std::string chain;
  for (int i = 0; i < 1'000'000; ++i) chain += "X ";
  chain += "p";
  for (const char* name : {"portfolio", "doubling/z3+doubling/cvc5"}) {
    const RaceConfig config = parse_race_config(name);
    EXPECT_EQ(run(config, {chain}, within(120s, 48 * megabyte)).reply.status, Status::Memout);
    EXPECT_EQ(run(config, {chain}, within(30ms)).reply.status, Status::Timeout);
    const Stop stop;
    stop.request(30ms);
    portfolio::Setup setup = within();
    setup.stop = &stop;
    EXPECT_EQ(run(config, {chain}, setup).reply.status, Status::Cancelled);
  }
}

TEST(Preparer, ThatRunsOutOfTimeWhileItForksCrashesNoMember) {
  const Plan plan(12, worker("unravel/z3"));
  for (Seconds limit = 5ms; limit < 50ms; limit += 500us) {
    for (const MemberResult& member : race(plan, {endless}, within(limit)).members)
      ASSERT_EQ(member.reply.status, Status::Timeout) << member.reply.detail;
  }
}

TEST(Preparer, ItsMemoryCountsOnce) {
  // The preparer keeps the text's conjuncts, of which the members are asked about one.
  std::string text = "G(x > 3) & F(x < 2)";
  for (int i = 0; i < 30'000; ++i) text += fmt::format(" & some_long_name_of_a_flag_{}", i);
  const Query query = {.text = text, .bound = 0, .conjuncts = {0, 1}};
  const Result result = race(Plan(12, worker("propagate/cvc5")), query, within());
  std::uint64_t apart = 0;
  for (const MemberResult& member : result.members) apart += member.usage.peak_memory;
  EXPECT_LT(result.usage.peak_memory, apart / 2);
}

TEST(ModelStream, IsWrittenOutsideTheLimitsOfItsRace) {
  const Query query = {.text = "x = 0 & G(wnext(x) = x + 1) & F(x = 200000)",
                       .witness = WitnessFormat::Json};
  for (const char* name : {"explore/z3", "explore/z3+unravel/cvc5"}) {
    portfolio::Setup setup = within(3s);
    setup.defer_model = true;
    const auto start = Clock::now();
    const Result result = run(parse_race_config(name), query, setup);
    ASSERT_EQ(result.reply.status, Status::Sat) << result.reply.detail;
    // The model is longer than a pipe holds, so its worker is still at it.
    if (result.members.size() > 1) std::this_thread::sleep_until(start + 3200ms);
    std::ptrdiff_t lines = 0;
    const auto count = [&](std::string_view block) {
      lines += std::ranges::count(block, '\n');
      return true;
    };
    EXPECT_EQ(result.model->read(count, nullptr), "");
    EXPECT_EQ(lines, 200'001);
  }
}

TEST(ModelStream, SaysWhenItIsCutShort) {
  const NotedWorker noted;
  portfolio::Setup setup = noted.setup();
  setup.defer_model = true;
  const Result result =
      race({worker("explore/z3")},
           {.text = "x = 0 & G(wnext(x) = x + 1) & F(x = 200000)", .witness = WitnessFormat::Table},
           setup);
  ASSERT_EQ(result.reply.status, Status::Sat);
  kill(noted.note.number(), SIGKILL);
  EXPECT_EQ(result.model->read([](std::string_view) { return true; }, nullptr),
            "its worker ended with signal 9 (Killed)");
}

}  // namespace
}  // namespace ltlrace::portfolio
