// The transition system of a formula, with no pass and no strategy.
#include <gmock/gmock.h>

#include "engine/search/minimality.h"
#include "engine/syntax/parse.h"
#include "engine/tests/cases.h"
#include "engine/tests/systems.h"

namespace ltlrace::test {
namespace {

using testing::ElementsAre;

TransitionSystem system_of(Problem& problem) {
  return build_system(problem, problem.formula).system;
}

std::vector<std::string> names(const std::vector<Term>& variables) {
  std::vector<std::string> found;
  found.reserve(variables.size());
  for (Term variable : variables) found.push_back(variable.symbol().name());
  return found;
}

/// The lengths up to 5 of which the formula's system has a run.
std::vector<int> lengths(const std::string& formula, bool minimal = false) {
  Problem problem = parse(formula);
  TransitionSystem system = system_of(problem);
  if (minimal) system = with_minimality(*problem.store, system);
  std::vector<int> found;
  for (int states = 1; states <= 5; ++states) {
    if (run_of_length(problem, system, states)) found.push_back(states);
  }
  return found;
}

TEST(System, HasARunForEachLengthOfAModel) {
  EXPECT_THAT(lengths("a"), ElementsAre(1, 2, 3, 4, 5));
  EXPECT_THAT(lengths("X X a"), ElementsAre(3, 4, 5));
  EXPECT_THAT(lengths("wX wX False"), ElementsAre(1, 2));
  EXPECT_THAT(lengths("a & G(a <-> wX !a) & F(a & wX False)"), ElementsAre(1, 3, 5));
  EXPECT_THAT(lengths("x = 0 & G(wnext(x) = x + 1 & x < 4) & F(x = 2)"), ElementsAre(3, 4));
  EXPECT_THAT(lengths("G(next(x) = x)"), ElementsAre());
  EXPECT_THAT(lengths("F(wX False & Y Y Z False)"), ElementsAre(3));
}

TEST(System, HasOneRequestForEachTomorrowFormula) {
  Problem problem = parse("F a & X F a & G b & wX c");
  const TransitionSystem system = system_of(problem);
  std::vector<bool> strong;
  for (const Request& request : system.requests) strong.push_back(request.strong);
  // The formula itself, X F a, wX G b and wX c.
  EXPECT_THAT(strong, testing::UnorderedElementsAre(true, true, false, false));
  EXPECT_EQ(system.request_variables().size(), 3U);
}

TEST(System, GrowsLinearlyWithNestedEquivalences) {
  std::string formula = "a";
  for (int i = 0; i < 40; ++i) formula.insert(0, "(F(").append(") <-> b)");
  Problem problem = parse(formula);
  EXPECT_LE(system_of(problem).requests.size(), 81U);
}

TEST(System, TellsDataFromInputsAndHistory) {
  Problem problem = parse("G(wnext(x) = x + input) & F(Y a)");
  const TransitionSystem system = system_of(problem);
  EXPECT_THAT(names(system.data), ElementsAre("x"));
  EXPECT_THAT(names(system.history), ElementsAre("Y0"));
  EXPECT_THAT(names(system.variables), testing::UnorderedElementsAre("x", "input", "a", "Y0"));
  EXPECT_EQ(system.state_variables().size(), 4U);
  EXPECT_TRUE(system.features.integers);
}

TEST(System, GivesWitnessesOverTheProblemsOwnSorts) {
  Problem problem = parse("enum E { A, B, C }; var e : E; e = C & next(next(e)) = B & X(e = A)");
  const BuiltSystem built = build_system(problem, problem.formula);
  const Witness witness =
      lift(*problem.store, built.signature, run_of_length(problem, built.system, 3).value());
  EXPECT_THAT(witness.variables.at(problem.symbols.at(0)), ElementsAre(2, 0, 1));
}

TEST(Minimality, KeepsAShortestRunAndDropsNeedlessOnes) {
  EXPECT_THAT(lengths("X a", true), ElementsAre(2));
  EXPECT_THAT(lengths("x = 0 & G(wnext(x) = x + 1) & F(x >= 2)", true), ElementsAre(3));
  for (const Case& row : read_cases("past")) {
    if (row.verdict != Verdict::Sat) continue;
    Problem problem = row.problem();
    const TransitionSystem system = with_minimality(*problem.store, system_of(problem));
    EXPECT_TRUE(run_of_length(problem, system, row.shortest)) << row.formula;
  }
}

}  // namespace
}  // namespace ltlrace::test
