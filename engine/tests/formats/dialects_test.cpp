#include <fmt/format.h>
#include <fstream>

#include "engine/tests/formats/reading.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

using Pairs = std::initializer_list<std::pair<const char*, const char*>>;

/// Each text has the same models as the formula in our syntax beside it.
void expect_readings(const char* from, Pairs pairs) {
  for (const auto& [text, meaning] : pairs) {
    Input input = read_input(text, {.from = from, .property = meaning});
    TermStore& store = *input.problem.store;
    input.problem.conjuncts.pop_back();
    std::vector<Term> parts(2, store.boolean(true));
    for (const Conjunct& conjunct : input.problem.conjuncts) parts.push_back(conjunct.formula);
    const Term same = store.make(Kind::Iff, {store.make(Kind::And, parts), input.property});
    input.problem.formula = store.make(Kind::Not, {same});
    input.problem.conjuncts = {{input.problem.formula}};
    EXPECT_EQ(solve(input.problem, parse_config("pdr/cadical")).verdict, unsat) << text;
  }
}

TEST(Dialects, TheTableOfCasesHolds) {
  std::ifstream table(source_dir() + "/engine/tests/formats/dialects.tsv");
  std::string verdict, from, text;
  std::size_t rows = 0;
  for (std::getline(table, text); table >> verdict >> from && std::getline(table, text); ++rows) {
    EXPECT_EQ(verdict_of(text, from.c_str()), verdict == "SAT" ? sat : unsat) << text;
  }
  EXPECT_EQ(rows, 15U);
}

TEST(Dialects, SpotHasItsOwnGrammar) {
  expect_readings("spot", {{"a -> b <-> c -> d", "a -> (b <-> (c -> d))"},
                           {"a | b xor c & d", "a | !(b <-> (c & d))"},
                           {"a U b R c M d W a", "a U (b R (c M (d W a)))"},
                           {"F a U !b & c", "((F a) U !b) & c"},
                           {"GFa + XXb * F1", "G F a | (wX wX b & F1)"},
                           {"aUb & (a)Ub & Ub", "{aUb} & (a U b) & {Ub}"},
                           {"p=0Uq=1", "!p U q"},
                           {"[]<>a /\\ ()b \\/ X[]a", "(G F a & wX b) | wX G a"},
                           {"□(a → Ⓧ¬b̅) ⊕ FALSE", "G(a -> X b)"},
                           {"\"a\" /* x /* y */ z */ & \"b \\\"c\" & d.e", "a & {b \"c} & {d.e}"},
                           {"X[2]a | X [2!] b", "wX wX a | X X b"},
                           {"F[1:2]a", "wX(a | wX a)"},
                           {"F[1..2!]a", "X(a | X a)"},
                           {"G[1,2]a", "wX(a & wX a)"},
                           {"G[1 to 2!]a", "X(a & X a)"},
                           {"F[2:]a & G[1:$!]b", "wX wX F a & X G b"}});
  EXPECT_THAT(error_of("{a;b}[]-> c", "spot"), HasSubstr(":1:1: error: PSL's regular expressions"));
  EXPECT_THAT(error_of("a\nb", "spot"), HasSubstr(":2:1: error: expected a binary operator"));
  EXPECT_THAT(error_of("F[2] a", "spot"), HasSubstr("expected bounds"));
  EXPECT_THAT(error_of("G(a & ", "spot"), HasSubstr("expected a formula, but the text ends"));
  EXPECT_THAT(error_of("G(a & b", "spot"), HasSubstr(":1:2: note: this '(' is still open"));
}

TEST(Dialects, Ltlf2dfaHasItsOwnGrammar) {
  expect_readings("ltlf2dfa", {{"a -> b -> c", "(a -> b) -> c"},
                               {"a <-> b <=> c", "(a & b & c) | (!a & !b & !c)"},
                               {"(a <-> b) <-> c", "(a <-> b) <-> c"},
                               {"a | b -> c <-> d", "((a | b) -> c) <-> d"},
                               {"a R b U c U d R a", "(a R b) U (c U (d R a))"},
                               {"GF a & WX!b & X(LAST) | FALSE", "G F a & wX !b & X wX False"}});
  EXPECT_THAT(error_of("Ga", "ltlf2dfa"), HasSubstr("needs a space or a bracket after 'G'"));
  EXPECT_THAT(error_of("a W b", "ltlf2dfa"), HasSubstr("'W' is no operator of LTLf2DFA"));
  EXPECT_THAT(error_of("H(a)", "ltlf2dfa"), HasSubstr("pure-past"));
}

TEST(Dialects, AaltafHasItsOwnGrammar) {
  expect_readings("aaltaf", {{"a -> b -> c <-> d", "((a -> b) -> c) <-> d"},
                             {"a U b U c", "(a U b) U c"},
                             {"a V b U c W d & b", "(a R (b U (c W d))) & b"},
                             {"N a & X b | [] <> 0", "wX a & X b"},
                             {"Ga & last & M", "{Ga} & {last} & {M}"}});
  EXPECT_THAT(error_of("F Tail", "aaltaf"), HasSubstr(":1:3: error: aaltaf keeps the name 'Tail'"));
}

TEST(Dialects, WrittenFormulasReadBackWithTheSameModels) {
  for (const char* tool : {"spot", "ltlf2dfa", "aaltaf"}) {
    for (const char* formula : {"(a W b) M (X c | wX !a)", "((a <-> b) <-> c) -> (a -> (b -> c))",
                                "!F(a & G !!b) R (c U False)", "F[1,3] a & G[0,2] b & (a U[1,2] c)",
                                "if a then X b else c", "var a, b : Bool; wnext(a) != b",
                                "var a, b : Bool; G(next(a) = wnext(b) | a = b)"}) {
      const std::string body = std::string(formula).substr(std::string(formula).find(';') + 1);
      expect_readings(tool, {{converted(formula, "ltlfmt", tool).c_str(), body.c_str()}});
    }
  }
}

TEST(Dialects, TheNextValueOfAPropositionIsWrittenAsAStep) {
  const std::string model =
      "activity a\nactivity b\nf: true, false\nChain Response[a, b] | |same f |\n";
  const std::string text = converted(model, "declare", "spot");
  EXPECT_EQ(verdict_of("(" + text + ") & a & f & X[!] f", "spot"), sat);
  EXPECT_EQ(verdict_of("(" + text + ") & a & f & X[!] !f", "spot"), unsat);
}

TEST(Dialects, WritersKeepNamesApart) {
  const std::string formula = "{A b} & !a_b & {last} & !{Tail} & {N} & !{Gx} & {true}";
  EXPECT_EQ(converted(formula, "ltlfmt", "spot"),
            "\"A b\" & !a_b & last & !\"Tail\" & \"N\" & !\"Gx\" & \"true\"\n");
  EXPECT_EQ(converted(formula, "ltlfmt", "ltlf2dfa"),
            "a_b_2 & !a_b & p_last & !tail & n & !gx & p_true\n");
  EXPECT_EQ(converted(formula, "ltlfmt", "aaltaf"),
            "A_b & !a_b & last & !p_Tail & p_N & !Gx & p_true\n");
}

TEST(Dialects, WritersRefuseWhatTheToolCannotExpress) {
  const auto why = [](const std::string& text) {
    return error_in([&] { converted(text, "ltlfmt", "spot"); });
  };
  EXPECT_THAT(why("G(x > 0)"), HasSubstr("Spot cannot express data, such as 'x' of sort Int"));
  EXPECT_THAT(why("1 < 2"), HasSubstr("comparisons of data"));
  EXPECT_THAT(why("F(a S b)"), HasSubstr("the past, such as 'S'"));
  EXPECT_THAT(why("const c : Bool; c"), HasSubstr("rigid constants"));
  EXPECT_THAT(why("F[0,5000000] a"), HasSubstr("bounds that add up"));
  std::string doubling = "define d0 := a;";
  for (int i = 0; i < 40; ++i) {
    doubling += fmt::format("define d{0} := d{1} U X d{1};", i + 1, i);
  }
  EXPECT_THAT(why(doubling + "d40"), HasSubstr("within the limit of 256 MB"));
}

TEST(Dialects, NothingRecurses) {
  const std::string deep = repeated("X(", 100'000) + "a" + repeated(")", 100'000);
  EXPECT_EQ(converted(deep, "spot", "spot"), deep + "\n");
  EXPECT_THAT(error_of(repeated("!", 2'000'001), "aaltaf"), HasSubstr("nesting is deeper"));
}

}  // namespace
}  // namespace ltlrace::test
