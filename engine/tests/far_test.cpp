// Models that are too long to write out: finding them, checking them, and their text.
#include <gmock/gmock.h>

#include "engine/formats/witness/format.h"
#include "engine/syntax/parse.h"
#include "engine/tests/cases.h"
#include "support/error.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;

constexpr std::string_view far_counter = R"({"size": 1000000001, "segments": [
    {"count": 1000000001, "segments": [{"states": [{"x": "n"}]}], "loop": "n"}]})";

CheckResult check_far(const std::string& formula, std::string_view json = far_counter) {
  Problem problem = parse(formula);
  return check(problem, read_witness(json, "witness", problem));
}

TEST(Accelerate, AnswersEveryFarCaseWithAWitnessThatReadsBack) {
  for (const Case& row : read_cases("far")) {
    Problem problem = row.problem();
    const Answer found = solve(problem, parse_config("accelerate/z3"));
    ASSERT_EQ(found.verdict, row.verdict) << row.formula << ": " << found.detail;
    if (!found.witness) continue;
    EXPECT_GE(found.witness->length, row.shortest) << row.formula;
    Problem again = row.problem();
    const Witness copy = read_witness(witness_json(problem, *found.witness), "witness", again);
    EXPECT_EQ(copy.length, found.witness->length) << row.formula;
    EXPECT_EQ(check(again, copy).status, CheckStatus::Accepted) << row.formula;
  }
}

TEST(Accelerate, KeepsToABoundOfAnySize) {
  const auto answer = [](std::size_t bound) {
    Problem problem = parse("x = 0 & G(wnext(x) = x + 2) & F(x = 1000000002)");
    return solve(problem, parse_config("accelerate/z3"), {bound});
  };
  EXPECT_EQ(answer(500'000'001).witness.value().length, 500'000'002U);
  EXPECT_EQ(answer(500'000'000).cause, UnknownCause::Bound);
}

TEST(Accelerate, SaysSoWhenAModelIsTooLongToCount) {
  Problem problem = parse("x = 0 & G(wnext(x) = x + 1) & F(x = 100000000000000000000)");
  EXPECT_THAT(solve(problem, parse_config("accelerate/z3")).detail, HasSubstr("has more than"));
}

TEST(FastForward, NeedsNoSolverAndNoMoreWorkForALongerRun) {
  const auto answer = [](const std::string& goal) {
    Problem problem = parse("x = 0 & G(wnext(x) = x + 1) & F(x = " + goal + ")");
    return solve(problem, parse_config("explore/z3"));
  };
  const Answer far = answer("1000000000000000");
  EXPECT_EQ(far.witness.value().length, 1'000'000'000'000'001U);
  EXPECT_EQ(far.solver_calls, 0U);
  EXPECT_EQ(far.effort, answer("1000000").effort);
}

TEST(FastForward, StopsWhereAQuadraticGoalIsMet) {
  Problem problem =
      parse("v = 0 & d = 0 & G(wnext(v) = v + 2 & wnext(d) = d + v + 1) & F(d >= 400000000000000)");
  EXPECT_EQ(solve(problem, parse_config("explore/z3")).witness.value().length, 20'000'001U);
}

TEST(FarWitness, IsJudgedByEveryIteration) {
  const std::string counter = "x = 0 & G(wnext(x) = x + 1) & F(x = 1000000000)";
  EXPECT_EQ(check_far(counter).status, CheckStatus::Accepted);
  const CheckResult gap = check_far(counter + " & G(x != 123456789)");
  EXPECT_EQ(gap.status, CheckStatus::Rejected);
  EXPECT_THAT(gap.detail, HasSubstr("G(x != 123456789)"));
  for (const auto& [formula, holds] : std::vector<std::pair<std::string, bool>>{
           {"G(x * x != 15241578750190521)", false},
           {"G(x * x != 15241578750190522)", true},
           {"G(next(x) > x)", false},
           {"G(x = 777777777 -> (Y Y (x = 777777775) & O(x = 5) & !F(x = 5)))", true},
           {"F[500000000,600000000](x = 600000000) & G[0,999](x < 1000)", true},
           {"X[999999999](x = 999999999 & X wX False)", true},
           {"x < 700000000 U[800000000,900000000] x > 0", false},
           {"F(x = 999999994 & x mod 7 = 0)", true},
           {"G(2 * x mod 2 = 0)", true}}) {
    EXPECT_EQ(check_far(formula).status, holds ? CheckStatus::Accepted : CheckStatus::Rejected)
        << formula;
  }
}

TEST(FarWitness, IsUncheckedWhereNoArgumentCoversAllIterations) {
  EXPECT_EQ(check_far("G(x mod 7 != 3 | x mod 11 != 4)").status, CheckStatus::Unchecked);
  EXPECT_EQ(check_far("G(F[0,1000000](x > 5))").status, CheckStatus::Unchecked);
}

TEST(FarWitness, IsRefusedWithThePlaceOfAMistake) {
  const auto refusal = [](const std::string& segments) {
    try {
      check_far("G(x >= 0 | p)", R"({"segments": [)" + segments + "]}");
    } catch (const InputError& error) {
      return std::string(error.what());
    }
    return std::string("accepted");
  };
  const auto loop = [](const std::string& count, const std::string& state) {
    return R"({"loop": "i", "count": )" + count + R"(, "segments": [{"states": [{)" + state +
           "}]}]}";
  };
  EXPECT_EQ(refusal(loop("9", R"("x": "i * (i + 1) / 2", "p": "true")")), "accepted");
  EXPECT_THAT(refusal(loop("9", R"("x": "i / 2", "p": "true")")),
              HasSubstr("not of the right sort"));
  EXPECT_THAT(refusal(loop("9", R"("x": "1 / i", "p": "true")")), HasSubstr("no polynomial"));
  EXPECT_THAT(refusal(loop("9", R"j("x": "next(i)", "p": "true")j")),
              HasSubstr("'next' is not allowed in a witness"));
  EXPECT_THAT(refusal(loop("9", R"("x": "j", "p": "true")")),
              HasSubstr("segments[0].segments[0].states[0].x"));
  EXPECT_THAT(refusal(loop("9", R"("x": "i", "p": "i")")), HasSubstr("not a value of sort Bool"));
  EXPECT_THAT(refusal(loop("9", R"("x": "i")")), HasSubstr("no value for 'p'"));
  EXPECT_THAT(refusal(loop("0", R"("x": "i", "p": "true")")), HasSubstr("segments[0].count"));
  for (const char* count : {"1e9", "10000000000000000000"}) {
    EXPECT_THAT(refusal(loop(count, R"("x": "i", "p": "true")")),
                HasSubstr("in digits, from 1 to 2^63 - 1"));
  }
  EXPECT_THAT(refusal(loop("9000000000000000000", R"("x": "i", "p": "true")")),
              HasSubstr("more than"));
  EXPECT_THAT(refusal(R"({"loop": "i", "count": 2, "segments": []})"), HasSubstr("has no state"));
  EXPECT_THAT(refusal(R"({"loop": "i", "states": []})"), HasSubstr("either 'states', or"));
  EXPECT_THAT(refusal(""), HasSubstr("no state"));
}

TEST(FarWitness, IsWrittenOutUnlessItIsTooLong) {
  Problem problem = parse("G(i >= 0)");
  const auto table = [&](const std::string& count) {
    return witness_table(problem,
                         read_witness(R"({"segments": [{"loop": "n", "count": )" + count +
                                          R"(, "segments": [{"states": [{"i": "2 * n"}]}]}]})",
                                      "witness", problem));
  };
  EXPECT_EQ(table("2"), "state  i\n0      0\n1      2\n");
  EXPECT_EQ(table("10000001"), "state  i\nfor i1 from 0 to 10000000:\n  i1   2 * i1\n");
}

}  // namespace
}  // namespace ltlrace::test
