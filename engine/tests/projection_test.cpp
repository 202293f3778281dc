#include "engine/projection/projection.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/projection/cube.h"
#include "engine/projection/implicant.h"
#include "engine/smt/solver.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/tests/systems.h"

namespace ltlrace::test {
namespace {

/// A formula of one state, of whose variables x and y are kept.
class Elimination {
 public:
  Elimination(const std::string& sort, const std::string& text)
      : problem_(parse(
            fmt::format("var x : {0}; var y : {0}; var u : {0}; var v : {0}; {1}", sort, text))) {}

  /// The disjunction of the projections, until they cover the formula. Null if there is no end.
  Term disjuncts(bool to_cubes) {
    const auto solver = solvers_.make({features_of(formula_)});
    solver->add(formula_);
    std::vector<Term> cubes;
    while (solver->check() == Verdict::Sat) {
      if (cubes.size() == 300) return {};
      TermMap values;
      std::vector<Term> kept;
      for (Term leaf : subterms(formula_)) {
        if (!leaf.is(Kind::Variable)) continue;
        values.emplace(leaf, value_term(store_, solver->value(leaf), leaf.sort()));
        if (leaf.symbol().name() == "x" || leaf.symbol().name() == "y") kept.push_back(leaf);
      }
      const auto is_local = [&](Term leaf) { return std::ranges::count(kept, leaf) == 0; };
      const auto value = [&](Term leaf) { return values.at(leaf); };
      cubes.push_back(
          to_cubes ? conjunction(store_, project_to_cube(store_, {formula_}, is_local, value))
                   : project(store_, formula_, kept, values).value());
      EXPECT_TRUE(PartialEvaluator(store_, values)(cubes.back()).is(Kind::True));
      solver->add(negation(store_, cubes.back()));
    }
    return disjunction(store_, cubes);
  }

  /// Whether the result holds just where the formula can, on a grid of values for x and y.
  bool is_exact(Term result, const Number& spacing) {
    const auto solver = solvers_.make({features_of(formula_)});
    solver->add(formula_);
    for (std::int64_t point = 0; point < 49; ++point) {
      TermMap values;
      std::vector<Term> equations;
      for (Term leaf : subterms(formula_)) {
        if (!leaf.is(Kind::Variable) || leaf.symbol().name() < "x") continue;
        const Number value = spacing * ((leaf.symbol().name() == "x" ? point % 7 : point / 7) - 3);
        values.emplace(leaf, store_.numeral(value, leaf.sort()));
        equations.push_back(equality(store_, leaf, values.at(leaf)));
      }
      const Term expected = store_.boolean(solver->check(equations) == Verdict::Sat);
      if (PartialEvaluator(store_, values)(result) != expected) return false;
    }
    return true;
  }

 private:
  Problem problem_;
  TermStore& store_ = *problem_.store;
  Term formula_ = Pipeline(problem_, {}, true).system().requests[0].body;
  Effort effort_;
  Solvers solvers_{Backend::Z3, store_, effort_};
};

void expect_exact(const std::string& sort, const std::string& text) {
  Elimination elimination(sort, text);
  for (const bool to_cubes : {false, true}) {
    const Term result = elimination.disjuncts(to_cubes);
    ASSERT_TRUE(result) << text;
    EXPECT_TRUE(elimination.is_exact(result, sort == "Int" ? Number(1) : Number(1) / 2))
        << text << " gave " << print(result);
  }
}

TEST(Projection, KeepsTheDivisibilityOfAnInteger) {
  for (const char* text :
       {"x = 2 * u", "x = 3 * u + 1 & y = 2 * u", "2 * u > x & 3 * u < y",
        "u mod 2 = 1 & x <= u & u <= x + 1 & y < u", "u >= 0 & u <= 1 & u mod 2 = 1 & x < u",
        "u div 3 = x & u > y", "u != x & u != y & v = u + 1", "u != x & v = u & y <= v & v <= y",
        "x = (if u > 0 then u else y)"})
    expect_exact("Int", text);
}

TEST(Projection, KeepsTheStrictnessOfARealBound) {
  for (const char* text : {"x < u & u <= y", "x <= u & u <= y", "x <= u & y < u & u <= 1",
                           "x < u & u < v & v < y", "u != x & x <= u & u <= y"})
    expect_exact("Real", text);
}

TEST(Projection, SolvesALinearEquationIntoAProduct) {
  expect_exact("Int", "x = u + 1 & y = u * u");
}

TEST(Projection, EliminatesTheQuantifierOfRandomLinearFormulas) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c, cert-msc51-cpp): the test must repeat.
  const auto small = [&] { return static_cast<int>(random() % 5) - 2; };
  const auto atom = [&] {
    const std::array factors{small(), small(), small(), small(), small()};
    return fmt::format("({}) * x + ({}) * y + ({}) * u + ({}) * v {} ({})", factors[0], factors[1],
                       factors[2], factors[3], std::array{"<", "<=", "=", ">"}[random() % 4],
                       factors[4]);
  };
  for (int i = 0; i < 60; ++i) {
    const std::array atoms{atom(), atom(), atom(), atom()};
    expect_exact(i % 2 == 0 ? "Int" : "Real",
                 fmt::format("{} & {} & ({} | {})", atoms[0], atoms[1], atoms[2], atoms[3]));
  }
}

TEST(Implicant, TakesOneTrueOperandOfADisjunction) {
  TermStore store;
  const Term p = store.fresh(Role::Variable, "p", Sort::boolean());
  const Term q = store.fresh(Role::Variable, "q", Sort::boolean());
  const Term r = store.fresh(Role::Variable, "r", Sort::boolean());
  const Term formula = conjunction(store, {disjunction(store, {p, q}), negation(store, r)});
  const TermMap values{
      {p, store.boolean(false)}, {q, store.boolean(true)}, {r, store.boolean(false)}};
  EXPECT_THAT(implicant(store, {formula}, values),
              testing::UnorderedElementsAre(q, negation(store, r)));
}

}  // namespace
}  // namespace ltlrace::test
