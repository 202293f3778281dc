// Each pass alone. The tests of EveryPass pick up a new one from the table.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "engine/formats/format.h"
#include "engine/logic/simplify.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/tests/cases.h"
#include "engine/tests/systems.h"

namespace ltlrace::test {
namespace {

std::span<const Pass> only(std::string_view name) {
  return {&*std::ranges::find(passes(), name, &Pass::name), 1};
}

std::vector<std::string> pass_names() {
  std::vector<std::string> names;
  for (const Pass& pass : passes()) names.emplace_back(pass.name);
  return names;
}

class EveryPass : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Passes, EveryPass, testing::ValuesIn(pass_names()), [](const auto& info) {
  std::string name = info.param;
  std::ranges::replace(name, '-', '_');
  return name;
});

// A pass may rely on the earlier ones for its chance, so it runs alone, and after those.
TEST_P(EveryPass, KeepsTheRunsAndBringsTheirWitnessesBack) {
  const std::span<const Pass> alone = only(GetParam());
  const std::span<const Pass> before(passes().data(), alone.data());
  std::size_t changed = 0;
  for (const Case& row : read_cases("passes")) {
    for (const auto selected : {alone, passes().first(before.size() + 1)}) {
      Problem problem = row.problem();
      const Pipeline pipeline(problem, selected, false);
      std::size_t shortest = 0;
      for (std::size_t states = 1; states <= 5 && shortest == 0; ++states) {
        std::optional<Witness> run = run_of_length(problem, pipeline.system(), states);
        if (!run) continue;
        shortest = states;
        EXPECT_EQ(check(problem, pipeline.witness_back(*run)).status, CheckStatus::Accepted)
            << row.formula;
      }
      EXPECT_EQ(shortest > 0, row.verdict == Verdict::Sat) << row.formula;
      EXPECT_TRUE(!std::ranges::all_of(selected, &Pass::keeps_length) || shortest == row.shortest)
          << row.formula;
    }
    const auto size_after = [&](std::span<const Pass> selected) {
      Problem problem = row.problem();
      const Pipeline pipeline(problem, selected, false);
      return std::pair(subterms(transition_relation(*problem.store, pipeline.system())).size(),
                       pipeline.system().variables.size());
    };
    changed += size_after(before) != size_after(passes().first(before.size() + 1)) ? 1 : 0;
  }
  EXPECT_GT(changed, 0U) << "add a formula on which this pass acts to cases/passes.tsv";
}

TEST(MergeNext, TakesOneRequestForEachState) {
  const auto requests = [](std::span<const Pass> selected) {
    Problem problem = parse("X a & X X b & X X X c & X X X X d");
    return Pipeline(problem, selected, false).system().request_variables().size();
  };
  EXPECT_EQ(requests({}), 10U);
  EXPECT_EQ(requests(only("merge-next")), 4U);
}

TEST(Skolemize, ReplacesOnlyPositiveExistentialsOutsideUniversals) {
  const auto keeps_quantifier = [](const std::string& formula) {
    Problem problem = parse(formula);
    return Pipeline(problem, only("skolemize"), false).system().features.quantifiers;
  };
  EXPECT_FALSE(keeps_quantifier("G(exists y . (x = y + y & exists z . y = z + z))"));
  EXPECT_FALSE(keeps_quantifier("!F(forall y . x != y + y)"));
  EXPECT_TRUE(keeps_quantifier("!(exists y . x = y + y)"));
  EXPECT_TRUE(keeps_quantifier("forall z . exists y . y > z + x"));
}

TEST(HoistAlways, TakesOnlyTheOutermostAlways) {
  Problem problem = parse("G(a & b) & X G c & (d | G e)");
  const Pipeline pipeline(problem, only("hoist-always"), false);
  const TransitionSystem& system = pipeline.system();
  EXPECT_THAT(system.always, testing::UnorderedElementsAre(leaf_named(problem, system, "a"),
                                                           leaf_named(problem, system, "b")));
  EXPECT_EQ(system.request_variables().size(), 3U);
}

TEST(Freeze, TakesOnlyTheVariablesThatEveryStepKeeps) {
  Problem problem = parse("G(wnext(x) = x & (wnext(y) = y | a)) & X G(wnext(z) = z)");
  const Pipeline pipeline(problem, passes(), false);
  EXPECT_TRUE(leaf_named(problem, pipeline.system(), "x").is(Kind::Constant));
  EXPECT_TRUE(leaf_named(problem, pipeline.system(), "y").is(Kind::Variable));
  EXPECT_TRUE(leaf_named(problem, pipeline.system(), "z").is(Kind::Variable));
}

/// Each constraint as text, with its operands in order and its requests numbered.
std::multiset<std::string> constraints_of(Problem problem) {
  const Pipeline pipeline(problem, passes(), true);
  const TransitionSystem& system = pipeline.system();
  std::vector<Term> roots = system.always;
  roots.push_back(system.initial);
  std::map<Term, std::string> texts;
  for (const Request& request : system.requests) {
    texts.emplace(request.variable, "request" + std::to_string(texts.size()));
    roots.push_back(request.body);
  }
  for (Term term : subterms(roots)) {
    const bool junction = term.is(Kind::And) || term.is(Kind::Or);
    std::vector<std::string> parts;
    for (Term child : junction ? operands(term, term.kind())
                               : std::vector(term.children().begin(), term.children().end()))
      parts.push_back(texts.at(child));
    if (junction) std::ranges::sort(parts);
    texts.emplace(term, parts.empty()
                            ? print(term)
                            : fmt::format("{}({})", info(term.kind()).text, fmt::join(parts, ",")));
  }
  std::multiset<std::string> found;
  for (Term root : roots) found.insert(texts.at(root));
  return found;
}

TEST(Passes, BringEverySpellingOfACounterToOneSystem) {
  const auto plain = constraints_of(parse("int1 = 0 & G(wnext(int1) = int1 + 1) & F(int1 = 42)"));
  for (const char* step : {"X True -> next(int1) = int1 + 1", "Y True -> int1 = prev(int1) + 1",
                           "int1 - wprev(int1) = 1", "wX False | 1 + int1 = next(int1)"}) {
    EXPECT_EQ(constraints_of(parse(fmt::format("F(42 = int1) & G({}) & int1 = 0", step))), plain)
        << step;
  }
  const std::string clauses = R"((set-logic HORN) (declare-fun at (Int) Bool)
      (assert (forall ((a Int)) (=> (= a 0) (at a))))
      (assert (forall ((a Int) (b Int)) (=> (and (at a) (= b (+ 1 a))) (at b))))
      (assert (forall ((a Int)) (=> (and (at a) (= a 42)) false))))";
  ReadOptions options;
  options.from = "horn";
  EXPECT_EQ(constraints_of(read_input(clauses, options).problem), plain);
  EXPECT_NE(constraints_of(parse("int1 = 0 & G(wnext(int1) = int1 + 2) & F(int1 = 42)")), plain);
}

/// Remembers the system as it was built, so that an invariant can be tried on it.
TransitionSystem as_built;
BackTranslation remember(TermStore& /*store*/, TransitionSystem& system) {
  as_built = system;
  return {};
}

TEST(Pipeline, BringsAnInvariantBackThroughEveryPass) {
  Problem problem =
      parse("x = c & G(wnext(c) = c & exists d . (d > 0 & wnext(x) = x + d)) & F(x < c)");
  std::vector<Pass> selected{
      {.theories = first_order_arithmetic, .keeps_length = true, .on_system = remember}};
  selected.insert(selected.end(), passes().begin(), passes().end());
  const Pipeline pipeline(problem, selected, false, true);
  const TransitionSystem& system = pipeline.system();
  TermStore& store = *problem.store;

  // After the start, x >= c, and the goal is still open.
  const Term goal_open = system.request_variables().at(0);
  const Term above = store.make(
      Kind::LessEqual, {leaf_named(problem, system, "c"), leaf_named(problem, system, "x")});
  const Term invariant =
      disjunction(store, {system.start(), conjunction(store, {goal_open, above})});
  EXPECT_TRUE(proves_no_run(problem, system, invariant));
  EXPECT_FALSE(proves_no_run(problem, as_built, invariant));
  EXPECT_TRUE(proves_no_run(problem, as_built, pipeline.invariant_back(invariant)));
}

TEST(Pipeline, LeavesOutAPassThatChangesLengthsWhereTheyMatter) {
  Pass unsure = only("hoist-always")[0];
  unsure.keeps_length = false;
  Problem problem = parse("G a");
  EXPECT_EQ(Pipeline(problem, {&unsure, 1}, false).system().always.size(), 1U);
  EXPECT_EQ(Pipeline(problem, {&unsure, 1}, true).system().always.size(), 0U);
}

}  // namespace
}  // namespace ltlrace::test
