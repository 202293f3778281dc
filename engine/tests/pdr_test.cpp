// pdr over the data. Each run has a bound, so that a lost proof is a failure and not a hang.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "engine/logic/simplify.h"
#include "engine/pdr/data/search.h"
#include "engine/syntax/parse.h"
#include "engine/tests/cases.h"
#include "engine/tests/systems.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;

Answer answer(const std::string& formula, const std::string& config, std::size_t bound = 200,
              bool certify = false) {
  Problem problem = parse(formula);
  return solve(problem, parse_config(config), {.bound = bound, .certify = certify});
}

/// Goods go from `stock` through `shelf` to `sold`, and some are lost. No atom is inductive.
std::string shop(const std::string& goal) {
  return "stock = n & n >= 0 & shelf = 0 & sold = 0 & G(wnext(n) = n & ("
         "(stock > 0 & wnext(stock) = stock - 1 & wnext(shelf) = shelf + 1 & wnext(sold) = sold) | "
         "(shelf > 0 & wnext(stock) = stock & wnext(shelf) = shelf - 1 & wnext(sold) = sold + 1) | "
         "(wnext(stock) = stock & wnext(shelf) = 0 & wnext(sold) = sold))) & F(" +
         goal + ")";
}

/// Two clocks tick with periods between 2 and 3, and the earlier one goes first. A third lags.
std::string clocks(const std::string& goal) {
  return "var a : Real; var b : Real; var seen : Real; "
         "a = 0 & b = 0.5 & seen = 0 & G(wnext(seen) = a) & G(if a <= b "
         "then wnext(b) = b & wnext(a) >= a + 2 & wnext(a) < a + 3 "
         "else wnext(a) = a & wnext(b) >= b + 2 & wnext(b) < b + 3) & F(" +
         goal + ")";
}

/// A value is read, copied and raised on its way through three stages.
std::string relay(const std::string& goal) {
  return "enum Stage {Read, Copy, Raise}; var at : Stage; at = Read & x = 0 & y = 3 & G("
         "(at = Read & wnext(at) = Copy & wnext(y) = y) | "
         "(at = Copy & wnext(at) = Raise & wnext(x) = x & wnext(y) = x + 1) | "
         "(at = Raise & wnext(at) = Read & wnext(x) = x & wnext(y) = y + 2)) & F(" +
         goal + ")";
}

TEST(PdrOverData, ProvesAndCertifiesWhatTheAtomsDoNotShow) {
  for (const std::string& formula :
       {shop("sold > n"), clocks("seen - b >= 1"), relay("at = Read & y > x + 3")}) {
    EXPECT_EQ(answer(formula, "pdr/z3:data=off").verdict, Verdict::Unknown) << formula;
    for (const char* config : {"pdr/z3", "pdr/cvc5", "pdr/z3:control-flow=off"}) {
      const Answer found = answer(formula, config, 200, true);
      EXPECT_EQ(found.verdict, Verdict::Unsat) << config << ": " << formula;
      EXPECT_THAT(found.detail, HasSubstr("over the data")) << config << ": " << formula;
      EXPECT_NE(found.certificate, "");
    }
  }
}

TEST(PdrOverData, FindsTheModelsOfNearMisses) {
  for (const std::string& formula : {shop("sold = n & n > 4"), clocks("seen - b > 0.999 & b > 9"),
                                     relay("at = Read & y = x + 3 & x = 123456")}) {
    for (const char* config : {"pdr/z3", "pdr/z3:simulation=off", "pdr/z3:extrapolate=off"})
      EXPECT_TRUE(answer(formula, config).witness_checked) << config << ": " << formula;
  }
}

TEST(PdrOverData, NeedsToExtrapolateWhereTheCubesNeverRepeat) {
  EXPECT_EQ(answer(shop("sold > n"), "pdr/z3", 12).verdict, Verdict::Unsat);
  EXPECT_EQ(answer(shop("sold > n"), "pdr/z3:extrapolate=off", 12).cause, UnknownCause::Bound);
}

TEST(PdrOverData, KeepsToTheBound) {
  const std::string counter = "x = 0 & G(wnext(x) = x + 2) & F(x = 20)";
  EXPECT_EQ(answer(counter, "pdr/z3", 10).witness.value().length, 11U);
  EXPECT_EQ(answer(counter, "pdr/z3", 9).cause, UnknownCause::Bound);
}

TEST(PdrOverData, RepeatsItsEffort) {
  EXPECT_EQ(answer(clocks("seen - b >= 1"), "pdr/z3").effort,
            answer(clocks("seen - b >= 1"), "pdr/z3").effort);
}

/// The values of u in many executions of a guard over x, which is 3, and the locals u, v and p.
std::set<Number> sampled(const std::string& sort, const std::string& guard) {
  Problem problem = parse(fmt::format("var x : {0}; var u : {0}; var v : {0}; {1}", sort, guard));
  TermStore& store = *problem.store;
  const Pipeline pipeline(problem, {}, true);
  const Term x = leaf_named(problem, pipeline.system(), "x");
  const Term u = leaf_named(problem, pipeline.system(), "u");
  ControlGraph graph;
  graph.edges.push_back({0, 1, {pipeline.system().requests[0].body, {{x, u}}}});
  Effort effort;
  Thresholds thresholds(graph);
  Sampler sampler(store, effort, thresholds, graph.edges[0].command, {&x, 1});
  RandomBits random;  // NOLINT(cert-msc32-c, cert-msc51-cpp): the test must repeat.
  const Term three = store.numeral(3, x.sort());
  std::set<Number> found;
  for (int i = 0; i < 300; ++i) {
    if (const auto values = sampler.execute({&three, 1}, random))
      found.insert(values->front().number());
  }
  return found;
}

TEST(Sampler, GivesJustTheValuesThatTheGuardAllows) {
  using Values = std::set<Number>;
  EXPECT_EQ(sampled("Int", "x < u & u <= x + 3 & u != 5"), (Values{4, 6}));
  EXPECT_EQ(sampled("Int", "2 * u = x + v & v >= 0 & v < 4"), (Values{2, 3}));
  EXPECT_EQ(sampled("Int", "u = (if p then x else x mod 2) + 1"), (Values{2, 4}));
  EXPECT_EQ(sampled("Int", "(v = 1 | v = 2 | x > 5) & (v = 1 -> u = x) & (v != 1 -> u = -x)"),
            (Values{-3, 3}));
  EXPECT_EQ(sampled("Int", "u > x & u < 4"), Values());
  const Values between = sampled("Real", "u > x & u < 4");
  ASSERT_FALSE(between.empty());
  EXPECT_GT(*between.begin(), 3);
  EXPECT_LT(*between.rbegin(), 4);
}

TEST(Sampler, HitsTheNumbersWithWhichACopyIsCompared) {
  EXPECT_TRUE(sampled("Int", "v = u & (v != 987654 | x > 0)").contains(987654));
}

}  // namespace
}  // namespace ltlrace::test
