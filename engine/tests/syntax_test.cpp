#include <gtest/gtest.h>

#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/tests/texts.h"

namespace ltlrace::test {
namespace {

using namespace std::string_literals;

std::string utf16(std::u16string_view text, bool little_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const auto low = static_cast<char>(unit & 0xFF);
    const auto high = static_cast<char>(unit >> 8);
    bytes += little_endian ? std::string{low, high} : std::string{high, low};
  }
  return bytes;
}

TEST(Syntax, OperatorsBindAsDocumented) {
  expect_readings({{"a | b & c", "a | (b & c)"},
                   {"a & b -> c", "a & (b -> c)"},
                   {"a -> b -> c", "(a -> b) -> c"},
                   {"a -> b <-> c", "(a -> b) <-> c"},
                   {"a -> b U c", "a -> (b U c)"},
                   {"a U b R c S d", "((a U b) R c) S d"},
                   {"!a U X b", "!a U X b"},
                   {"G x = 1 & p", "G(x = 1) & p"},
                   {"!x < 1", "!(x < 1)"},
                   {"x - y - z = x - (y - z)", "x - y - z = x - (y - z)"},
                   {"(x + (2 * y)) mod 3 = -x", "(x + 2 * y) mod 3 = -x"},
                   {"x<-1", "x < -1"},
                   {"forall a . a > x & p", "(forall a : Int . (a > x)) & p"}});
}

TEST(Syntax, OtherSpellingsMeanTheSame) {
  const Pairs pairs = {{"NOT a AND ~b OR (c && d) || e", "!a & !b | (c & d) | e"},
                       {"(a THEN b) IFF ((c => d) <=> (e V true | FALSE))",
                        "(a -> b) <-> ((c -> d) <-> (e R True | False))"},
                       {"¬a ∧ (b → c) ∨ (□a ↔ ◇b)", "!a & (b -> c) | (G a <-> F b)"},
                       {"x ≤ 1 ∧ x ≥ −2 ∧ x − 1 ≠ 0", "x <= 1 & x >= -2 & x - 1 != 0"},
                       {"∀a. ∃b. b > a", "forall a . exists b . b > a"},
                       {"exists (a : Int, b : Real) . a < b", "exists a : Int b : Real . a < b"},
                       {"{p} # q\n& {q}", "p & q"}};
  for (const auto& [text, plain] : pairs) EXPECT_EQ(reading(text), reading(plain)) << text;
}

TEST(Syntax, NamesMayBeInAnyScriptOrInBraces) {
  expect_readings(
      {{"größe > 温度 & счёт", "größe > 温度 & счёт"},
       {"e\u0301 & !\u00e9", "é & !é"},
       {R"({a \} b\\} & {X})", R"({a \} b\\} & {X})"},
       {"sort & var > enum & fun(const) = pred", "sort & var > enum & fun(const) = pred"}});
}

TEST(Syntax, NumeralsAreExact) {
  const auto value = [](const std::string& text) {
    return parse("x = " + text).formula[1].number().str();
  };
  EXPECT_EQ(value("0.1"), "1/10");
  EXPECT_EQ(value("1.5e-3"), "3/2000");
  EXPECT_EQ(value("010"), "10");
  EXPECT_EQ(value("-9223372036854775809"), "-9223372036854775809");
  EXPECT_EQ(value("1e400"), "1" + std::string(400, '0'));
}

TEST(Syntax, TheDefaultSortFollowsTheNumeralsUnlessItIsGiven) {
  EXPECT_EQ(parse("x = 1").default_sort, Sort::integer());
  EXPECT_EQ(parse("x = 1.0").default_sort, Sort::real());
  EXPECT_EQ(parse("x / 2 = 1").default_sort, Sort::real());
  EXPECT_EQ(print(parse("x / 2 = 1", {.default_sort = Sort::integer()}).formula),
            "to_real(x) / 2.0 = 1.0");
}

TEST(Syntax, DeclarationsGiveEachSymbolItsSort) {
  const std::string text =
      "sort Job;\nenum Status { Open, Closed };\nvar job : Job;\nvar status : Status;\n"
      "const none : Job;\nfun salary(Job) : Real;\npred senior(Job);\n";
  EXPECT_EQ(print(parse(text + "job != none & status = Open & salary(job) > n & senior(job) & p")),
            text +
                "var n : Int;\nvar p : Bool;\n"
                "job != none & status = Open & salary(job) > to_real(n) & senior(job) & p\n");
}

TEST(Syntax, ConjunctsKnowTheirPlaces) {
  const Problem problem = parse("# expect: unsat\r\né & (q &\r  G r)");
  ASSERT_EQ(problem.conjuncts.size(), 3U);
  EXPECT_EQ(problem.conjuncts[1].line, 2U);
  EXPECT_EQ(problem.conjuncts[1].column, 6U);
  EXPECT_EQ(problem.conjuncts[2].line, 3U);
  EXPECT_EQ(problem.expected, Verdict::Unsat);
}

TEST(Syntax, EveryWayToSaveAFileReadsTheSame) {
  const std::u16string wide = u"# né\r\ncafé & ¬q";
  for (const std::string& bytes :
       {"\xEF\xBB\xBF# né\ncafé & ¬q"s, "# n\xE9\r\ncaf\xE9\xA0& \xACq"s,
        "# né\rcafé\t&\u00A0!q\r"s, "# n\xE9\ncafé\u00A0& ¬q"s, utf16(u"\uFEFF" + wide, true),
        utf16(u"\uFEFF" + wide, false), utf16(wide, true), utf16(wide, false)}) {
    EXPECT_EQ(reading(bytes), "café & !q");
  }
  EXPECT_EQ(reading("gro\xDF\xA0& \xACq"), "groß & !q");  // Two of its bytes are UTF-8 by chance.
}

TEST(Syntax, AnErrorShowsItsPlaceWithACaret) {
  EXPECT_EQ(error_of("p &\n温 & & q"),
            "spec:2:5: error: expected a formula or a term, but found '&'\n"
            "  温 & & q\n"
            "       ^");
}

TEST(Syntax, NearMissesSayWhatToWrite) {
  expect_errors({{"x == 1", "write '='"},
                 {"x' = x", "write next(x)"},
                 {"0 <= x < 2", "write 0 <= x & x < 2"},
                 {"x = 1,5", "write 1.5"},
                 {"X[!] p", "write 'X' for the strong next"},
                 {"", "the text is empty"},
                 {"# only this\n", "only comments"},
                 {"G p\nF q", "spec:2:1: error: a second formula starts here"},
                 {"G p\n(q & r)", "if a second formula starts here"},
                 {"x = 1 000", "write 1000"},
                 {"∀a∈Int. a > 0", "write ':'"},
                 {"x ＝ 1", "full-width"},
                 {"GF p", "write 'G F'"},
                 {"p and q", "write '&'"},
                 {"2x > 1", "2 * x"},
                 {"(p & q", "this '(' is still open"},
                 {"p & var x : Int;", "declarations must come before"},
                 {"p\0q"s, "binary data"},
                 {"\xFF\xFEp\0q"s, "UTF-16 text is damaged"}});
}

TEST(Syntax, ASortErrorShowsBothUses) {
  for (const char* text : {"p &\np > 1", "var m : Bool;\nm > 1", "f(1) = 1 &\nf(1, 2) = 1",
                           "sort A; var a : A;\na = 1", "sort A; pred P(A);\nP(1)"}) {
    expect_errors({{text, "spec:1:"}, {text, "spec:2:"}});
  }
  expect_errors({{"p & p > 1", "'p' is used both as a proposition and as a number"},
                 {"enum E { Open }; var e : E; e = Opne", "did you mean 'Open'?"},
                 {"var x : Real; x mod 2 = 0", "must be an Int"},
                 {"var x : Int; var x : Real; x > 0", "declared twice"}});
}

TEST(Syntax, TimeStaysOutOfQuantifiers) {
  expect_errors({{"forall a . F(a > 0)", "cannot stand inside a quantifier"},
                 {"exists a . (p U a > 0)", "cannot stand inside a quantifier"},
                 {"exists a . next(a) > 0", "has no next or previous value"}});
}

TEST(Syntax, DoubtfulReadingsDrawOneWarning) {
  const Pairs pairs = {{"a & b -> c & d -> e", "a & (b -> c)"},
                       {"a -> b -> c", "(a -> b) -> ..."},
                       {"p & Xp", "write 'X p'"},
                       {"G p\n(q)", "read as the arguments of 'p'"},
                       {"GF(p)", "write 'G F'"},
                       {"always(p) -> p", "uninterpreted function: write 'G'"},
                       {"abs(x) >= 0", "write out the cases"},
                       {"X(x) = x + 1", "write next(x)"},
                       {"var balance : Real; balanse < 0", "did you mean 'balance'?"},
                       {"G(wnext(p) <-> p)", "write wnext(p) = q"}};
  expect_one_warning(pairs);
  for (const char* clear : {"(a & b) -> c", "a -> (b -> c)", "p & {Xp}", "Go & Fuel",
                            "X(x = x + 1)", "X (x + 1) = y", "fun abs(Int) : Int; abs(x) >= 0",
                            "var x : Int; y > x", "G(wnext(p) = p) & (next(p) <-> q)"}) {
    EXPECT_TRUE(parse(clear).warnings.empty()) << clear;
  }
}

TEST(Syntax, DepthNeedsNoCallStack) {
  constexpr std::size_t depth = 100'000;
  EXPECT_EQ(reading(repeat("(", depth) + "p" + repeat(")", depth)), "p");
  for (const std::string& text : {repeat("!", depth) + "p", repeat("X ", depth) + "p",
                                  repeat("next(", depth) + "x" + repeat(")", depth) + " = 0"}) {
    EXPECT_TRUE(reading(text) == text) << text.substr(0, 20);
  }
}

TEST(Syntax, PastALimitTheErrorNamesIt) {
  EXPECT_EQ(reading(std::string(max_nesting, '(') + "p" + std::string(max_nesting, ')')), "p");
  expect_errors({{std::string(max_nesting + 1, '('), "limit of 2,000,000"},
                 {std::string(max_nesting + 1, '!') + "p", "limit of 2,000,000"},
                 {"x = 1e100001", "limit of 100,000"},
                 {"x = 1e-99999999999999999999", "limit of 100,000"}});
}

}  // namespace
}  // namespace ltlrace::test
