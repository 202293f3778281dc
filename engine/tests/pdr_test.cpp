// pdr over the data. Each run has a bound, so that a lost proof is a failure and not a hang.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "engine/control/cases.h"
#include "engine/invariants/shared.h"
#include "engine/logic/simplify.h"
#include "engine/pdr/data/search.h"
#include "engine/search/exchange.h"
#include "engine/search/recheck.h"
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

TEST(PdrOverData, TakesBitVectors) {
  const auto copies = [](const char* goal) {
    return fmt::format(
        "var x : Bits[16]; var y : Bits[16]; var z : Bits[16]; x = 0 & y = 0 & z = 7 & "
        "G(wnext(y) = x & wnext(z) = y + 7 & (wnext(x) = 0 | wnext(x) = x * 2 + 1000)) & F({})",
        goal);
  };
  EXPECT_TRUE(answer(copies("z = 3007"), "pdr/z3:bits-as-integers=off").witness_checked);
  const Answer proof = answer(copies("z = 8"), "pdr/z3:bits-as-integers=off", 200, true);
  EXPECT_EQ(proof.verdict, Verdict::Unsat);
  EXPECT_THAT(proof.detail, HasSubstr("over the data"));
}

/// pdr over the data, and the end of another member. The counter x takes the even numbers.
struct TwoMembers final : Mailbox {
  explicit TwoMembers(const std::string& goal)
      : problem(parse("x = 0 & y = 0 & G(wnext(x) = x + 2 & wnext(y) = y + 1) & F(" + goal + ")")) {
  }

  void post(std::string_view message) override { messages.emplace_back(message); }
  std::vector<std::string> collect() override { return std::exchange(messages, {}); }

  void offer_multiples_of(std::int64_t divisor) {
    const auto number = [&](std::int64_t value) { return store.numeral(value, Sort::integer()); };
    const Term rest = store.make(Kind::Modulo, {leaf_named(problem, system, "x"), number(divisor)});
    other.offer_invariant(equality(store, rest, number(0)));
  }
  std::optional<Outcome> search() {
    Task task{problem, solvers, effort, {}, &own};
    return DataSearch(task, system, {}).run(700'000);
  }

  /// Takes what the search posts, so that it does not read that itself.
  struct Outbox final : Mailbox {
    explicit Outbox(Mailbox& from) : inbox(from) {}
    void post(std::string_view message) override { sent.emplace_back(message); }
    std::vector<std::string> collect() override { return inbox.collect(); }
    Mailbox& inbox;
    std::vector<std::string> sent;
  };

  Problem problem;
  TermStore& store = *problem.store;
  Pipeline pipeline{problem, passes(), false};
  const TransitionSystem& system = pipeline.system();
  Effort effort;
  Solvers solvers{Backend::Z3, store, effort};
  std::vector<std::string> messages;
  Outbox outbox{*this};
  Exchange own{store, system, outbox};
  Exchange other{store, system, *this};
};

TEST(PdrInARace, TakesAnInvariantOnlyIfItHolds) {
  const auto proves = [](const char* goal, std::int64_t divisor) {
    TwoMembers race(goal);
    if (divisor > 0) race.offer_multiples_of(divisor);
    return race.search().has_value();
  };
  EXPECT_FALSE(proves("x = 1000000001", 0));
  EXPECT_TRUE(proves("x = 1000000001", 2));
  EXPECT_FALSE(proves("x = 1000000002", 4));
}

TEST(PdrInARace, GivesWhatItHasProvedSoFar) {
  TwoMembers race("x = 1000000001 | y < 0");
  ASSERT_FALSE(race.search());
  race.messages = race.outbox.sent;
  Task receiver{race.problem, race.solvers, race.effort, {}, &race.other};
  const Term taken = SharedInvariants(receiver, race.system).take(race.store.boolean(true));
  const Term y = leaf_named(race.problem, race.system, "y");
  const Term negative = race.store.make(Kind::Less, {y, race.store.numeral(0, y.sort())});
  EXPECT_TRUE(all_unsatisfiable(receiver, std::array{conjunction(race.store, {taken, negative})}));
}

TEST(GuardCases, SplitALargeGuardAndKeepItsModels) {
  // Two of a, b and c are v, so the three never all differ.
  const auto cases = [](std::string goal) {
    for (int i = 1; i <= 600; ++i) goal += fmt::format(" | (a != b & a != c & b != c & v > {})", i);
    Problem problem = parse(
        "((p & q & !r) | (p & !q & r) | (!p & q & r)) & (p -> a = v) & (q -> b = v) & "
        "(r -> c = v) & (" +
        goal + ")");
    const Pipeline pipeline(problem, {}, true);
    Effort effort;
    Commands commands(*problem.store, effort, {});
    const std::vector<Term> found = guard_cases(commands, pipeline.system().requests[0].body);
    Solvers solvers(Backend::Z3, *problem.store, effort);
    Task task{problem, solvers, effort, {}};
    return std::pair(found.size(), any_satisfiable(task, found));
  };
  EXPECT_EQ(cases("False"), std::pair(std::size_t{3}, Verdict::Unsat));
  EXPECT_EQ(cases("a > v"), std::pair(std::size_t{3}, Verdict::Sat));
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
