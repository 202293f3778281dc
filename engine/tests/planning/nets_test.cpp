// The transitions of a net without data, as the guarded actions that its reader gives.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <random>

#include "engine/formats/format.h"
#include "engine/solve.h"

namespace ltlrace::test {
namespace {

std::string parallel_net(int branches, const std::string& variables) {
  std::string xml =
      "<pnml><net><place id='i'><initialMarking tokens='1'/></place>"
      "<place id='o'><finalMarking tokens='1'/></place><transition id='fork'/>"
      "<transition id='join'/><arc source='i' target='fork'/><arc source='join' target='o'/>";
  for (int i = 0; i < branches; ++i) {
    xml += fmt::format(
        "<place id='a{0}'/><place id='b{0}'/><transition id='t{0}'/>"
        "<arc source='fork' target='a{0}'/><arc source='a{0}' target='t{0}'/>"
        "<arc source='t{0}' target='b{0}'/><arc source='b{0}' target='join'/>",
        i);
  }
  return xml + "<variables>" + variables + "</variables></net></pnml>";
}

/// It has every type of arc, weights, capacities and shared labels.
std::string random_net(std::mt19937& random) {
  constexpr std::array types{"normal", "normal", "inhibitor", "read", "reset"};
  std::string xml = "<pnml><net>";
  for (int p = 0; p < 3; ++p) {
    xml +=
        fmt::format("<place id='p{}'><initialMarking tokens='{}'/><capacity>{}</capacity></place>",
                    p, random() % 3, random() % 2 * 3);
  }
  for (int t = 0; t < 4; ++t) {
    const std::size_t type = random() % types.size();
    xml += fmt::format(
        "<transition id='t{0}'><name><text>label{1}</text></name></transition>"
        "<arc source='p{2}' target='t{0}' type='{3}' weight='{4}'/>"
        "<arc source='t{0}' target='p{5}' weight='{6}'/>",
        t, t / 2, random() % 3, types[type], type == 4 ? 1 : 1 + random() % 2, random() % 3,
        1 + random() % 2);
  }
  return xml + "</net></pnml>";
}

TEST(NetActions, TakeParallelBranchesInOneOrder) {
  for (const char* variables : {"", "<variable type='Integer'><name>x</name></variable>"}) {
    Input input = read_input(parallel_net(60, variables), {.name = "net.pnml"});
    const Answer found = solve(input.problem, parse_config("heuristic/z3"));
    ASSERT_EQ(found.verdict, Verdict::Sat) << found.detail;
    EXPECT_EQ(found.witness->length, 63U);
  }
}

TEST(NetActions, FindTheShortRunsThatUnrollingFindsAndNeverSayUnsat) {
  std::mt19937 random(1);
  int runs = 0;
  for (int i = 0; i < 60; ++i) {
    const std::string net = random_net(random);
    ReadOptions options{.name = "net.pnml"};
    options.partial = true;
    options.property = "F(label1 & X(p0 = 2))";
    const auto verdict = [&](const char* config) {
      Input input = read_input(net, options);
      EXPECT_NE(input.problem.actions, nullptr);
      return solve(input.problem, parse_config(config), {.bound = 4}).verdict;
    };
    const bool has_run = verdict("unravel/z3") == Verdict::Sat;
    EXPECT_EQ(verdict("heuristic/z3"), has_run ? Verdict::Sat : Verdict::Unknown) << net;
    runs += has_run ? 1 : 0;
  }
  EXPECT_GT(runs, 10);
  EXPECT_LT(runs, 55);
}

}  // namespace
}  // namespace ltlrace::test
