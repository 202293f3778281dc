// What `heuristic` and `patterns` do beyond short plans.
#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "engine/formats/pddl/plans.h"
#include "engine/planning/elimination.h"
#include "engine/planning/open_lists.h"
#include "engine/syntax/parse.h"
#include "engine/tests/planning/tasks.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

const std::string dial =
    "(:functions (x) (y)) (:action up :precondition (<= (x) 1000000000000) :effect (increase (x) "
    "3))"
    "(:action down :precondition (>= (x) 3) :effect (decrease (x) 3))"
    "(:action aside :effect (increase (y) 1))";

Answer answer_of(const std::string& text, const std::string& config) {
  Input input = read_task(text);
  Answer answer = solve(input.problem, parse_config(config));
  if (answer.witness && answer.witness->length < 100'000) validated_plan(input, *answer.witness);
  return answer;
}

std::size_t steps_of(const std::string& text, const std::string& config) {
  return answer_of(text, config).witness.value().length - 1;
}

TEST(Patterns, FindAPlanOfBillionsOfSteps) {
  const Answer found = answer_of(
      task_text(dial, "(:init (= (x) 0) (= (y) 0)) (:goal (and (= (x) 9000000000) (= (y) 2)))"),
      "patterns/z3");
  EXPECT_TRUE(found.witness_checked);
  EXPECT_GE(found.witness.value().length, 3'000'000'003U);
}

TEST(Patterns, RepeatNoActionAcrossAForbiddenState) {
  const std::string text = task_text(
      "(:functions (x)) (:action one :effect (increase (x) 1))"
      "(:action leap :precondition (= (x) 499) :effect (increase (x) 2))",
      "(:init (= (x) 0)) (:goal (= (x) 1000)) (:constraints (always (not (= (x) 500))))");
  for (const char* config : {"patterns/z3", "patterns/cvc5", "heuristic/z3"})
    EXPECT_EQ(steps_of(text, config), 999U) << config;
}

TEST(Heuristic, ComputesExactlyBeyondMachineWords) {
  const auto repeated = [](const std::string& effect, const std::string& goal) {
    return steps_of(task_text("(:functions (x)) (:action a :effect " + effect + ")",
                              "(:init (= (x) 1)) (:goal " + goal + ")"),
                    "heuristic/z3");
  };
  EXPECT_EQ(repeated("(scale-up (x) 2)", "(= (x) 1267650600228229401496703205376)"), 100U);
  EXPECT_EQ(repeated("(scale-down (x) 3)", "(= (* 717897987691852588770249 (x)) 1)"), 50U);
  EXPECT_EQ(repeated("(increase (x) 0.1)", "(= (x) 1.3)"), 3U);
  EXPECT_EQ(repeated("(decrease (x) 4611686018427387904)", "(= (x) -9223372036854775807)"), 2U);
}

TEST(Heuristic, ProvesThatFinitelyManyStatesHoldNoGoal) {
  const std::string jugs =
      "(:functions (x)) (:action up :precondition (< (x) 50) :effect (increase (x) 6))"
      "(:action down :precondition (> (x) 0) :effect (decrease (x) 4))";
  const Answer found =
      answer_of(task_text(jugs, "(:init (= (x) 0)) (:goal (= (x) 7))"), "heuristic/z3");
  EXPECT_EQ(found.verdict, Verdict::Unsat);
}

TEST(Heuristic, KeepsAStateWithLessOfWhatMayBeTooMuch) {
  // More fuel is no better here, since the bridge bears only so much.
  const std::string text = task_text(
      "(:predicates (started) (over)) (:functions (fuel))"
      "(:action much :precondition (not (started)) :effect (and (started) (assign (fuel) 9)))"
      "(:action some :precondition (not (started)) :effect (and (started) (assign (fuel) 5)))"
      "(:action cross :precondition (> (fuel) 2) :effect (when (< (fuel) 7) (over)))",
      "(:init (= (fuel) 0)) (:goal (over))");
  EXPECT_EQ(steps_of(text, "heuristic/z3"), 2U);
}

TEST(Provers, CertifyThatEndlesslyManyStatesHoldNoGoal) {
  Input input = read_task(task_text(dial, "(:init (= (x) 0) (= (y) 0)) (:goal (= (x) 1000))"));
  const Answer found = solve(input.problem, parse_config("induction/z3"), {.certify = true});
  EXPECT_EQ(found.verdict, Verdict::Unsat);
  EXPECT_NE(found.certificate, "");
}

TEST(Elimination, RemovesDetoursAndSurplusRepetitions) {
  Input input =
      read_task(task_text(dial, "(:init (= (x) 0) (= (y) 0)) (:goal (and (= (x) 6) (> (y) 2)))"));
  planning::CompiledTask task(action_task_of(input.problem, {}));
  std::uint64_t work = 0;
  std::vector<std::pair<std::uint32_t, std::uint64_t>> steps;
  for (const PlanStep& step :
       planning::without_needless_actions(task, {{0, 500}, {2, 77}, {1, 498}}, work))
    steps.emplace_back(step.action, step.count);
  EXPECT_THAT(steps, testing::ElementsAre(testing::Pair(0, 2), testing::Pair(2, 3)));
}

TEST(OpenLists, ALocalOneTakesOnlyWhatDescendsFromItsBestState) {
  Input input = read_task(task_text(dial, "(:init (= (x) 0) (= (y) 0)) (:goal (= (x) 6))"));
  const planning::CompiledTask task(action_task_of(input.problem, {}));
  planning::OpenList list(task, planning::Order::Local, planning::Scope::All);
  planning::StateId id = 0;
  const auto arrive = [&](planning::StateId parent, float distance) {
    list.push({id++, parent, 1, {.distance = distance}, {}, {}});
  };
  for (int i = 0; i < 3; ++i) arrive(0, 9);
  arrive(0, 5);  // State 3 is the best.
  arrive(0, 9);
  while (id < 200) arrive(id - 1, 9);
  arrive(3, 9);
  std::vector<planning::StateId> open;
  for (; !list.empty(); list.pop()) open.push_back(list.choose());
  EXPECT_THAT(open, testing::ElementsAre(3, 200));
}

TEST(GuardedActions, AreFoundInFormulasAndNets) {
  std::ostringstream net;
  net << std::ifstream(source_dir() + "/examples/leave.pnml").rdbuf();
  for (const char* config : {"heuristic/z3", "patterns/z3"}) {
    Problem problem = parse(
        "x = 0 & y = 0 & F(x = 700 & y = 900) & G((wnext(x) = x + 3 & wnext(y) = y + 1) | "
        "(wnext(x) = x + 1 & wnext(y) = y + 7))");
    EXPECT_EQ(solve(problem, parse_config(config)).verdict, Verdict::Sat) << config;
    Input input = read_input(net.str(), {.name = "leave.pnml"});
    const Answer found = solve(input.problem, parse_config(config));
    EXPECT_EQ(found.verdict, Verdict::Sat) << config << ": " << found.detail;
  }
}

TEST(GuardedActions, ThatMayMissModelsProveNothing) {
  for (const char* config : {"heuristic/z3", "patterns/z3"}) {
    Problem problem = parse("x > 5 & G(wnext(x) = x) & F(x = 9)");
    EXPECT_NE(solve(problem, parse_config(config)).verdict, Verdict::Unsat) << config;
  }
}

}  // namespace
}  // namespace ltlrace::test
