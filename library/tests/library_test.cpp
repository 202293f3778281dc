#include <gtest/gtest.h>

#include <oneapi/tbb/global_control.h>
#include <sys/wait.h>

#include <filesystem>
#include <future>

#include "library/tests/fixture.h"

namespace {

using namespace std::chrono_literals;
using ltlrace::Verdict;
using Texts = std::vector<std::string>;

const char* const halving = "x = 1 & G(wnext(x) = x / 2) & X(X(x < 0.3 & wX(False)))";

TEST(Library, ParsesWithItsOptions) {
  EXPECT_EQ(ltlrace::parse(halving).options().default_sort, ltlrace::Sort::Real);
  EXPECT_EQ(ltlrace::parse("# expect: unsat\np & !p").expected(), Verdict::Unsat);
  EXPECT_EQ(ltlrace::parse("Xp & p").warnings().size(), 1U);
  EXPECT_ERROR(ltlrace::parse("p &\n& q", {.name = "spec.ltlf"}), "spec.ltlf:2:1");
  for (const auto sort : {ltlrace::Sort::Int, ltlrace::Sort::Real}) {
    const auto between = ltlrace::parse("x > 0 & x < 1", {.default_sort = sort});
    const Verdict right = sort == ltlrace::Sort::Real ? Verdict::Sat : Verdict::Unsat;
    EXPECT_EQ(ltlrace::solve(between, "unravel/z3").verdict, right);
    EXPECT_EQ(ltlrace::race(between).verdict, right);
  }
}

TEST(Library, SolveAndRaceGiveTheSameExactModel) {
  const auto formula = ltlrace::parse(halving);
  for (const auto& answer : {ltlrace::solve(formula, "doubling/cvc5"),
                             ltlrace::race(formula, {.config = "doubling/cvc5"})}) {
    ASSERT_EQ(answer.verdict, Verdict::Sat);
    EXPECT_EQ(answer.config, "doubling/cvc5");
    EXPECT_EQ(answer.model->size, 3U);
    EXPECT_EQ(answer.model->values.at("x"), (Texts{"1", "1/2", "1/4"}));
    EXPECT_TRUE(answer.model->checked);
  }
}

TEST(Library, AnArrayIsOneText) {
  const auto formula = ltlrace::parse("var a : Array[Int, Int]; a = [else 0][1 := 5] & wX False");
  for (const auto& answer : {ltlrace::solve(formula, "unravel/z3"), ltlrace::race(formula)})
    EXPECT_EQ(answer.model.value().values.at("a"), Texts{"[1 := 5, else 0]"});
}

TEST(Library, BoundsAndLimitsGiveUnknown) {
  const auto counter = ltlrace::generate("counter", 100'000);
  EXPECT_EQ(counter.expected(), Verdict::Sat);
  EXPECT_EQ(ltlrace::solve(counter, "unravel/z3", {.bound = 3}).verdict, Verdict::Unknown);
  const auto late = ltlrace::race(counter, {.config = "unravel/z3", .time_limit = 200ms});
  EXPECT_EQ(late.verdict, Verdict::Unknown);
  EXPECT_EQ(late.cause, ltlrace::Cause::Timeout);
  const auto large = ltlrace::race(counter, {.config = "unravel/z3", .memory_limit = 1 << 20});
  EXPECT_EQ(large.cause, ltlrace::Cause::Memout);
  EXPECT_EQ(ltlrace::race(counter, {.config = "unravel/z3", .bound = 3}).cause,
            ltlrace::Cause::GaveUp);
  EXPECT_EQ(ltlrace::race(counter, {.worker = "false"}).cause, ltlrace::Cause::Fault);
}

TEST(Library, TheGreatestTimeLimitIsNoLimit) {
  const auto endless = std::chrono::duration<double>::max();
  EXPECT_EQ(ltlrace::race(ltlrace::parse("p"), {.time_limit = endless}).verdict, Verdict::Sat);
}

TEST(Library, RefusesBadNamesAndLimits) {
  const auto formula = ltlrace::parse("p");
  EXPECT_ERROR(ltlrace::solve(formula, "unravel"), ltlrace::configs().front());
  EXPECT_ERROR(ltlrace::race(formula, {.config = "fast"}), "portfolio");
  EXPECT_ERROR(ltlrace::race(formula, {.time_limit = 0s}), "time limit");
  EXPECT_ERROR(ltlrace::race(formula, {.worker = "/no/ltlrace"}), "/no/ltlrace");
  EXPECT_ERROR(ltlrace::generate("countr", 3), ltlrace::families().front());
  EXPECT_ERROR(ltlrace::read_results("/no/results.csv"), "/no/results.csv");
}

TEST(Library, RacesFromSeveralThreads) {
  const auto length = [](std::size_t size) {
    const auto formula = ltlrace::generate("counter", size);
    return ltlrace::race(formula, {.config = "unravel/z3+unravel/cvc5"}).model.value().size;
  };
  auto other = std::async(std::launch::async, length, 7);
  EXPECT_EQ(length(4) + 3, other.get());
}

TEST(Library, CancellationStopsEveryCallThatHasIt) {
  const auto endless = ltlrace::parse("G(x > 3) & F(x < 2)");
  const ltlrace::Cancellation stop;
  std::vector<std::future<ltlrace::Answer>> calls;
  for (const char* config : {"unravel/z3", "unravel/cvc5"}) {
    calls.push_back(std::async(std::launch::async, [=] {
      return ltlrace::solve(endless, config, {.cancellation = stop});
    }));
  }
  for (const char* config : {"unravel/z3", "unravel/z3+doubling/cvc5"}) {
    calls.push_back(std::async(std::launch::async, [=] {
      return ltlrace::race(endless, {.config = config, .cancellation = stop});
    }));
  }
  EXPECT_EQ(calls[0].wait_for(200ms), std::future_status::timeout);
  EXPECT_FALSE(stop.cancelled());
  stop.cancel();
  for (auto& call : calls) EXPECT_EQ(call.get().cause, ltlrace::Cause::Cancelled);
  EXPECT_EQ(ltlrace::race(endless, {.cancellation = stop}).cause, ltlrace::Cause::Cancelled);
  EXPECT_EQ(ltlrace::race(endless, {.cancellation = ltlrace::Cancellation()}).verdict,
            Verdict::Unsat);
}

TEST(Library, RaceLeavesNothingBehindAndNeedsNoThreadOfOneTbb) {
  const auto count = [](const char* folder) {
    return std::distance(std::filesystem::directory_iterator(folder), {});
  };
  const auto descriptors = count("/proc/self/fd");
  const tbb::global_control cap(tbb::global_control::max_allowed_parallelism, 1);
  // The first member wins while the calling thread watches the last.
  const auto answer = ltlrace::race(ltlrace::parse("G(x > 3) & F(x < 2)"),
                                    {.config = "pdr/z3+unravel/z3+unravel/cvc5"});
  EXPECT_EQ(answer.config, "pdr/z3");
  EXPECT_EQ(ltlrace::race(ltlrace::generate("counter", 50'000)).model.value().values.at("x").size(),
            50'001U);
  EXPECT_EQ(count("/proc/self/fd"), descriptors);
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
}

TEST(Library, ReadsResults) {
  const auto runs =
      ltlrace::read_results(ltlrace::test::source_dir() + "/fuzz/seeds/csv/plain.csv");
  ASSERT_EQ(runs.size(), 3U);
  EXPECT_EQ(runs[0].wall_s, 0.05);
  EXPECT_EQ(runs[0].cells.at("length"), "4");
  EXPECT_EQ(runs[1].status, "timeout");
  EXPECT_EQ(runs[1].effort, std::nullopt);
  EXPECT_EQ(runs[1].cells.at("instance"), "=a,\"b\"");
}

}  // namespace
