// Portfolios: their tables, and which of their members race.
#include <gmock/gmock.h>

#include <algorithm>

#include "portfolio/race/portfolio_table.h"
#include "portfolio/race/run.h"
#include "portfolio/tests/racing.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using testing::UnorderedElementsAre;

constexpr Features linear = {.integers = true, .shifts = true};

std::vector<std::string> names_in(const Plan& plan) {
  std::vector<std::string> names;
  for (const Member& member : plan) names.push_back(member.name());
  return names;
}

RaceConfig portfolio_of(const std::string& members) {
  return read_portfolio(TomlValue::parse("[ours]\nmembers = " + members, "s.toml").entries().at(0),
                        {});
}

TEST(Plan, DefaultPortfolioSuitsTheFormula) {
  const auto names = [](const Features& features) {
    return names_in(parse_race_config("portfolio").plan(features, 2));
  };
  EXPECT_THAT(names({.shifts = true}), ElementsAre("pdr/cadical", "propagate/z3"));
  EXPECT_THAT(names({.bits = true, .shifts = true}),
              testing::IsSupersetOf({"induction/cadical", "pdr/cadical:data=off", "accelerate/z3",
                                     "pdr/z3", "locations/z3"}));
  EXPECT_THAT(names({.reals = true}),
              ElementsAre("propagate/z3", "induction/z3", "pdr/z3", "propagate/cvc5"));
  EXPECT_THAT(names(linear), UnorderedElementsAre("propagate/z3", "explore/z3", "accelerate/z3",
                                                  "induction/z3", "locations/z3", "blocks/z3",
                                                  "pdr/z3", "heuristic/z3", "patterns/z3"));
  EXPECT_THAT(
      names({.integers = true, .shifts = true, .actions = true}),
      ElementsAre("heuristic/z3", "patterns/z3", "induction/z3", "accelerate/z3", "pdr/z3"));
  EXPECT_THAT(names({.integers = true, .functions = true, .quantifiers = true, .shifts = true}),
              UnorderedElementsAre("propagate/z3", "explore/z3", "synthesis/z3", "induction/z3",
                                   "pdr/z3", "propagate/cvc5"));
}

TEST(Plan, AMemberForEachCoreKeepsTheCallersPriority) {
  const auto keeps_priority = [](const Member& member) {
    return member.nice == 0 && !member.demotion;
  };
  const RaceConfig config = parse_race_config("portfolio");
  EXPECT_GE(std::ranges::count_if(config.plan(linear, 2), keeps_priority), 2);
  EXPECT_EQ(std::ranges::count_if(config.plan({}, 2), keeps_priority), 2);
  for (const Member& member : config.plan(linear, 16)) {
    EXPECT_TRUE(keeps_priority(member) && member.delay == 0ms) << member.name();
  }
}

TEST(Plan, AMemberPausesOnlyWhereCoresAreFew) {
  const RaceConfig config = portfolio_of(
      R"([{config = "pdr/z3", nice = 2, head_start = 0.1, pause = 2}, "tree/*", "unravel/*"])");
  EXPECT_EQ(config.plan(linear, 2).at(0).demotion, (Demotion{100ms, 2, 2s}));
  EXPECT_EQ(config.plan(linear, 3).at(0).demotion, (Demotion{100ms, 2}));
  EXPECT_THAT(config.setup(), HasSubstr("head_start=100ms pause=2000ms"));
}

TEST(Plan, ConditionsAreDisjunctionsOfConjunctions) {
  EXPECT_TRUE(meets(linear, "reals | integers & !past"));
  EXPECT_TRUE(meets(linear, " shifts|reals&past "));
  EXPECT_FALSE(meets(linear, "shifts & reals | ! integers"));
  EXPECT_TRUE(meets(linear, "linear & wide", {.wide = true}));
  EXPECT_FALSE(meets({.integers = true, .nonlinear = true}, "linear | wide"));
  for (const char* text : {"", "shifts &", "shifts | real", "(shifts)", "shifts && past"}) {
    EXPECT_THROW(meets(linear, text), InputError) << text;
  }
}

TEST(Plan, NestedPortfolioAddsToTheScheduleAndRepeatsNoMember) {
  const RaceConfig config = portfolio_of(
      R"(["pdr/z3", {config = "portfolio", when = "!past", delay = "1s"}, {config = "tree/*", nice = 5, head_start = 0.1}])");
  EXPECT_THAT(names_in(config.plan({.past = true}, 1)),
              ElementsAre("pdr/z3", "tree/z3", "tree/cvc5"));
  const Plan plan = config.plan(linear, 1);
  EXPECT_EQ(plan.size(), 11U);
  EXPECT_EQ(plan.at(1).demotion, (Demotion{100ms, 5}));
  EXPECT_GT(plan.back().delay, 1s);
  EXPECT_THAT(config.setup(), HasSubstr("tree/z3 nice=5 head_start=100ms"));
}

TEST(Plan, PortfolioThatHasNoMemberForTheFormulaSaysSo) {
  const Reply reply =
      run(portfolio_of(R"([{config = "pdr/z3", when = "past"}])"), {easy}, within()).reply;
  EXPECT_EQ(reply.status, Status::Unknown);
  EXPECT_TRUE(says(reply, "no member"));
}

TEST(Plan, MistakeInATableIsNamedWithItsPlace) {
  for (const auto& [members, message] : {
           std::pair{"[]", "s.toml:2:11: this list is empty"},
           {R"(["pdr/z4"])", "s.toml:2:12: there is no configuration 'pdr/z4'"},
           {"[3]", "expected a string"},
           {"[{delay = 1}]", "this member has no config"},
           {R"([{config = "pdr/z3", wen = "past"}])", "did you mean 'when'"},
           {R"([{config = "pdr/z3", when = "pastt"}])", "s.toml:2:39: 'pastt' is no feature"},
           {R"([{config = "pdr/z3", nice = 20}])", "from 0 to 19"},
           {R"([{config = "pdr/z3", head_start = 1}])", "needs `nice`"},
           {R"([{config = "pdr/z3", nice = 1, pause = 1}])", "needs `head_start`"},
           {R"(["all", "all:seed=1", "all:seed=2", "all:seed=3"])", "at most 64 members"},
       }) {
    EXPECT_THAT([text = members] { portfolio_of(text); },
                ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

}  // namespace
}  // namespace ltlrace::portfolio
