// `enabled(t)`, `deadlock` and `final` in properties of nets, and `--initial zero`.
#include <fmt/format.h>

#include "engine/tests/formats/reading.h"

namespace ltlrace::test {
namespace {

/// One transition `t`, from the place `in` to the final place `out`.
std::string one_step(const std::string& guard, const std::string& more = "") {
  return fmt::format(R"(<pnml><net><transition id="t" guard='{}'/>{}
    <place id="in"><initialMarking tokens="1"/></place><place id="out"><finalMarking tokens="1"/></place>
    <arc source="in" target="t"/><arc source="t" target="out"/>
    <variables><variable type="Integer" minValue="-2" maxValue="10"><name>n</name></variable>
      <variable type="Integer"><name>m</name></variable><variable type="Real"><name>r</name></variable>
      <variable type="Boolean"><name>b</name></variable><variable type="String"><name>s</name></variable>
    </variables></net></pnml>)",
                     guard, more);
}

Verdict some_run(const std::string& net, const std::string& property, bool initial_zero = false) {
  return verdict_of(
      net, {.from = "pnml", .property = property, .partial = true, .initial_zero = initial_zero});
}

TEST(StateWords, ATransitionIsEnabledIfItCanWriteSomething) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"n_w > n_r", "n < 10"},
      {"n_w > m_r &amp;&amp; n_w != 10", "m < 9"},
      {"r_w > n_r &amp;&amp; r_w &lt; m_r", "n < m"},
      {"m_w > n_r &amp;&amp; m_w &lt; m_r", "n + 1 < m"},
      {"2 * n_w == 7 || b_r", "b"},
      {"n_w &lt; m_w &amp;&amp; m_w &lt; m_r &amp;&amp; b_w != b_r", "m >= 0"},
      {"2 * m_w == n_r &amp;&amp; n_r > 0 &amp;&amp; n_r &lt; 4", "n = 2"},
      {R"(s_w != s_r &amp;&amp; s_w == "a")", "s != a"}};
  for (const auto& [guard, meaning] : cases)
    EXPECT_EQ(some_run(one_step(guard), "!(enabled(t) <-> (" + meaning + "))"), unsat) << guard;
}

TEST(StateWords, ATransitionNeedsItsTokensAndRoomForThoseThatItGives) {
  EXPECT_EQ(some_run(one_step(""), "X enabled(t)"), unsat);
  const std::string full =
      R"(<place id="box"><initialMarking tokens="2"/><capacity>2</capacity></place>
    <arc source="t" target="box"/>)";
  EXPECT_EQ(some_run(one_step("", full), "enabled(t)"), unsat);
  EXPECT_EQ(some_run(one_step("", full + R"(<arc source="box" target="t"/>)"), "enabled(t)"), sat);
}

TEST(StateWords, AFinalMarkingIsNoDeadlock) {
  const std::string net = one_step("n_r > 3");
  EXPECT_EQ(some_run(net, "!(deadlock <-> (n <= 3))"), unsat);
  EXPECT_EQ(some_run(net, "X deadlock"), unsat);
  EXPECT_EQ(some_run(net, "!G(final <-> (out = 1))"), unsat);
  EXPECT_THAT(read_input(net, {.from = "pnml", .property = "F deadlock"}).problem.warnings.back(),
              HasSubstr("give --partial"));
}

TEST(StateWords, GiveWayToTheNamesOfTheNet) {
  const std::string net = one_step("", R"(<place id="final"/><place id="enabled"/>)");
  EXPECT_EQ(some_run(net, "G(final = 0 & enabled = 0) & X True"), sat);
  EXPECT_THAT(error_of(one_step(""), ReadOptions{.from = "pnml", .property = "enabled(b)"}),
              HasSubstr("'enabled' takes a transition"));
}

TEST(InitialZero, StartsEachTypeAtItsZero) {
  const std::string other = "n != 0 | r != 0 | b | s != empty_string";
  EXPECT_EQ(some_run(one_step(R"(s_r != "")"), other), sat);
  EXPECT_EQ(some_run(one_step(""), other, true), unsat);
}

TEST(InitialZero, IsRefusedWhereAGuardWouldReadAZeroThatTheBoundsExclude) {
  const auto from_one = [](const char* guard) {
    std::string net = one_step(guard);
    return net.replace(net.find("-2"), 2, "1");
  };
  EXPECT_THAT(error_of(from_one("n_r > 3"), ReadOptions{.from = "pnml", .initial_zero = true}),
              HasSubstr("the bounds of 'n' exclude 0"));
  EXPECT_EQ(some_run(from_one("n_w > 3"), "F final", true), sat);
}

}  // namespace
}  // namespace ltlrace::test
