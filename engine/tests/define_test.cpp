// `if` and `define`: how they are read, shared and printed.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "engine/logic/traverse.h"
#include "engine/solve.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/tests/texts.h"

namespace ltlrace::test {
namespace {

TEST(Conditional, BindsAsDocumented) {
  expect_readings(
      {{"if p then X q else r", "if p then X q else r"},
       {"if p | q then a & b else c -> d", "if p | q then a & b else c -> d"},
       {"G if p then q else r U s", "G(if p then q else r U s)"},
       {"y = if p then 1 else x + 2 & q", "y = (if p then 1 else x + 2) & q"},
       {"y = if p then 1 else if q then 2 else 3 | r",
        "y = (if p then 1 else if q then 2 else 3) | r"},
       {"if p then if q then a else b else c", "if p then (if q then a else b) else c"},
       {"f(if p then 1 else 2, 3) > 0", "f(if p then 1 else 2, 3) > 0"},
       {"if (p) then q else r", "if p then q else r"},
       {"if -x > 0 then q else r", "if -x > 0 then q else r"},
       {"var n : Int; r = (if p then n else 0.5)", "r = (if p then to_real(n) else 0.5)"},
       {"if next(p) then q else r", "if next(p) = True then q else r"}});
  expect_one_warning({{"if p then q else r & s", "read as 'else (r & s)'"}});
}

TEST(Conditional, ItsWordsStayNames) {
  expect_readings(
      {{"if = 1 & then = 2 & else = 3 & define = 4", "{if} = 1 & then = 2 & else = 3 & define = 4"},
       {"if - 1 > then", "{if} - 1 > then"},
       {"if(x) & then U else", "{if}(x) & (then U else)"},
       {"if(x) & forall a then . a < then", "{if}(x) & (forall a : Int then : Int . (a < then))"},
       {"if(x) & (if (p) then if(y) else q)", "{if}(x) & (if p then {if}(y) else q)"},
       {"if then then else else then", "if then then else else then"},
       {"define U p", "define U p"}});
}

TEST(Define, OnlyOneThatIsUsedChoosesTheDefaultSort) {
  EXPECT_TRUE(parse("define half := 0.5; define part := y / 2; x > 0").default_sort.is_int());
  EXPECT_TRUE(parse("define half := 0.5; x > half").default_sort.is_real());
  EXPECT_TRUE(parse("define part(a) := a / 2; x > part(y)").default_sort.is_real());
}

TEST(Conditional, ErrorsNameWhatIsWrong) {
  expect_errors({{"if p then q", "expected 'else'"},
                 {"(if p & q) else r", "expected 'then'"},
                 {"p else q", "this 'else' has no 'if'"},
                 {"p then q", "write '->'"},
                 {"if p then 1 else q & r", "the two branches differ in sort"},
                 {"x = (if 1 then 2 else 3)", "expected a formula"},
                 {"x = (if X p then 1 else 2)", "cannot stand inside a term"},
                 {"q = (if p then F q else r)", "cannot stand inside a term"}});
}

TEST(Define, StandsForItsBody) {
  expect_readings(
      {{"define hot := v > 3; hot & X hot", "v > 3 & X(v > 3)"},
       {"define twice(a) := a + a; 3 * twice(x - 1) = 0", "3 * (x - 1 + (x - 1)) = 0"},
       {"define keeps(a) := wnext(a) = a; keeps(p) & p & keeps(x)",
        "wnext(p) = p & p & wnext(x) = x"},
       {"define answers(a, b) := G(a -> F b); answers(p & q, x > 0)", "G((p & q) -> F(x > 0))"},
       {"define n := 5; define k := n + 1; r * n > k + 0.5", "r * 5.0 > to_real(5 + 1) + 0.5"},
       {"define big := r > 1; var r : Real; big", "r > 1.0"},
       {"define later := next(p); later & later = q", "next(p) = True & next(p) = q"},
       {"define f(x) := x > y; f(y) & x", "y > y & x"}});
  EXPECT_EQ(parse("define unused := f(x) > 0; p").symbols.size(), 1U);
}

TEST(Define, CapturesNoVariable) {
  expect_readings(
      {{"define below(a) := exists y . y < a; below(y)", "exists y_1 : Int . (y_1 < y)"},
       {"define below(a) := exists y . y < a; forall y . below(y)",
        "forall y : Int . exists y_1 : Int . (y_1 < y)"},
       {"define big := y > 0; forall y . big", "forall y_1 : Int . (y > 0)"}});
}

TEST(Define, ErrorsNameWhatIsWrong) {
  expect_errors({{"define a := p & X a; a", "cannot be recursive"},
                 {"define a := b; define b := a; a", "'b' is used before its define"},
                 {"define a := p; define a := q; a", "declared twice"},
                 {"define a := p; var a : Bool; a", "declared twice"},
                 {"define f(a) := a; f(p, q)", "'f' has 2 arguments here"},
                 {"define f(a) := a; f", "'f' has 0 arguments here"},
                 {"define f(a, a) := a; p", "two parameters called 'a'"},
                 {"define f(a : Int) := a; p", "the sort of its argument"},
                 {"define f(a) := a(1); p", "is a parameter"},
                 {"define a = p; a", "expected ':='"},
                 {"define a := p\nG a", "';' to end the define"},
                 {"define G := p; G", "reserved word"},
                 {"p & define a := q; a", "declarations must come before"},
                 {"x := 1", "write 'next(x) = ...'"},
                 {"define f(a) := a + 1;\nf(p | q) > 0", "spec:2:3: error: expected a number"},
                 {"define keeps(a) := wnext(a) = a; forall y . keeps(y)", "has no next"},
                 {"define soon := F p; forall y . soon", "cannot stand inside a quantifier"}});
}

/// `first`, then a define for each level, made by `pattern` of its number and the one before.
std::string tower(std::string first, std::string_view pattern, int levels) {
  for (int i = 1; i <= levels; ++i) first += fmt::format(fmt::runtime(pattern), i, i - 1);
  return first;
}

// Written out, each of these has 2^60 nodes.
TEST(Define, IsSharedFromTheParserToTheWitnessCheck) {
  for (const std::string& text :
       {tower("define d0 := x;", "define d{0} := d{1} + d{1};", 60) + "d60 > 0",
        tower("define d0 := x;", "define d{0} := if p then d{1} else 1 - d{1};", 60) + "d60 = 1",
        tower("define d0 := next(x);", "define d{0} := wprev(d{1}) - wprev(d{1});", 60) +
            "X(d60 = 0)",
        tower("define d0(a) := a;", "define d{0}(a) := d{1}(a | q) & wX d{1}(a | q);", 60) +
            "d60(p)",
        tower("define d0(a) := a;", "define d{0}(a) := (d{1}(a) | p) & (d{1}(a) | q);", 60) +
            "!p & !q & exists b : Bool . d60(b)"}) {
    Problem problem = parse(text);
    const std::size_t nodes = subterms(problem.formula).size();
    EXPECT_LT(nodes, 400U);
    const std::string printed = print(problem);
    EXPECT_LT(printed.size(), 20'000U);
    EXPECT_LT(print(problem.formula).size(), 200'000U);
    EXPECT_LE(subterms(parse(printed).formula).size(), nodes);
    const Answer answer = solve(problem, parse_config("doubling/z3"));
    EXPECT_EQ(answer.verdict, Verdict::Sat) << printed;
    EXPECT_TRUE(answer.witness_checked);
  }
}

TEST(Define, DepthNeedsNoCallStackAndGrowthHasALimit) {
  const std::string deep = tower("define d0(a) := a;", "define d{0}(a) := !d{1}(a);", 20'000);
  EXPECT_TRUE(reading(deep + "d20000(p)") == repeat("!", 20'000) + "p");
  const std::string doubling = "define d{0}(a) := d{1}(d{1}(a));";
  const std::string wide = "define d0(a) := " + repeat("!", 20'000) + "a;";
  expect_errors({{tower(wide, doubling, 60) + "d60(p)", "limit of 2,000,000"}});
}

}  // namespace
}  // namespace ltlrace::test
