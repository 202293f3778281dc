// Nets as different tools save them: what bears on the runs is read or refused.
#include <gmock/gmock.h>

#include "engine/tests/processes.h"

namespace ltlrace::process_tests {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

/// `lo` and `hi` both lead from `s` to `e`.
struct Choice {
  std::string in_lo = {};
  std::string in_hi = {};
  std::string in_arc = {};
  std::string in_net =
      "<finalmarkings><marking><place idref='e'>1</place></marking></finalmarkings>";
  std::string type = {};

  std::string text() const {
    return "<pnml><net type='" + type + "'><place id='s' initialMarking='1'/><place id='e'/>" +
           "<transition id='lo'>" + in_lo + "</transition><transition id='hi'>" + in_hi +
           "</transition>" + "<arc source='s' target='lo'>" + in_arc +
           "</arc><arc source='lo' target='e'/>" +
           "<arc source='s' target='hi'/><arc source='hi' target='e'/>" + in_net + "</net></pnml>";
  }
};

bool has_run(const std::string& net, const std::string& property, bool partial = false) {
  return has_short_model(read_model("pnml", net, property, partial));
}

std::string tool_part(const std::string& tool, const std::string& content) {
  return "<toolspecific tool='" + tool + "' version='1'>" + content + "</toolspecific>";
}

std::string stochastic(const std::string& distribution, const std::string& priority) {
  return tool_part("StochasticPetriNet", "<property key='distributionType'>" + distribution +
                                             "</property><property key='priority'>" + priority +
                                             "</property><property key='weight'>1.0</property>");
}

std::string guarded(const std::string& guard, const std::string& variables) {
  return Choice{.in_lo = "<guard>" + guard + "</guard>",
                .in_net = "<variables>" + variables + "</variables>"}
      .text();
}

TEST(PnmlDialects, RefusesWhatMayBearOnTheRuns) {
  for (const auto& [net, message] : std::vector<std::pair<Choice, std::string>>{
           {{stochastic("IMMEDIATE", "1"), stochastic("IMMEDIATE", "2")}, "priorities"},
           {{stochastic("IMMEDIATE", "1"), stochastic("EXPONENTIAL", "1")}, "timed nets"},
           {{stochastic("UNIFORM", "1"), stochastic("UNIFORM", "1")}, "timed nets"},
           {{"<rate><value>0</value></rate>"}, "keep the transition from firing"},
           {{tool_part("WoPeD", "<subprocess>true</subprocess>")}, "subprocesses"},
           {{tool_part("mine", "<guard>false</guard>")}, "guards"},
           {{tool_part("mine", "<blockedBy>hi</blockedBy>")}, "'blockedBy' in the 'toolspecific'"},
           {{tool_part("mine", "never fires")}, "is unknown"},
           {{.in_arc = tool_part("Yasper", "<type><text>reset</text></type>")}, "is unknown"},
           {{.in_arc = "<inhibitor/>"}, "'inhibitor' in 'arc' is unknown"},
           {{.in_arc = "<inscription value='[1,5]'/>"}, "timed nets"},
           {{.in_arc = "<inscription value='2'><text>1</text></inscription>"}, "says both"},
           {{.in_arc = "<inscription>Red,1,Blue,1</inscription>"}, "coloured nets"},
           {{.in_arc = "<name><text>7</text></name>"}, "may be the arc's weight"},
           {{.in_net = "<page><net><place id='q'/></net></page>"}, "nets inside a net"},
           {{.in_net = "<place id='q' finalMarking='1'/>" + Choice().in_net}, "another marking"}}) {
    EXPECT_THAT(refusal("pnml", net.text()), HasSubstr(message));
  }
}

TEST(PnmlDialects, PassesOverWhatLeavesTheRunsAlone) {
  for (const Choice& net : std::vector<Choice>{
           {stochastic("IMMEDIATE", "1"), stochastic("IMMEDIATE", "1.0")},
           {stochastic("EXPONENTIAL", "0"), stochastic("EXPONENTIAL", "0")},
           {tool_part("WoPeD",
                      "<time>5</time><trigger type='200'/><subprocess>false</subprocess>")},
           {tool_part("mine", "<color>red</color><fontSize>9</fontSize><note>Ask Ana</note>")},
           {.in_arc = "<name><text>7</text></name>",
           .type = "http://www.pnml.org/version-2009/grammar/ptnet"}}) {
    EXPECT_TRUE(has_run(net.text(), "lo")) << net.text();
    EXPECT_EQ(warnings_of(read_model("pnml", net.text())), "");
  }
}

TEST(PnmlDialects, ReadsTheUntimedNetsOfPipe) {
  const std::string net =
      R"(<pnml><net id="n" type="P/T net"><token id="Default" enabled="true" red="0"/>
    <labels x="1"><text>A sink</text></labels>
    <place id="dirty"><initialMarking><value>Default,4,Red,0</value></initialMarking></place>
    <place id="clean"><initialMarking><value></value></initialMarking><capacity><value>0</value></capacity></place>
    <transition id="rinse"><rate><value>1.0</value></rate><timed><value>false</value></timed>
      <infiniteServer><value>false</value></infiniteServer><priority><value>1</value></priority></transition>
    <arc source="dirty" target="rinse"><inscription><value>Default,2</value></inscription>
      <tagged><value>false</value></tagged><arcpath id="0" x="1" y="1"/><type value="normal"/></arc>
    <arc source="rinse" target="clean"><inscription><value>Default,1</value></inscription></arc>
    </net></pnml>)";
  EXPECT_TRUE(has_run(net, "F(clean = 2)"));
  EXPECT_FALSE(has_run(net, "F(clean = 3)", true));
}

TEST(PnmlDialects, ReadsTheUntimedNetsOfTapaal) {
  const std::string net = R"x(<pnml><net active="true" id="n" type="P/T net">
    <place displayName="true" id="a" initialMarking="6" invariant="&lt; inf" nameOffsetX="0" positionX="1"/>
    <place id="b" initialMarking="0" invariant="&lt; inf"/>
    <transition angle="0" id="t" infiniteServer="false" player="0" priority="0" urgent="false"
      distribution="constant" value="1.0" weight="1.0"/>
    <arc inscription="[0,inf)" source="a" target="t" type="timed" weight="2"/>
    <arc inscription="1" source="t" target="b" type="normal" weight="3"/>
    <arc inscription="[0,inf)" source="b" target="t" type="tapnInhibitor" weight="4"/>
    </net><k-bound bound="3"/><feature isTimed="false" isStochastic="false"/></pnml>)x";
  EXPECT_TRUE(has_run(net, "F(a = 2 & b = 6)", true));
  EXPECT_FALSE(has_run(net, "F(a = 0)", true));
}

TEST(PnmlDialects, WithoutAFinalMarkingANetEndsInItsOnlySink) {
  const std::string empty =
      "<finalmarkings><marking><place idref='e'>0</place></marking></finalmarkings>";
  for (const std::string& markings : {std::string(), empty}) {
    const std::string net = Choice{.in_net = markings}.text();
    EXPECT_TRUE(has_run(net, "lo"));
    EXPECT_FALSE(has_run(net, "G(e = 0)"));
    EXPECT_THAT(warnings_of(read_model("pnml", net)), HasSubstr("one token in its only sink, 'e'"));
    EXPECT_THAT(
        refusal("pnml",
                Choice{.in_net = markings + "<place id='q'/><arc source='hi' target='q'/>"}.text()),
        HasSubstr("2 sinks"));
  }
  EXPECT_TRUE(has_run(
      Choice{.in_net = empty + "<transition id='drop'/><arc source='e' target='drop'/>"}.text(),
      "F drop"));
}

TEST(PnmlDialects, ReadsTheGuardsOfProM) {
  const std::string variables =
      "<variable type='java.lang.Long'>n</variable><variable type='java.util.Date' "
      "minValue='1970-01-01T00:00Z'>d</variable>";
  for (const auto& [guard, meaning] : std::vector<std::pair<std::string, std::string>>{
           {"n / 2 == 1.5", "n = 3"},
           {"n > 1.5f and n &lt; 3L and n != 7d", "n = 2"},
           {"d == \"2020-01-01T00:00:00.250+01:00\"", "d = 1577833200250"},
           {"\"1970-01-01T00:00:02Z\" > d + 1999", "d = 0"}}) {
    EXPECT_TRUE(has_run(guarded(guard, variables), "lo & " + meaning)) << guard;
    EXPECT_FALSE(has_run(guarded(guard, variables), "lo & !(" + meaning + ")")) << guard;
  }
  EXPECT_THAT(refusal("pnml", guarded("d > \"2021-02-29T00:00Z\"", variables)),
              HasSubstr("expected a date"));
  EXPECT_THAT(refusal("pnml", guarded("d > \"2021-02-28\"", variables)), HasSubstr("time zone"));
  EXPECT_THAT(refusal("pnml", guarded("n != null", variables)),
              HasSubstr("'null' is not supported"));
}

TEST(PnmlDialects, AWrappedLabelIsOneLineAndAJoinerIsKept) {
  const std::string net =
      Choice{"<name><text>Book\r\n   leave</text></name>", "<name><text>a\u200Db</text></name>"}
          .text();
  EXPECT_THAT(shown_model(read_model("pnml", net, "{Book leave}")), HasSubstr("Book leave"));
  EXPECT_THAT(shown_model(read_model("pnml", net, "{a\u200Db}")), HasSubstr("a\u200Db"));
}

TEST(PnmlDialects, NoLogOrPropertySeesTheNumbersThatStandForStrings) {
  const std::string net =
      guarded("v == \"e\" || v == \"5\" || v == \"ok\"", "<variable type='String'>v</variable>");
  const auto logged = [&](const std::string& value) {
    return on_log(read_model("pnml", net),
                  "s,e,lo,hi,v,ok\n1,0,1,0," + value + ",x\n0,1,0,0," + value + ",y\n");
  };
  EXPECT_EQ(logged("ok"), "accepted");
  EXPECT_THAT(logged("0"), StartsWith("rejected"));
  EXPECT_TRUE(has_run(net, "lo & v = 5"));
  EXPECT_FALSE(has_run(net, "lo & v != e & v != 5 & v != ok"));
  for (const char* property : {"v = s", "v = 0", "v < ok"})
    EXPECT_THROW(read_model("pnml", net, property), InputError) << property;
}

TEST(PnmlDialects, ALogNeedsNoColumnForASharedLabel) {
  const std::string name = "<name><text>Pay</text></name>";
  EXPECT_EQ(on_log(read_model("pnml", Choice{name, name}.text(), "Pay & X !Pay"),
                   "s,e,lo,hi\n1,0,0,1\n0,1,0,0\n"),
            "accepted");
}

}  // namespace
}  // namespace ltlrace::process_tests
