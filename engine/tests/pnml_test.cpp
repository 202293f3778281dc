#include <gmock/gmock.h>

#include "engine/syntax/print.h"
#include "engine/tests/processes.h"

namespace ltlrace::process_tests {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

std::string net_of(const std::string& body) { return "<pnml><net>\n" + body + "\n</net></pnml>"; }

/// One transition `t`, from the place `in` to the final place `out`.
std::string step_net(const std::string& guard, const std::string& more = "") {
  return net_of("<transition id='t' guard=\"" + guard + "\"/>\n" + more + R"(
    <place id='in'><initialMarking><text>1</text></initialMarking></place>
    <place id='out'><finalMarking tokens='1'/></place>
    <arc source='in' target='t'/><arc source='t' target='out'/>
    <variables>
      <variable type='java.lang.Long' minValue='-2.5' maxValue='1.0E1'><name>n</name></variable>
      <variable type='Real' maxValue='Infinity' initialValue='0.5'><name>r</name></variable>
      <variable type='Boolean'><name>b</name></variable>
      <variable type='java.lang.String'><name>s</name></variable>
      <variable type='java.lang.String'><name>org:who</name></variable>
    </variables>)");
}

bool net_has(const std::string& text, const std::string& property, bool partial = false) {
  return has_short_model(read_model("pnml", text, property, partial));
}

TEST(Pnml, WarnsOfAStringThatIsNamedLikeAPlace) {
  const std::string net = step_net("s' == &quot;out&quot;");
  EXPECT_THAT(warnings_of(read_model("pnml", net)), HasSubstr("for the string, write 'out_2'"));
  EXPECT_FALSE(net_has(net, "X(s != out_2)"));
}

TEST(Pnml, AWrittenVariableMayBeAnAttribute) {
  std::string net = step_net("true");
  EXPECT_FALSE(net_has(net, "next(r) != r"));
  EXPECT_TRUE(net_has(net.insert(net.find(" guard"), " writeVariable='r'"), "next(r) != r"));
}

TEST(Pnml, GuardsMeanWhatTheyDoInJava) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"n' == n + 1", "next(n) = n + 1"},
      {"n_w - n_r - 1 == -2 * 3", "next(n) = n - 5"},
      {"n == 1 || n == 2 &amp;&amp; b", "n = 1 | (n = 2 & b)"},
      {"!b &amp;&amp; !(n &lt; 2) &amp;&amp; ! n == 3", "!b & n >= 2 & n != 3"},
      {"b_w == True and b_r != TRUE", "!b & X b"},
      {"b' == (n > 0)", "X b <-> n > 0"},
      {"r' / 4 >= n + .25", "next(r) >= 4 * n + 1"},
      {"n > 0.5 &amp;&amp; n &#60;= 3.0", "n >= 1 & n <= 3"},
      {"s == &quot;a b&quot; &amp;&amp; org:who' != s", "s = {a b} & X({org:who} != {a b})"},
  };
  for (const auto& [guard, meaning] : cases) {
    EXPECT_TRUE(net_has(step_net(guard), meaning)) << guard;
    EXPECT_FALSE(net_has(step_net(guard), "!(" + meaning + ")")) << guard;
  }
  EXPECT_TRUE(net_has(step_net("n == 1 || n == 2 &amp;&amp; b"), "!b"));
}

TEST(Pnml, AVariableKeepsItsBoundsAndChangesOnlyWhenWritten) {
  const std::string text = step_net("n' != 0");
  EXPECT_TRUE(net_has(text, "n = -2 & X(n = 10)"));
  EXPECT_FALSE(net_has(text, "F(n < -2 | n > 10)"));
  EXPECT_FALSE(net_has(text, "F(r != 0.5) | next(b) != b | next(s) != s"));
}

TEST(Pnml, ThereAreMoreStringsThanTheFileNames) {
  EXPECT_EQ(shown_model(read_model(
                "pnml",
                step_net("s == 'x\\'y' &amp;&amp; s' != s &amp;&amp; org:who == s &amp;&amp; "
                         "org:who' != s &amp;&amp; org:who' != s'"),
                "n = 1 & b")),
            "step  transition  marking  values written\n"
            "0     (start)     in       n = 1, r = 0.5, b = true, s = \"x'y\", org:who = \"x'y\"\n"
            "1     t           out      s = \"other 1\", org:who = \"other 2\"\n");
}

TEST(Pnml, IdsServeWhereLabelsCollide) {
  const std::string text = net_of(R"(
    <place id='p1'><name><text>x</text></name><initialMarking><text>3</text></initialMarking></place>
    <page><page><place id='p2'><name><text>done</text></name></place>
      <referencePlace id='r1' ref='r2'/><referencePlace id='r2' ref='p1'/></page></page>
    <transition id='t1'><name><text>Pay</text></name><writeVariable>x</writeVariable></transition>
    <transition id='t2'><name><text>Pay</text></name><toolspecific activity='$invisible$'/></transition>
    <arc source='r1' target='t1'/><arc source='t1' target='p2'><name><text>2</text></name></arc>
    <arc source='p1' target='t2'><weight><text>2</text></weight></arc>
    <variables><variable type='Integer'><name>x</name></variable></variables>)");
  EXPECT_EQ(shown_model(read_model("pnml", text, "x = 0 & t1 & X(t2 & x = 7)", true)),
            "step  transition         marking           values written\n"
            "0     (start)            p1 (3)            x = 0\n"
            "1     Pay [t1]           p1 (2), done (2)  x = 7\n"
            "2     Pay [t2] (silent)  done (2)\n");
  EXPECT_FALSE(net_has(text, "F(Pay <-> !(t1 | t2))", true));
}

TEST(Pnml, ARunEndsInAnyOfTheFinalMarkings) {
  const auto marking = [](const std::string& tokens) {
    return "<marking><place idref='p'><text>" + tokens + "</text></place></marking>";
  };
  const auto with = [](const std::string& place, const std::string& markings) {
    return net_of("<place id='p'>" + place + "</place><transition id='t'/>" +
                  "<arc source='t' target='p'/><finalmarkings>" + markings + "</finalmarkings>");
  };
  const std::string two = with("", marking("1") + marking("3"));
  const auto twice = [&](const std::string& tokens) {
    return refusal("pnml", with("", "<marking><place idref='p'>1</place><place idref='p'>" +
                                        tokens + "</place></marking>"));
  };
  EXPECT_EQ(twice("1"), "accepted");
  EXPECT_THAT(twice("2"), HasSubstr("another number of tokens"));
  EXPECT_TRUE(net_has(two, "G(p < 2)"));
  EXPECT_TRUE(net_has(two, "F(p = 3)"));
  EXPECT_FALSE(net_has(two, "F(wX False & p != 1 & p != 3)"));
  EXPECT_FALSE(net_has(with("<finalMarking tokens='2'/>", marking("0")), "G(p < 2)"));
  EXPECT_FALSE(net_has(with("<capacity><value>2</value></capacity>", ""), "F(p = 3)", true));
  EXPECT_TRUE(net_has(with("<capacity><value>0</value></capacity>", ""), "F(p = 3)", true));
}

TEST(Pnml, TheControlFlowOfASafeNetNeedsNoArithmetic) {
  const std::string text = step_net(
      "", "<transition id='u'/><arc source='out' target='u'/><arc source='u' target='out'/>");
  Input input = read_model("pnml", text, "F(u & F t)");
  EXPECT_EQ(solve(input.problem, parse_config("pdr/z3")).verdict, Verdict::Unsat);
  EXPECT_THAT(print(input.problem), testing::Not(HasSubstr("+")));
}

TEST(Pnml, ReadsFilesAsTheyAreSaved) {
  const std::string plain =
      "<pnml><net><place id='p'><initialMarking><text>1</text></initialMarking><finalMarking "
      "tokens='1'/></place><transition id='t' guard='1 &lt; 0'/></net></pnml>";
  const std::string dressed =
      "<?xml version='1.0'?>\r\n<!DOCTYPE pnml>\r\n<x:PNML xmlns:x='u' xmlns='v'><x:Net><x:Place "
      "ID='p'>"
      "<x:INITIALMARKING><x:text>\r\n <!-- one --> 1 </x:text></x:INITIALMARKING><finalmarking "
      "x:tokens='1'/></x:Place><transition id='t'><guard><![CDATA[1 <]]> 0</guard></transition>"
      "</x:Net></x:PNML>\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : dressed) utf16 += {c, '\0'};
  for (const std::string& text : {dressed, "\xEF\xBB\xBF" + dressed, utf16}) {
    const Input input = read_input(text, {.name = "NET.PNML"});
    EXPECT_EQ(print(input.problem), print(read_model("pnml", plain).problem));
    EXPECT_EQ(warnings_of(input), "");
  }
}

TEST(Pnml, AnErrorInAGuardPointsIntoTheFile) {
  EXPECT_EQ(refusal("pnml", step_net("n &lt; 1 &amp;&amp; org:whu == s")).substr(0, 15),
            "m:2:47: error: ");
  EXPECT_THAT(refusal("pnml", step_net("1 &lt;&#10;\n  m_w")),
              StartsWith("m:3:3: error: 'm' is not among the net's 'variables'"));
}

TEST(Pnml, RefusesWhatItCannotExpressByName) {
  const auto more = [](const std::string& text) { return step_net("", text); };
  std::string deep;
  for (int i = 0; i < 1000; ++i) deep.insert(0, "<page>").append("</page>");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {step_net("min(n, 1) > 0"), "functions such as 'min'"},
      {step_net("n % 2 == 0"), "remainder"},
      {step_net("n / 2 == 0"), "division of integers"},
      {step_net("r / n == 0"), "only by a constant"},
      {step_net("s &lt; 'a'"), "a string and a string"},
      {step_net("s == 1"), "a string and a number"},
      {step_net("0 &lt; n &lt; 2"), "do not chain"},
      {step_net("n + 1"), "where a condition is needed"},
      {step_net("(n > 1"), "never closed"},
      {step_net("n > 1)"), "closes nothing"},
      {step_net("n >"), "an operand is needed"},
      {step_net("r > 1,5"), "with a point"},
      {step_net("r > 1e999"), "limit of 400"},
      {step_net(std::string(10'001, '(')), "limit of 10,000"},
      {step_net("b && b"), "'&amp;'"},
      {step_net("&big;"), "'&big;' is not one of XML's own"},
      {"<!DOCTYPE pnml [<!ENTITY a 'b'>]>" + step_net(""), "entities are never expanded"},
      {more(deep), "limit of 1,000"},
      {more("<place id='q'>"), "not well-formed"},
      {more("</net><net>"), "a second net"},
      {more("<place id='t'/>"), "the id 't' is given twice"},
      {more("<transition id='u' guard='b' guard='!b'/>"), "'guard' is given twice"},
      {more("<transition id='u'><priority>2</priority></transition>"), "priorities"},
      {more("<transition id='u'><writeVariable>N</writeVariable></transition>"),
       "did you mean 'n'"},
      {more("<place id='q'><hlinitialMarking/></place>"), "coloured nets"},
      {more("<place id='q'><initialMarking tokens='-1'/></place>"), "a whole number from 0"},
      {more("<arc source='in' target='out'/>"), "joins two places"},
      {more("<arc source='in' target='T'/>"), "the id 'T'; did you mean 't'?"},
      {more("<arc source='in' target='t' type='transport'/>"), "arc type 'transport'"},
      {more("<arc source='t' target='in' type='reset'/>"), "from a place to a transition"},
      {more("<referencePlace id='q' ref='q'/><arc source='q' target='t'/>"), "a cycle"},
      {more("<variables><variable type='List'>v</variable></variables>"), "the type 'List'"},
      {more("<variables><variable type='Int'>n</variable></variables>"), "declared twice"},
      {more("<variables><variable type='Int' minValue='.2' maxValue='.8'>v</variable></variables>"),
       "no value lies within"},
      {more("<variables><variable type='Int' initialValue='.5'>v</variable></variables>"),
       "cannot have this value"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(refusal("pnml", text), HasSubstr(message));
}

TEST(Pnml, WarnsWhereToolsDiffer) {
  const auto warnings = [](const std::string& text) {
    return warnings_of(read_model("pnml", text));
  };
  EXPECT_EQ(warnings(step_net("n' > r")), "");
  EXPECT_THAT(warnings(step_net("n' > n")), HasSubstr("may read 'n' before it is written"));
  EXPECT_EQ(warnings(step_net("n' > 0",
                              "<transition id='u' guard='n > 1'/><arc source='out' target='u'/>")),
            "");
  EXPECT_THAT(warnings(step_net(
                  "n' > 0", "<transition id='u'><writeVariable>r</writeVariable></transition>")),
              HasSubstr("'n' is primed"));
}

}  // namespace
}  // namespace ltlrace::process_tests
