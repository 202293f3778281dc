// Races of real processes: our own workers, and shell scripts that misbehave in chosen ways.
#include "portfolio/race/race.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

#include "portfolio/process/cores.h"
#include "portfolio/race/aggregate.h"
#include "portfolio/race/run.h"
#include "portfolio/tests/racing.h"
#include "support/error.h"
#include "tests/paths.h"

namespace ltlrace::portfolio {
namespace {

/// One solver call on it takes hours.
std::string pigeonhole(int holes) {
  std::string text = "True";
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    text += " & (False";
    for (int hole = 0; hole < holes; ++hole) text += fmt::format(" | p{}_{}", pigeon, hole);
    text += ")";
    for (int clash = 0; clash < pigeon * holes; ++clash) {
      text += fmt::format(" & !(p{0}_{2} & p{1}_{2})", pigeon, clash / holes, clash % holes);
    }
  }
  return text;
}

TEST(Race, WorkerGivesCheckedWitnessAndItsEffort) {
  const Result result =
      race({worker("unravel/cvc5")}, {.text = easy, .witness = WitnessFormat::Table}, within());
  EXPECT_EQ(result.reply.status, Status::Sat);
  EXPECT_EQ(result.winner, "unravel/cvc5");
  EXPECT_EQ(result.reply.length, 4U);
  EXPECT_TRUE(result.reply.witness_checked);
  EXPECT_EQ(std::ranges::count(result.reply.witness, '\n'), 5);
  EXPECT_GT(result.reply.effort, 0U);
  EXPECT_GT(result.usage.cpu, 0s);
  EXPECT_GT(result.usage.peak_memory, 4 * megabyte);
}

TEST(Race, WitnessIsNotSentUnlessAskedFor) {
  const Result result = race({worker("unravel/cvc5"), worker("doubling/cvc5")}, {easy}, within());
  EXPECT_EQ(result.reply.status, Status::Sat);
  EXPECT_EQ(result.reply.witness, "");
  EXPECT_EQ(result.reply.effort, std::nullopt);
}

TEST(Race, TimeLimitHoldsInsideSolverCall) {
  const std::string hard = pigeonhole(16);
  // A loaded machine can delay any one attempt.
  Seconds best = 1h;
  for (int attempt = 0; attempt < 10 && best >= 700ms; ++attempt) {
    const Result result =
        race({worker("unravel/z3"), worker("unravel/cvc5")}, {hard}, within(500ms));
    EXPECT_EQ(result.reply.status, Status::Timeout);
    best = std::min(best, result.usage.wall);
  }
  EXPECT_GT(best, 490ms);
  EXPECT_LT(best, 700ms);
}

TEST(Race, WorkerIsHeldToMemoryLimit) {
  std::string chain;
  for (int i = 0; i < 1'000'000; ++i) chain += "X ";
  chain += "p";
  const Result result = race({worker("unravel/cvc5")}, {chain}, within(120s, 64 * megabyte));
  EXPECT_EQ(result.reply.status, Status::Memout);
  EXPECT_TRUE(says(result.reply, "64 MB"));
  EXPECT_GT(result.usage.peak_memory, 64 * megabyte);
}

TEST(Race, MemoryOfWholeTreeCounts) {
  // Each child stays under the limit, and has left both its parent and its process group.
  const Member tree = script("tree",
                             "for i in 1 2 3 4; do (setsid sh -c '{ head -c 30M /dev/zero; sleep "
                             "200; } | tail' &); done; sleep 200");
  EXPECT_EQ(race({tree}, {easy}, within(120s, 90 * megabyte)).reply.status, Status::Memout);
}

// The kernel enforces `ulimit -t` by clock ticks, which on a busy machine run ahead of the CPU
// time.
TEST(Race, CpuTimeOfChildrenCounts) {
  const Member busy = script("busy", "(ulimit -t 1; while :; do :; done); echo SAT");
  EXPECT_GT(race({busy}, {easy}, within()).usage.cpu, 500ms);
}

TEST(Race, CpuLimitHoldsForAllMembersAndTheirChildrenTogether) {
  portfolio::Setup setup = within();
  setup.limits.cpu_time = 300ms;
  const Member busy = script("busy", "(while :; do :; done) & wait");
  const Result result = race({busy, script("idle", "sleep 200")}, {easy}, setup);
  EXPECT_GE(result.usage.cpu, 290ms);
  for (const MemberResult& member : result.members) EXPECT_TRUE(says(member.reply, "CPU time"));
  EXPECT_TRUE(says(race({worker("unravel/z3")}, {endless}, setup).reply, "CPU time"));
  EXPECT_EQ(race({script("idle", "sleep 0.5; echo SAT")}, {easy}, setup).reply.status, Status::Sat);
}

TEST(Race, FailingMembersDropOutAndTheRestRaceOn) {
  Plan plan = {script("crash", "kill -SEGV $$"),
               script("hog", "exec tail /dev/zero"),
               script("unknown", "echo DUNNO"),
               script("mute", "echo oops >&2; exit 3"),
               {OutsideSolver{"absent", {"/no/such/solver"}}},
               worker("unravel/cvc5")};
  for (std::size_t i = 1; i < plan.size(); ++i) plan[i].delay = 100s;  // One after another.
  const Result result = race(plan, {easy}, within(120s, 150 * megabyte));
  EXPECT_EQ(result.winner, "unravel/cvc5");
  ASSERT_EQ(result.members.size(), 6U);
  EXPECT_TRUE(says(result.members[0].reply, "signal 11"));
  EXPECT_EQ(result.members[1].reply.status, Status::Memout);
  EXPECT_EQ(result.members[2].reply.status, Status::Unknown);
  EXPECT_TRUE(says(result.members[3].reply, "exit status 3: oops"));
  EXPECT_TRUE(says(result.members[4].reply, "cannot be started"));
}

TEST(Race, WithoutWinnerEveryReasonIsGiven) {
  const Result result = race({script("crash", "kill -SEGV $$"), script("frozen", "kill -STOP $$")},
                             {easy}, within(2s));
  EXPECT_EQ(result.reply.status, Status::Timeout);
  EXPECT_TRUE(says(result.reply, "a signal had stopped it")) << result.reply.detail;
  EXPECT_TRUE(says(result.reply, "crash: crashed with signal 11")) << result.reply.detail;
}

TEST(Race, LosersDieWithAllThatTheyStarted) {
  const Note escaped;
  const Result result = race({worker("unravel/z3"),
                              script("loser", "trap '' TERM INT; (setsid sleep 200 & echo $! >" +
                                                  escaped.path() + "); sleep 200"),
                              script("winner", escaped.awaited() + "echo UNSAT")},
                             {endless}, within());
  EXPECT_EQ(result.winner, "winner");
  EXPECT_EQ(result.members.at(0).reply.status, Status::Cancelled);
  EXPECT_EQ(result.members.at(1).reply.status, Status::Cancelled);
  EXPECT_TRUE(escaped.names_dead_process());
}

TEST(Race, EveryMemberRunsOnOneCore) {
  Plan plan(11, script("sleeper", "sleep 200"));
  plan.insert(plan.begin() + 9, script("winner", "[ $(nproc) = 1 ] && echo SAT"));
  portfolio::Setup setup = within();
  setup.cores = {available_cores().at(0)};
  const Result result = race(plan, {easy}, setup);
  EXPECT_EQ(result.winner, "winner");
  EXPECT_EQ(result.members.at(0).reply.status, Status::Cancelled);
}

TEST(Race, DisagreementIsWrongEvenIfOneIsKilledBeforeItExits) {
  const Note spoken;
  const Result result = race({script("yes", spoken.awaited() + "echo SAT"),
                              script("no", "echo UNSAT; echo 1 >" + spoken.path() + "; sleep 200")},
                             {easy}, within());
  EXPECT_EQ(result.reply.status, Status::Wrong);
  EXPECT_TRUE(says(result.reply, "yes says SAT, and no says UNSAT"));
  EXPECT_EQ(result.winner, "");
}

TEST(Race, VerdictOfSolverThatThenHangsOrCrashesDoesNotCount) {
  EXPECT_EQ(race({script("hang", "echo SAT; sleep 200")}, {easy}, within(200ms)).reply.status,
            Status::Timeout);
  EXPECT_EQ(race({script("crash", "echo SAT; kill -ABRT $$")}, {easy}, within()).reply.status,
            Status::Error);
  EXPECT_EQ(race({script("both", "echo SAT; echo UNSAT")}, {easy}, within()).reply.status,
            Status::Error);
}

/// It says SAT with a model of one state.
Member claiming(int x) {
  Member member =
      script("rival", fmt::format(R"(echo SAT; echo '{{"states": [{{"x": "{}"}}]}}')", x));
  std::get<OutsideSolver>(member.solver).prints_witness = true;
  return member;
}

TEST(Race, FalseWitnessOfOutsideSolverNeitherWinsNorCancels) {
  for (const auto& [formula, verdict] :
       {std::pair{easy, Status::Sat}, {"x = 0 & x = 1", Status::Unsat}}) {
    Plan plan = {claiming(7), worker("unravel/cvc5")};
    plan[1].delay = 100s;  // So it starts only once the other has dropped out.
    const Result result = race(plan, {formula}, within());
    EXPECT_EQ(result.reply.status, verdict);
    EXPECT_EQ(result.winner, "unravel/cvc5");
    EXPECT_EQ(result.members.at(0).reply.status, Status::Wrong);
    EXPECT_TRUE(says(result.members.at(0).reply, "its model is false"));
  }
}

TEST(Race, FalseWitnessIsTheResultIfNoOtherMemberAnswers) {
  const Result result = race({script("unknown", "echo DUNNO"), claiming(7)}, {easy}, within());
  EXPECT_EQ(result.reply.status, Status::Wrong);
  EXPECT_EQ(result.winner, "");
}

TEST(Race, TrueWitnessOfOutsideSolverWinsChecked) {
  const Result result = race({script("idle", "sleep 200"), claiming(7)}, {"x = 7"}, within());
  EXPECT_EQ(result.winner, "rival");
  EXPECT_TRUE(result.reply.witness_checked);
  EXPECT_EQ(result.reply.length, 1U);
}

TEST(Race, LongOutputBlocksNothing) {
  const Member noisy =
      script("noisy", "head -c 5M /dev/zero >&2; seq 200000; printf UNSAT; exit 20");
  EXPECT_EQ(race({noisy}, {easy}, within()).reply.status, Status::Unsat);
}

TEST(Race, OutsideSolverGetsFormulaAsFileAndOnStdin) {
  const Member reader =
      script("reader",
             R"sh([ "$(cat)" = "p & q" -a "$(cat "$1")" = "p & q" -a $2 = Real ] && echo SAT)sh");
  const Query query = {.text = "p & q", .parse = {.default_sort = Sort::real()}};
  EXPECT_EQ(race({reader}, query, within()).reply.status, Status::Sat);
}

TEST(Race, MemberIsDemotedAfterItsHeadStart) {
  const int lowered = std::min(getpriority(PRIO_PROCESS, 0) + 2, 19);
  Member member =
      script("nice", fmt::format("until [ $(nice) = {} ]; do sleep 0.01; done; echo SAT", lowered));
  member.demotion = {50ms, 2};
  EXPECT_EQ(race({member}, {easy}, within(60s)).reply.status, Status::Sat);
}

TEST(Race, StopCancelsRunningAndWaitingMembers) {
  const Stop stop;
  stop.request(100ms);
  portfolio::Setup setup = within();
  setup.stop = &stop;
  Plan plan = {worker("unravel/z3"), script("late", "echo SAT")};
  plan[1].delay = 100s;
  const Result result = race(plan, {endless}, setup);
  EXPECT_EQ(result.reply.status, Status::Cancelled);
  EXPECT_EQ(result.members.size(), 1U);
}

TEST(Race, KilledSupervisorLeavesNoSolver) {
  const Note child;
  const Result result =
      race({script("hostile", "echo $$ >" + child.path() + "; kill -KILL $PPID; exec sleep 200")},
           {easy}, within());
  EXPECT_EQ(result.reply.status, Status::Error);
  for (int i = 0; i < 3000 && resident(child.number()).total() > 0; ++i)
    std::this_thread::sleep_for(10ms);
  EXPECT_EQ(resident(child.number()).total(), 0U);
}

TEST(Race, StoppedSupervisorTurnsNoAnswerIntoTimeout) {
  const Result result = race({script("hostile", "kill -STOP $PPID; echo SAT")}, {easy}, within());
  EXPECT_EQ(result.reply.status, Status::Sat);
}

bool is_stopped(pid_t pid) {
  std::string status;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", pid)), status);
  return status.find(") T ") != std::string::npos;
}

TEST(Process, SolverThatIsStoppedBeforeItsExecGoesOn) {
  // A lease on the program holds up the exec.
  const std::string program = fmt::format("{}/leased-{}", test::binary_dir(), getpid());
  std::filesystem::copy_file(find_program("true").value(), program);
  const Descriptor file(open(program.c_str(), O_RDONLY | O_CLOEXEC));
  std::signal(SIGIO, SIG_IGN);
  const bool leased = fcntl(file.get(), F_SETLEASE, F_WRLCK) == 0;
  const auto budget = Budget::create(1024 * megabyte);
  Process process({.command = {program}, .time = 60s}, *budget, 0);
  while (leased && (budget->slot(0).pid == 0 || fcntl(file.get(), F_GETLEASE) == F_WRLCK)) {
    std::this_thread::sleep_for(1ms);
  }
  if (leased) kill(budget->slot(0).pid, SIGSTOP);
  // If the lease went first, the exec could overtake the signal.
  while (leased && !is_stopped(budget->slot(0).pid)) std::this_thread::sleep_for(1ms);
  fcntl(file.get(), F_SETLEASE, F_UNLCK);
  const Termination termination = process.wait([](std::string_view) { return true; }, Stop());
  std::filesystem::remove(program);
  if (!leased) GTEST_SKIP() << "this file system has no leases";
  EXPECT_EQ(describe(termination), "exit status 0");
}

TEST(Race, BadFormulaIsRefusedByAnyConfiguration) {
  for (const char* name : {"portfolio", "unravel/z3", "unravel/z3+doubling/cvc5"}) {
    const Reply reply = run(parse_race_config(name), {"p &"}, within()).reply;
    EXPECT_EQ(reply.status, Status::BadInput) << name;
    EXPECT_TRUE(says(reply, "formula:1:")) << reply.detail;
  }
}

TEST(Aggregate, CheckedAnswerOutranksEarlierUncheckedOne) {
  const Reply unchecked = {.status = Status::Sat, .provisional = true};
  const Result result = aggregate({{0, 1s, {"early", unchecked, {}, Status::Sat}},
                                   {1, 2s, {"late", {Status::Sat}, {}, Status::Sat}}});
  EXPECT_EQ(result.winner, "late");
  EXPECT_EQ(result.usage.wall, 2s);
}

TEST(RaceConfig, NamesAndPatterns) {
  EXPECT_EQ(parse_race_configs("all").size(), all_configs().size());
  const std::vector<RaceConfig> members = parse_race_configs("members");
  for (const Member& member :
       parse_race_config("portfolio").plan({.integers = true, .shifts = true}, 2)) {
    EXPECT_EQ(std::ranges::count(members, member.name(), &RaceConfig::name), 1);
  }
  EXPECT_EQ(parse_race_configs("unravel/*").size(), 2U);
  EXPECT_EQ(parse_race_config("unravel/z3+doubling/z3+doubling/cvc5").cores(2), 2U);
  for (const char* name : {"", "unravel/z3+", "nothing/*"}) {
    EXPECT_THROW(parse_race_configs(name), InputError) << name;
  }
}

TEST(Limits, AreReadWithTheirUnitsOrRefused) {
  EXPECT_EQ(parse_seconds("1.5", "-t"), 1500ms);
  EXPECT_EQ(parse_seconds("2min", "-t"), 120s);
  EXPECT_EQ(parse_seconds("0ms", "--floor", Zero::Allowed), 0s);
  for (const char* text : {"", "ms", "-1", "none", "0x", "1e999"}) {
    EXPECT_THROW(parse_seconds(text, "--floor", Zero::Allowed), InputError) << text;
  }
  EXPECT_EQ(parse_memory("1.5G", "--memory"), 1536 * megabyte);
  for (const char* text : {"", "0", "-1", "nan", "inf", "1,5", "ten", "1e99"}) {
    EXPECT_THROW(parse_seconds(text, "-t"), InputError) << text;
  }
  for (const char* text : {"", "512", "0G", "-1G", "4X", "1e30T"}) {
    EXPECT_THROW(parse_memory(text, "--memory"), InputError) << text;
  }
}

TEST(Worker, IsFoundByHintOrVariable) {
  EXPECT_EQ(find_worker({"/no/such/ltlrace", test::program()}), test::program());
  setenv("LTLRACE_WORKER", "/no/such/ltlrace", 1);
  EXPECT_THROW(find_worker({test::program()}), InputError);
  unsetenv("LTLRACE_WORKER");
}

}  // namespace
}  // namespace ltlrace::portfolio
