// What every layer promises: theories are declared, a run can be stopped, and nothing global
// changes.
#include <gmock/gmock.h>
#include <z3.h>

#include <future>

#include "engine/solve.h"
#include "engine/strategies/strategy.h"
#include "engine/syntax/parse.h"

namespace ltlrace::test {
namespace {

TEST(Theories, AStrategyRefusesThoseThatItDoesNotDeclare) {
  Problem problem = parse("x = 1 & G(wnext(x) = x * y) & F(x = 4)");
  const Answer found = solve(problem, parse_config("locations/z3"));
  EXPECT_EQ(found.cause, UnknownCause::Unsupported);
  EXPECT_THAT(found.detail, testing::HasSubstr(name(Theory::Nonlinear)));
}

TEST(Encode, TakesEveryConfigurationWithItsOwnOptions) {
  for (const Config& config : all_configs()) {
    Problem problem = parse("G(p -> X q) & F p");
    EXPECT_NE(encode(problem, config, 2), "") << config.name();
  }
}

TEST(Cancellation, StopsEveryStrategyOnZ3) {
  for (const Strategy& strategy : strategies()) {
    std::stop_source source;
    auto answer = std::async(std::launch::async, [&] {
      // It asks for a new cycle of the Collatz function, so no strategy will answer.
      Problem problem = parse(
          "x > 1000000 & c = x & G(wnext(c) = c & wnext(x) = (if x mod 2 = 0 then x div 2 else 3 * "
          "x + 1)) & X F(x = c)");
      return solve(problem, {std::string(strategy.name)}, {.stop = source.get_token()});
    });
    answer.wait_for(std::chrono::milliseconds(100));
    source.request_stop();
    EXPECT_EQ(answer.get().verdict, Verdict::Unknown) << strategy.name;
  }
}

TEST(Cancellation, IsTheCauseOfAnAnswerThatWasStoppedBeforehand) {
  std::stop_source source;
  source.request_stop();
  Problem problem = parse("x > 0 & F(x < 0)");
  EXPECT_EQ(solve(problem, {"unravel"}, {.stop = source.get_token()}).cause,
            UnknownCause::Cancelled);
}

TEST(Z3Parameters, OfTheCallerAreTheSameAfterARun) {
  const auto seed = [] {
    Z3_string value = nullptr;
    return Z3_global_param_get("smt.random_seed", &value) ? std::string(value) : "";
  };
  Z3_global_param_set("smt.random_seed", "41");
  for (const char* config : {"doubling/z3", "doubling/z3:seed=7"}) {
    Problem problem = parse("x > 0 & F(x < 0)");
    EXPECT_EQ(solve(problem, parse_config(config)).verdict, Verdict::Sat);
    EXPECT_EQ(seed(), "41");
  }
  Z3_global_param_reset_all();
}

}  // namespace
}  // namespace ltlrace::test
