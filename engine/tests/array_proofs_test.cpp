// Each proof comes with a near miss, for which the same technique must find none.
#include <gmock/gmock.h>

#include "engine/syntax/parse.h"
#include "engine/tests/cases.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;

/// `formula` has no model with `safe` for its `@`, and has one with `unsafe`.
struct Pair {
  std::string formula;
  std::string safe;
  std::string unsafe;
};

Answer decide(const Pair& pair, const std::string& part, const char* config) {
  std::string formula = pair.formula;
  formula.replace(formula.find('@'), 1, part);
  Problem problem = Case{.sort = "Int", .formula = formula}.problem();
  return solve(problem, parse_config(config), {24});
}

void expect_proofs(const char* config, const char* reason, const std::vector<Pair>& pairs) {
  for (const Pair& pair : pairs) {
    const Answer proved = decide(pair, pair.safe, config);
    EXPECT_EQ(proved.verdict, Verdict::Unsat) << pair.formula << ": " << proved.detail;
    EXPECT_THAT(proved.detail, HasSubstr(reason)) << pair.formula;
    EXPECT_NE(decide(pair, pair.unsafe, config).verdict, Verdict::Unsat) << pair.formula;
    EXPECT_TRUE(decide(pair, pair.unsafe, "doubling/z3").witness_checked) << pair.formula;
  }
}

const std::string arrays = "var a, b : Array[Int, Int]; const c : Array[Int, Int]; const n : Int; ";
const std::string sweep = arrays + "i = 0 & G(wnext(i) = i + 1) & ";

TEST(Cells, ProveWhatALoopLeavesInAnArray) {
  expect_proofs(
      "locations/z3:cells=on", "quantified invariant",
      {{sweep + "G(wnext(a) = a[i := 7]) & F(0 <= k & @ & a[k] != 7)", "k < i", "k <= i & i > 8"},
       {sweep + "G(wnext(a) = a[n + 4 * i := 2 * i]) & F(@ & k < i & a[n + 4 * k] != 2 * k)",
        "0 <= k", "i > 8"},
       {sweep + "G(wnext(a) = a[i := c[n - i]]) & F(0 <= k & k < i & a[k] != c[@])", "n - k", "k"},
       {sweep + "G(wnext(m) = (if c[i] > m then c[i] else m)) & F(0 <= k & k < i & @)", "c[k] > m",
        "c[k] >= m"},
       {sweep + "G(@ & wnext(a) = a[i := v]) & F(0 <= j & j < k & k < i & a[j] > a[k])",
        "wnext(v) >= v", "(i != 6 -> wnext(v) >= v)"}});
}

TEST(Cells, AreFollowedThroughALoopThatCopiesThem) {
  expect_proofs(
      "locations/z3:cells=on", "quantified invariant",
      {{arrays + "at = 0 & i = 0 & n > 2 & G(if i >= n then (wnext(i) = 0 & wnext(at) = "
                 "(if at = 0 then 1 else 2) & wnext(a) = a & wnext(b) = b) else (wnext(i) "
                 "= i + 1 & wnext(at) = at & wnext(a) = (if at = 0 then a[i := c[i]] else "
                 "a) & wnext(b) = (if at = 1 then b[i := a[i]] else b))) & F(at = 2 & @ & "
                 "b[i] != c[i])",
        "i < n", "i <= n"}});
}

TEST(Locations, FindWhichArraysAndCellsAreEqual) {
  expect_proofs("locations/z3", "invariant for each location",
                {{arrays + "a = b & i = j & G(wnext(i) = i + 1 & wnext(j) = j + 1 & wnext(a) = "
                           "a[i := a[i - 1] + 1] & wnext(b) = b[j := @]) & F(a != b)",
                  "b[j - 1] + 1", "b[j] + 1"}});
}

TEST(Locations, GiveAValueToAnArrayOfElementsThatIsFoldedAway) {
  for (const char* config : {"blocks/z3", "blocks/cvc5", "locations/z3"}) {
    for (const std::string role : {"var", "const"}) {
      Problem problem = parse("sort Job; " + role +
                              " a : Array[Int, Job]; a = a & x = 0 & "
                              "G(wnext(x) = x + 1) & F(x = 2)");
      EXPECT_EQ(solve(problem, parse_config(config)).verdict, Verdict::Sat) << config << role;
    }
  }
}

TEST(AllIndices, LetAStepAssumeTheInvariantOfOtherRows) {
  const std::string accounts =
      "sort Account; var a : Array[Account, Int]; var to, from : Account; ";
  expect_proofs(
      "induction/z3", "for all",
      {{accounts + "(forall k : Account . a[k] >= 0) & G(to != from & wnext(a) = "
                   "a[to := a[to] + a[from]][from := @]) & F(exists k : Account . a[k] < 0)",
        "0", "a[from] - 1"},
       {"var m : Array[Bits[8], Bits[8]]; var p, v : Bits[8]; m = [else 0] & "
        "G(wnext(m) = m[p := bvand(v, @)]) & F(m[p] > 15)",
        "15", "31"}});
}

TEST(AllIndices, ProveMutualExclusionForAnyNumberOfProcesses) {
  expect_proofs("induction/z3", "for all pairs of indices",
                {{"sort P; var inside : Array[P, Bool]; var p : P; lock = 0 & "
                  "(forall k : P . !inside[k]) & G((@ & wnext(lock) = 1 & wnext(inside) = "
                  "inside[p := True]) | (inside[p] & wnext(lock) = 0 & wnext(inside) = "
                  "inside[p := False]) | (wnext(lock) = lock & wnext(inside) = inside & "
                  "wnext(t) = t + 1)) & F(exists j : P . exists k : P . (j != k & inside[j] & "
                  "inside[k]))",
                  "lock = 0", "(lock = 0 | t = 5)"}});
}

// Each model needs two values of the index.
TEST(Prophecy, LeavesAnIndexThatIsNeededInTwoStates) {
  for (const char* goals :
       {"F(a[s] = 1) & F(a[s] = 2)", "a[s] = 1 & F(a[s] = 2)", "F(a[s] = 1 & a[next(s)] = 2)",
        "G(i < 2 -> F(a[s] = i & p)) & G(p -> X !p) & X X True & p"}) {
    const std::string declared = "sort S; const a : Array[S, Int]; var s : S; ";
    const std::string formula = declared + "i = 0 & G(wnext(i) = i + 1) & " + goals;
    Problem problem = Case{.sort = "Int", .formula = formula}.problem();
    EXPECT_TRUE(solve(problem, parse_config("doubling/z3"), {8}).witness_checked) << goals;
  }
}

}  // namespace
}  // namespace ltlrace::test
