// Nets whose states no list could hold.
#include <gmock/gmock.h>

#include "library/questions/tests/net_text.h"

namespace ltlrace::soundness {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using Failure = Counterexample::Kind;

std::vector<std::string> dead_in(const Soundness& answer) {
  std::vector<std::string> dead;
  for (const TransitionUse& use : answer.transitions) {
    if (use.fires == false) dead.push_back(use.id);
  }
  return dead;
}

/// Branches of a choice and a step. Branch `flawed` may choose to stop.
std::string parallel_net(int branches, bool data, int flawed = -1) {
  std::vector<Step> steps{{"fork", "i", ""}, {"join", "", "o"}};
  std::vector<std::string> variables;
  for (int n = 0; n < branches; ++n) {
    const auto name = [&](const char* stem) { return stem + std::to_string(n); };
    steps[0].to += name(" a");
    steps[1].from += name(" c");
    if (data) steps[0].guard += (n > 0 ? " && " : "") + name("x") + "' >= 0";
    if (data) variables.push_back(name("Real x"));
    steps.push_back({name("low"), name("a"), name("b"), data ? name("x") + " <= 5" : ""});
    steps.push_back({name("high"), name("a"), name(n == flawed ? "lost" : "b"),
                     data ? name("x") + " > 5" : ""});
    steps.push_back({name("on"), name("b"), name("c")});
  }
  return net_text(steps, variables);
}

TEST(Soundness, FindsALivelockWhereThereIsNoDeadlock) {
  const Soundness answer = analyzed(net_text(
      {{"set", "i", "p", "x' >= 0"}, {"raise", "p", "p", "x' > x"}, {"end", "p", "o", "x < 3"}},
      {"Real x"}));
  ASSERT_TRUE(answer.stuck);
  EXPECT_EQ(answer.stuck->kind, Failure::Livelock);
  EXPECT_THAT(answer.stuck->explanation, ElementsAre(HasSubstr("go on with 'raise'"),
                                                     HasSubstr("'end' needs x < 3, but x = ")));
  EXPECT_EQ(answer.completes_properly, true);
}

TEST(Soundness, DependsOnTheInitialValues) {
  const std::string net =
      net_text({{"end", "i", "o", "x < 1 && s == \"\""}}, {"Real x", "String s"});
  EXPECT_EQ(analyzed(net).can_complete, false);
  EXPECT_EQ(analyzed(net, true).is_sound(), true);
}

TEST(Soundness, TakesParallelBranchesInOneOrder) {
  for (const bool data : {false, true}) {
    EXPECT_EQ(analyzed(parallel_net(24, data)).is_sound(), true);
    const Soundness flawed = analyzed(parallel_net(24, data, 7));
    EXPECT_TRUE(flawed.is_decided()) << flawed.obstacle;
    EXPECT_THAT(dead_in(flawed), ElementsAre());
    ASSERT_TRUE(flawed.stuck);
    EXPECT_THAT(flawed.stuck->explanation, Contains("No transition takes the token in 'lost7'."));
  }
}

TEST(Soundness, AcceleratesCountersInBothDirections) {
  const auto counting = [](const char* start, const char* step, const char* exit) {
    return analyzed(net_text({{"set", "i", "p", start},
                              {"count", "p", "q", step},
                              {"back", "q", "p"},
                              {"end", "p", "o", exit}},
                             {"Integer x", "Integer n"}));
  };
  EXPECT_EQ(counting("x' == 0 && n' >= 0", "x < n && x' == x + 1", "x == n").is_sound(), true);
  EXPECT_EQ(counting("x' == 0", "x < 5000 && x' == x + 2", "x == 5000").is_sound(), true);
  const Soundness odd = counting("x' == 0", "x' == x + 2", "x == 5001");
  EXPECT_THAT(dead_in(odd), ElementsAre("end"));
  const Soundness past = counting("x' == 0", "x' == x + 1", "x == 2000");
  ASSERT_TRUE(past.stuck);
  EXPECT_GT(past.stuck->transitions.size(), 4000U);
  EXPECT_THAT(past.stuck->table, HasSubstr(" steps ..."));
}

TEST(Soundness, WidensWhatNoLoopOverIntegersSumsUp) {
  const Soundness answer = analyzed(net_text({{"set", "i", "p", "x' == 1"},
                                              {"double", "p", "p", "x' == 2 * x"},
                                              {"end", "p", "o", "x > 10"},
                                              {"never", "p", "o", "x < 0"}},
                                             {"Real x"}));
  EXPECT_EQ(answer.can_complete, true);
  EXPECT_EQ(answer.completes_properly, true);
  EXPECT_THAT(dead_in(answer), ElementsAre("never"));
}

TEST(Soundness, ShowsTheLoopThatMakesANetUnbounded) {
  const Soundness answer = analyzed(net_text(
      {{"start", "i", "p"}, {"copy", "p", "p q"}, {"end", "p", "o"}, {"never", "i q", "o"}}));
  ASSERT_TRUE(answer.unbounded);
  EXPECT_THAT(answer.unbounded->transitions, ElementsAre("start", "copy"));
  EXPECT_EQ(answer.can_complete, false);
  EXPECT_EQ(answer.completes_properly, false);
  EXPECT_THAT(dead_in(answer), ElementsAre("never"));
}

TEST(Soundness, DoesNotTakeALoopThatTheDataEndForUnbounded) {
  const Soundness answer = analyzed(net_text({{"start", "i", "p", "n' == 0"},
                                              {"copy", "p", "p q", "n < 3 && n' == n + 1"},
                                              {"drop", "p q", "p", "n' == n - 1"},
                                              {"end", "p", "o", "n == 0"}},
                                             {"Integer n"}));
  EXPECT_EQ(answer.is_sound(), true);
}

TEST(Soundness, LeavesOpenWhatItCannotSettle) {
  // It is sound, since `n` counts the tokens in `q`, but has infinitely many markings.
  const Soundness answer = analyzed(net_text({{"start", "i", "p", "n' == 0"},
                                              {"copy", "p", "p q", "n' == n + 1"},
                                              {"drop", "p q", "p", "n' == n - 1"},
                                              {"end", "p", "o", "n == 0"}},
                                             {"Integer n"}),
                                    false, {.most = 1});
  EXPECT_EQ(answer.is_sound(), std::nullopt);
  EXPECT_EQ(answer.obstacle, "the net has too many states");
}

}  // namespace
}  // namespace ltlrace::soundness
