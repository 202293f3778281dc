// The values of arrays and bit-vectors, in witnesses and in the log of one trace.
#include <gmock/gmock.h>

#include "engine/formats/witness/format.h"
#include "engine/logs/log.h"
#include "engine/preprocessed.h"
#include "engine/syntax/parse.h"
#include "support/error.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;

/// `accepted`, or why the formula is false, or why the JSON or CSV is refused.
std::string judged(const std::string& formula, const std::string& trace) try {
  Problem problem = parse(formula);
  const CheckResult result =
      check(problem, trace.starts_with('{') ? read_witness(trace, "w.json", problem)
                                            : read_log(trace, "log", problem));
  return result.status == CheckStatus::Accepted ? "accepted" : result.detail;
} catch (const InputError& error) {
  return error.what();
}

std::string one_state(const std::string& members) { return R"({"states": [{)" + members + "}]}"; }

TEST(TheoryWitness, IsWrittenAsItWasRead) {
  Problem problem = parse(
      "sort Item; enum E { A, {x, y} }; var w : Bits[8]; var s : Array[Item, E]; "
      "const m : Array[Int, Array[Bool, Real]]; fun f(Bits[8]) : Bits[4]; f(w) = 9");
  const std::string json = R"j({"size": 1, "states": [
  {"w": "200", "s": {"default": "A", "exceptions": {"Item#2": "x, y"}}}],
 "constants": {
  "m": {"default": {"default": "0", "exceptions": {}}, "exceptions": {"-1": {"default": "2", "exceptions": {"true": "1/2"}}}}},
 "functions": {
  "f": {"table": [], "parameters": ["a1"], "definition": "extract(3, 0, a1 + 1)"}},
 "domains": {
  "Item": 3}})j";
  const Witness witness = read_witness(json, "w.json", problem);
  EXPECT_EQ(check(problem, witness).status, CheckStatus::Accepted);
  EXPECT_EQ(witness_json(problem, witness), json);
  EXPECT_THAT(witness_table(problem, witness), HasSubstr("200  [Item#2 := {x, y}, else A]"));
  EXPECT_THAT(witness_table(problem, witness),
              HasSubstr("m = [-1 := [true := 1/2, else 2], else [else 0]]"));
}

TEST(TheoryWitness, ShowsNoDefaultThatNoIndexHas) {
  Problem problem = parse("var a : Array[Bool, Int]; a = [else 1]");
  const Witness witness =
      read_witness(one_state(R"("a": "[true := 1, false := 1, else -7]")"), "w.json", problem);
  EXPECT_THAT(witness_table(problem, witness), HasSubstr(" [else 1]\n"));
}

TEST(TheoryWitness, SegmentsHoldThemToo) {
  const auto segments = [](const std::string& count) {
    return R"({"segments": [{"loop": "i", "count": )" + count + R"(, "segments": [{"states": [
      {"x": "i", "w": "255", "a": {"exceptions": {"1": "5"}, "default": "0"}}]}]},
      {"states": [{"x": "-1", "w": "0", "a": {"default": "6"}}]}]})";
  };
  const std::string formula = "var w : Bits[8]; (a[1] = 5 & w + 1 = 0) U (x < 0 & a[1] = 6)";
  EXPECT_EQ(judged(formula, segments("3")), "accepted");
  EXPECT_THAT(judged(formula + " & G(a[1] = 5)", segments("3")), HasSubstr("false in state 3"));
  Problem problem = parse(formula);
  const Witness far = read_witness(segments("1000000000"), "w.json", problem);
  const std::string json = witness_json(problem, far);
  EXPECT_THAT(json, HasSubstr(R"("a": {"default": "0", "exceptions": {"1": "5"}})"));
  EXPECT_EQ(witness_json(problem, read_witness(json, "w.json", problem)), json);
  EXPECT_THAT(witness_table(problem, far), HasSubstr("[1 := 5, else 0]"));
}

TEST(TheoryWitness, AMalformedValueIsRefusedWithItsPlace) {
  for (const auto& [value, part] : std::vector<std::pair<std::string, std::string>>{
           {R"({"exceptions": {"1": "2"}})", "states[0].a: an array here has no default"},
           {R"({"default": "16"})", "states[0].a.default: '16' is not a value of sort Bits[4]"},
           {R"({"default": 0, "exceptions": {"x": 1}})", "'x' is not a value of sort Int"},
           {R"({"default": 0, "exceptions": {"1": 1, "1.0": 2}})", "is given twice"},
           {R"({"default": 0, "exceptions": [1]})", "expected an object"},
           {R"({"default": {"default": 0}})", "expected a value"},
           {R"({"defualt": 0})", "only 'default' and 'exceptions'"},
           {R"("[1 := 2, else 0")", "expected ',' or ']' at the end"},
           {"[0]", "expected an object"}}) {
    EXPECT_THAT(judged("var a : Array[Int, Bits[4]]; a[1] = 2", one_state(R"("a": )" + value)),
                HasSubstr(part));
  }
  EXPECT_THAT(judged("sort S; var a : Array[S, Int]; a = a",
                     R"({"states": [{"a": "[S#1 := 1, else 0]"}], "domains": {"S": 1}})"),
              HasSubstr("is not of the right sort"));
}

TEST(TheoryWitness, ARejectionNamesTheEntryAtFault) {
  const std::string state = one_state(R"("a": "[1 := 5, 4000 := -2, else 0]", "i": "1")");
  EXPECT_THAT(judged("forall k . (k > i -> a[k] >= 0)", state),
              HasSubstr("for k = 4000, where a[k] is -2"));
  EXPECT_THAT(judged("a = a[i := 6]", state),
              HasSubstr("where a at 1 is 5 and a[i := 6] at 1 is 6"));
  EXPECT_THAT(judged("seen[i]", one_state(R"("seen": "[else false]", "i": "3")")),
              HasSubstr("where seen is [else false] and i is 3"));
}

TEST(TheoryWitness, IsCarriedOverFromAPreprocessorsFormula) {
  const std::string formula =
      "var w : Bits[4]; var a : Array[Bits[4], Int]; fun f(Bits[4]) : Bits[2]; "
      "a[w] = 3 & forall v : Bits[4] . (f(v) = extract(2, 1, v))";
  Problem problem = parse(formula);
  const Answer answer = solve_preprocessed(problem, formula, parse_config("unravel/z3"), {});
  EXPECT_TRUE(answer.witness_checked) << answer.detail;
  Problem other = parse("var w : Bits[4]; a[w] = 3");
  EXPECT_FALSE(
      solve_preprocessed(other, "w[0] = 1 & a = 3", parse_config("unravel/z3"), {}).witness);
}

TEST(TheoryLog, ReadsBitVectorsInEachBase) {
  const std::string counter = "var w : Bits[8]; G(wnext(w) = w + 1)";
  EXPECT_EQ(judged(counter, "w\n253\n0xFE\n-1\n0b0\n1.0\n"), "accepted");
  for (const std::string cell : {"256", "-129", "0101", "1.5", "0x"})
    EXPECT_THAT(judged(counter, "w\n" + cell + "\n"),
                HasSubstr("row 2, column 'w': error: '" + cell + "' is not"));
}

TEST(TheoryLog, ReadsAnArrayFromACellOrFromColumns) {
  const std::string sale =
      "sort Item; var stock : Array[Item, Real]; var item : Item; "
      "G(wnext(stock) = stock[item := stock[item] - 0.5])";
  EXPECT_EQ(judged(sale, "item,stock\npear,\"[pear := 1, else 0]\"\nfig,[pear := 0.5; else 0]\n"),
            "accepted");
  EXPECT_EQ(judged(sale, "item;Stock[pear];Stock[fig]\npear;1;2\nfig;0,5;2\n"), "accepted");
  EXPECT_THAT(judged(sale, "item,stock[pear],stock[else]\nfig,1,2\nfig,1,2\n"),
              HasSubstr("wnext(stock) at fig is 2"));
  EXPECT_EQ(judged("enum E { A, B }; const m : Array[E, Array[Bool, E]]; G(m[A][p] = B)",
                   "p,m[a][true],m[a][false],m[else][else]\n0,B,b,A\n1,,,\n"),
            "accepted");
}

TEST(TheoryLog, ADefaultSpeaksOfAnElementThatTheLogDoesNotName) {
  const std::string positive =
      "sort Item; var stock : Array[Item, Int]; forall k : Item . (stock[k] > 0)";
  EXPECT_EQ(judged(positive, "stock[pear]\n1\n"), "accepted");
  EXPECT_THAT(judged(positive, "stock[pear],stock[else]\n1,0\n"), HasSubstr("k = any other Item"));
}

TEST(TheoryLog, AnEntryThatMayBeReadIsNeverGuessed) {
  EXPECT_EQ(judged("G(a[0] < wnext(a)[1])", "a[0],a[1]\n1,2\n1,2\n"), "accepted");
  EXPECT_THAT(judged("a[0] < a[2]", "a[0],a[1]\n1,2\n"), HasSubstr("may read 'a' at 2"));
  EXPECT_THAT(judged("a[i] < 5", "i,a[0]\n0,2\n"), HasSubstr("a column 'a[else]'"));
  EXPECT_THAT(judged("sort S; var a : Array[S, Int]; var s : S; a[s] = 0", "s,a[pear]\nfig,0\n"),
              HasSubstr("lists 1 of the 2 values"));
  EXPECT_THAT(judged("a[0] = 1", "a,a[0]\n[else 1],1\n"), HasSubstr("a column of its own"));
  EXPECT_THAT(judged("a[0] = 1", "a[0],a[0.0]\n1,2\n"), HasSubstr("given twice"));
  EXPECT_THAT(judged("a[0] = 1", "a[0][1]\n1\n"), HasSubstr("names no entry"));
  EXPECT_THAT(judged("a[0] = 1", "a\n\"[0 := 1,5, else 0]\"\n"), HasSubstr("expected ':='"));
}

}  // namespace
}  // namespace ltlrace::test
