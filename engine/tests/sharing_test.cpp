// A member takes from the others only what it can prove, whatever they say.
#include <gmock/gmock.h>

#include "engine/invariants/shared.h"
#include "engine/logic/simplify.h"
#include "engine/search/exchange.h"
#include "engine/solve.h"
#include "engine/syntax/parse.h"
#include "engine/tests/systems.h"

namespace ltlrace::test {
namespace {

struct Tray final : Mailbox {
  void post(std::string_view message) override { posted.emplace_back(message); }
  std::vector<std::string> collect() override { return std::exchange(waiting, {}); }

  std::vector<std::string> waiting;
  std::vector<std::string> posted;
};

/// A race in which the test speaks for the other members.
struct Rivals {
  explicit Rivals(const std::string& formula) : problem(parse(formula)) {}

  Term number(std::int64_t value) { return store.numeral(value, Sort::integer()); }
  Term variable(const char* name) { return leaf_named(problem, system, name); }
  Term at_most(Term a, Term b) { return store.make(Kind::LessEqual, {a, b}); }

  /// Every configuration gets all that was said.
  Answer answer(const std::string& config, std::optional<std::size_t> bound = {}) {
    own.waiting = others.posted;
    SolveOptions options{.bound = bound, .prepared = prepared, .mailbox = &own};
    // A bound does not change the passes that these formulas need.
    options.prepared.key = preparation_key(parse_config(config), options);
    return solve(problem, parse_config(config), options);
  }

  Problem problem;
  TermStore& store = *problem.store;
  Preparation prepared = prepare(problem, parse_config("induction/z3"), {.bound = 1});
  const TransitionSystem& system = prepared.pipeline->system();
  Tray own;
  Tray others;
  Exchange other{store, system, others};
};

constexpr const char* two_counters = "x = 0 & y = 0 & G(wnext(x) = x + d & wnext(y) = y + 2 * d)";

TEST(Sharing, KeepsJustTheCandidatesThatAreInductive) {
  Rivals race("x = 0 & y = 0 & G(wnext(x) = x + 1 & wnext(y) = y + x) & F(y < 0)");
  const Term x_rises = race.at_most(race.number(0), race.variable("x"));
  const Term y_rises = race.at_most(race.number(0), race.variable("y"));
  const Term x_is_small = race.at_most(race.variable("x"), race.number(1000));
  // This one is inductive only given the false one.
  const Term leans =
      disjunction(race.store, {x_is_small, race.at_most(race.variable("y"), race.number(-1))});
  race.other.offer_invariant(race.store.boolean(false));
  race.other.offer_invariant(conjunction(race.store, {x_rises, y_rises, x_is_small, leans}));
  race.own.waiting = race.others.posted;

  Effort effort;
  Solvers solvers(Backend::Z3, race.store, effort);
  Exchange exchange(race.store, race.system, race.own);
  Task task{race.problem, solvers, effort, {}, &exchange};
  SharedInvariants shared(task, race.system);
  EXPECT_THAT(operands(shared.take(race.store.boolean(true)), Kind::And),
              testing::UnorderedElementsAre(x_rises, y_rises));
  const std::uint64_t calls = effort.solver_calls;
  EXPECT_TRUE(shared.take(race.store.boolean(true)).is(Kind::True));
  EXPECT_EQ(effort.solver_calls, calls);
}

TEST(Sharing, LetsOneMembersInvariantCompleteAnothersProof) {
  Rivals race(std::string(two_counters) + " & F(y = 2 * x + 1 & x > 5 | y > 2 * x + 5 & x < -7)");
  ASSERT_EQ(race.answer("induction/z3", 3).verdict, Verdict::Unsat);
  Rivals hard(std::string(two_counters) + " & F(x = 3 & y = 7)");
  hard.others.posted = race.own.posted;
  for (const std::string config : {"induction/z3:invariants=none", "blocks/z3:sharing=on"}) {
    EXPECT_EQ(hard.answer(config, 6).verdict, Verdict::Unsat) << config;
  }
  for (const std::string config :
       {"induction/z3:invariants=none,sharing=off", "blocks/z3:sharing=off"}) {
    EXPECT_EQ(hard.answer(config, 6).verdict, Verdict::Unknown) << config;
  }
}

TEST(Sharing, ALiarChangesNoVerdictAndNoShortestLength) {
  Rivals race("x = 0 & y = 0 & G(wnext(x) = x + 1 & d > 0 & wnext(y) = y + d) & F(x = 9 & y = 30)");
  race.other.offer_invariant(race.store.boolean(false));
  race.other.offer_invariant(race.at_most(race.variable("x"), race.number(8)));
  race.other.offer_invariant(race.at_most(race.variable("y"), race.variable("x")));
  race.other.offer_refuted(std::numeric_limits<std::size_t>::max());
  race.others.posted.insert(race.others.posted.end(), {"", "I", "R", "R-1", "I\n\n 0 ", "\xff"});
  for (const std::string strategy :
       {"induction", "blocks", "locations", "horn", "pdr", "propagate", "doubling", "unravel"}) {
    const Answer answer = race.answer(strategy + "/z3", 20);
    ASSERT_EQ(answer.verdict, Verdict::Sat) << strategy;
    EXPECT_TRUE(answer.witness_checked);
  }
  EXPECT_EQ(race.answer("induction/z3").witness.value().length, 10U);
  EXPECT_EQ(race.answer("propagate/z3").verdict, Verdict::Sat);
  EXPECT_EQ(race.answer("propagate/z3", 9).verdict, Verdict::Sat);
}

TEST(Sharing, AnyDamageToAMessageGivesWellFormedFormulasOrNone) {
  Rivals race(std::string(two_counters) + " & F(x = 3 & y = 7 & p)");
  const Term sum = race.store.make(Kind::Add, {race.variable("x"), race.number(-12)});
  const std::vector<Term> formulas{race.at_most(sum, race.variable("y")), race.variable("p")};
  const TermCodec codec(race.store, race.system);
  const std::string text = codec.encode(formulas);
  ASSERT_EQ(codec.decode(text), formulas);
  const Term shifted = race.store.make(Kind::Next, {formulas[1]});
  const Term foreign = race.store.fresh(Role::Variable, "p", Sort::boolean());
  EXPECT_EQ(codec.encode(std::vector{shifted, foreign, race.system.more}), "");
  for (std::size_t at = 0; at < text.size(); ++at) {
    std::vector<std::string> damaged{text.substr(0, at)};
    for (const char letter : std::string("0123456789 \n-/x"))
      damaged.push_back(std::string(text).replace(at, 1, 1, letter));
    for (const std::string& message : damaged) {
      for (const Term formula : codec.decode(message))
        EXPECT_TRUE(formula.sort().is_bool() && !formula.has(Trait::Shift)) << message;
    }
  }
}

}  // namespace
}  // namespace ltlrace::test
