// Verdicts over bit-vectors, above all where integers without wrap-around would give the other.
#include <gmock/gmock.h>

#include "engine/formats/witness/format.h"
#include "engine/solve.h"
#include "engine/syntax/parse.h"

namespace ltlrace::test {
namespace {

Answer solved_bits(const std::string& formula, const std::string& config,
                   const SolveOptions& options = {}) {
  Problem problem = parse(formula);
  return solve(problem, parse_config(config), options);
}

class OverflowTrap : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Bits, OverflowTrap,
                         testing::Values("induction/z3", "induction/cadical", "pdr/z3",
                                         "pdr/cadical", "blocks/z3", "locations/z3", "horn/z3",
                                         "accelerate/z3", "propagate/z3"));

TEST_P(OverflowTrap, HasAModel) {
  for (const char* formula : {
           "var x : Bits[4]; x = 13 & G(wnext(x) = x + 1) & F(x < 13)",
           "var x : Bits[4]; x = 5 & G(wnext(x) = x + 1) & F(bvslt(x, 0))",
           "var x : Bits[3]; x = 0 & G(wnext(x) = x + 3) & F(x = 1)",
           "var x : Bits[32]; x = 2 & G(X True -> x = next(x) + 1) & F(x > 2)",
           "var x, y : Bits[64]; x <= y & y + 1 < x",
           "var x : Bits[32]; x != 0 & x = -x",
           "var x : Bits[8]; x = 32 & G(wnext(x) = 2 * x) & F(x = 0)",
           "var x : Bits[8]; var n : Int; n = 255 & bv2nat(x) = n & bv2nat(x + 1) < n",
           // These values are only copied and compared, so their ranges are left unsaid.
           "var x, y : Bits[2]; x > 1 & G(wnext(y) = x) & X(y != 2)",
           "var x, y : Bits[2]; x != 1 & x != 2 & x != 3 & y = x & X(y = 3)",
       }) {
    if (GetParam().ends_with("cadical") && parse(formula).symbols.back().sort().is_int()) continue;
    const Answer found = solved_bits(formula, GetParam());
    EXPECT_EQ(found.verdict, Verdict::Sat) << formula << ": " << found.detail;
    EXPECT_TRUE(found.witness_checked) << formula;
  }
}

TEST_P(OverflowTrap, HasNoModelOutsideTheRange) {
  for (const char* formula : {
           "var x : Bits[8]; x > 254 & x != 255",
           "var x, y : Bits[8]; x = y & x > 200 & y + 56 > 55",
           "var x, y, z : Bits[1]; x != y & y != z & x != z",
           "var x, y : Bits[8]; bvslt(x, y) & bvslt(x + 1, x)",
           "var x, y : Bits[2]; x != 0 & x != 1 & wnext(y) = x & X(y != 2 & y != 3)",
       }) {
    const Answer found = solved_bits(formula, GetParam());
    EXPECT_EQ(found.verdict, Verdict::Unsat) << formula << ": " << found.detail;
  }
}

TEST(BitProofs, AreCertifiedOverTheBitVectors) {
  for (const auto& [config, formula] : std::vector<std::pair<std::string, std::string>>{
           {"induction/z3", "var x : Bits[32]; x = 0 & G(wnext(x) = x + 2) & F(x = 7)"},
           {"pdr/cadical", "var x : Bits[32]; x = 0 & G(wnext(x) = x + 2) & F(x = 7)"},
           {"locations/z3",
            "var x, y : Bits[16]; x = 0 & y = 0 & G(wnext(x) = x + 1 & wnext(y) = y + 3) & "
            "F(y != 3 * x)"},
           {"pdr/z3",
            "var i, n : Bits[32]; i = 0 & G(wnext(n) = n & wnext(i) = (if bvslt(i, n) then i + 1 "
            "else i)) & F(bvslt(i, 0))"},
           {"induction/z3",
            "var x, a, b : Bits[128]; x = 0 & G(wnext(x) = x + 2 * bvxor(a, b)) & F(x = 1)"},
           {"induction/cadical",
            "var r : Bits[16]; r = 1 & G(wnext(r) = bvor(bvshl(r, 1), bvlshr(r, 15))) & "
            "F(bvand(r, r - 1) != 0)"},
           {"pdr/cadical",
            "enum Mode {idle, up, done}; var m : Mode; var x : Bits[8]; m = idle & x = 0 & "
            "G(m = idle -> wnext(m) = up & wnext(x) = 1) & "
            "G(m != idle -> wnext(m) != idle & wnext(x) = x + 2) & F(m = done & x = 8)"},
       }) {
    const Answer found = solved_bits(formula, config, {.certify = true});
    EXPECT_EQ(found.verdict, Verdict::Unsat) << formula << ": " << found.detail;
    EXPECT_FALSE(found.certificate.empty()) << formula;
  }
}

TEST(BitProofs, TakeNoFreeValueForAModel) {
  for (const char* config : {"induction/z3", "locations/z3", "accelerate/z3"}) {
    const Answer none = solved_bits("var a, b : Bits[4]; bvand(a, b) > a", config);
    EXPECT_EQ(none.verdict, Verdict::Unsat) << config << ": " << none.detail;
    const Answer some = solved_bits("var a, b : Bits[4]; bvxor(a, b) = 9 & a + b = 5", config);
    EXPECT_TRUE(some.witness_checked) << config << ": " << some.detail;
  }
}

TEST(BitProofs, OnCadicalRefuseIntegersWithoutBounds) {
  const std::string counter = "var x : Bits[4]; var n : Int; x = 0 & G(wnext(x) = x + 1) & ";
  const auto answer = [&](const char* rest) {
    return solved_bits(counter + rest, "induction/cadical");
  };
  EXPECT_EQ(answer("F(x = 3 & n > 7)").cause, UnknownCause::Unsupported);
  EXPECT_EQ(answer("G(0 <= n & n <= 7) & F(x = 3 & n > 6)").verdict, Verdict::Sat);
  EXPECT_EQ(answer("G(0 <= n & n <= 7) & F(x = 3 & n > 7)").verdict, Verdict::Unsat);
}

TEST(FarBits, ReachAValueOnlyAfterWrappingAround) {
  const std::string formula = "var x : Bits[32]; x = 0 & G(wnext(x) = x + 3) & F(x = 1)";
  Problem problem = parse(formula);
  const Answer found = solve(problem, parse_config("accelerate/z3"));
  ASSERT_EQ(found.verdict, Verdict::Sat) << found.detail;
  EXPECT_GE(found.witness->length, 2'863'311'532U);
  Problem again = parse(formula);
  const Witness copy = read_witness(witness_json(problem, *found.witness), "witness", again);
  EXPECT_EQ(check(again, copy).status, CheckStatus::Accepted);
}

TEST(FarBits, AreJudgedModuloTheWidthInEveryIteration) {
  constexpr std::string_view twice_round = R"({"size": 8589934592, "segments": [
      {"loop": "i", "count": 8589934592, "segments": [{"states": [{"x": "i + 5"}]}]}]})";
  for (const auto& [formula, holds] : std::vector<std::pair<std::string, bool>>{
           {"G(wnext(x) = x + 1)", true},
           {"G(wnext(x) > x)", false},
           {"G(x != 4294967295 -> wnext(x) > x)", true},
           {"G(x != 4294967295 -> bvslt(x, wnext(x)))", false},
           {"G(x != 2147483647 -> bvslt(x, wnext(x)))", true},
           {"F(x = 4 & wX False)", true},
           {"G(x != 3)", false},
           {"G(bvnot(x) = -x - 1 & bvshl(x, 1) = 2 * x)", true},
           {"G(extract(31, 31, x) = 1 <-> bvslt(x, 0))", true},
           {"G(bvlshr(x, 30) < 3)", false},
           {"G(bvudiv(x, 1000000000) < 5 & bvurem(x, 1000000000) < 1000000000)", true},
           {"G(bvurem(x, 1000000000) < 999999999)", false},
           {"G(bv2nat(x) < 4294967296)", true},
           {"G(extract(31, 0, concat(x, x)) = x)", true},
       }) {
    Problem problem = parse("var x : Bits[32]; " + formula);
    EXPECT_EQ(check(problem, read_witness(twice_round, "witness", problem)).status,
              holds ? CheckStatus::Accepted : CheckStatus::Rejected)
        << formula;
  }
}

TEST(FarBits, WrapWhenTheyAreWrittenOut) {
  Problem problem = parse("var x : Bits[2]; G(bvand(x, wnext(x)) != 3)");
  const Witness loop = read_witness(
      R"({"size": 5, "segments": [{"loop": "i", "count": 5, "segments": [{"states": [{"x": "1 - i"}]}]}]})",
      "witness", problem);
  EXPECT_THAT(expanded(loop).variables.at(problem.symbols.at(0)),
              testing::ElementsAre(1, 0, 3, 2, 1));
  EXPECT_EQ(check(problem, loop).status, CheckStatus::Accepted);
}

}  // namespace
}  // namespace ltlrace::test
