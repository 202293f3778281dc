#include "engine/tests/solver_contract.h"

#include <gmock/gmock.h>

#include <random>

#include "engine/error.h"
#include "engine/logic/bits.h"
#include "engine/logic/simplify.h"
#include "engine/witness/structure.h"

namespace ltlrace {

Term pigeonhole(TermStore& store, std::size_t pigeons) {
  std::vector<std::vector<Term>> sits(pigeons);
  std::vector<Term> rules;
  for (std::size_t pigeon = 0; pigeon < pigeons; ++pigeon) {
    for (std::size_t hole = 0; hole + 1 < pigeons; ++hole) {
      sits[pigeon].push_back(store.fresh(Role::Constant, "sits", Sort::boolean()));
      for (std::size_t other = 0; other < pigeon; ++other) {
        rules.push_back(
            negation(store, conjunction(store, {sits[pigeon][hole], sits[other][hole]})));
      }
    }
    rules.push_back(disjunction(store, sits[pigeon]));
  }
  return conjunction(store, rules);
}

Solver& SmtSolver::given(const std::vector<Term>& formulas) {
  Solver& solver = start({features_of(formulas)});
  for (Term formula : formulas) solver.add(formula);
  return solver;
}

namespace {

TEST_P(AnySolver, PopForgetsOnlyItsOwnScope) {
  Solver& solver = start({});
  solver.add(make(Kind::Or, {p, q}));
  solver.push();
  solver.add(no(p));
  solver.push();
  solver.add(make(Kind::And, {r, make(Kind::Implies, {r, no(q)})}));
  EXPECT_EQ(solver.check(), Verdict::Unsat);
  solver.pop();
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.value(q), 1);
  EXPECT_EQ(solver.check({p}), Verdict::Unsat);
  solver.pop();
  EXPECT_EQ(solver.check({p, no(q), r}), Verdict::Sat);
}

TEST_P(AnySolver, AssumesAnyFormulaForOneCheck) {
  Solver& solver = start({});
  const Term neither = make(Kind::And, {no(p), no(q)});
  solver.add(make(Kind::Or, {p, q}));
  solver.push();
  EXPECT_EQ(solver.check({neither}), Verdict::Unsat);
  solver.pop();
  EXPECT_EQ(solver.check({neither}), Verdict::Unsat);
  EXPECT_EQ(solver.check({store.boolean(false)}), Verdict::Unsat);
  EXPECT_EQ(solver.check({store.boolean(true)}), Verdict::Sat);
  ASSERT_EQ(solver.check({no(no(r)), make(Kind::Or, {no(p), no(r)})}), Verdict::Sat);
  EXPECT_EQ(solver.value(make(Kind::And, {r, no(p), q})), 1);
  EXPECT_EQ(solver.check_briefly(), Verdict::Sat);
}

TEST_P(AnySolver, CoreHoldsTheAssumptionsThatClash) {
  Solver& solver = start({.cores = true});
  const Term other = constant(Sort::boolean());
  const Term both = make(Kind::And, {p, r});
  solver.add(make(Kind::Implies, {p, q}));
  ASSERT_EQ(solver.check({other, both, no(q)}), Verdict::Unsat);
  EXPECT_EQ(solver.core(), (std::vector{both, no(q)}));
}

TEST_P(AnySolver, ValuesOfWhatWasNeverAssertedFitOneModel) {
  Solver& solver = start({});
  solver.add(p);
  ASSERT_EQ(solver.check(), Verdict::Sat);
  const Number free = solver.number(q);
  EXPECT_EQ(solver.value(no(q)), 1 - free);
  EXPECT_EQ(solver.value(make(Kind::Iff, {p, q})), free);
}

TEST_P(AnySolver, EachStateOfAVariableIsAConstantOfItsOwn) {
  const Term v = store.fresh(Role::Variable, "v", Sort::boolean());
  const Term next = make(Kind::Next, {v});
  Solver& solver = start({});
  solver.add(make(Kind::And,
                  {v, no(next), no(store.stepped(v.symbol(), 0)), store.stepped(v.symbol(), 1)}));
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.value(v), 1);
  EXPECT_EQ(solver.value(next), 0);
}

TEST_P(AnySolver, GivesUpAtItsBudget) {
  Solver& solver = start({.budget = 2000});
  solver.add(pigeonhole(store, 12));
  ASSERT_EQ(solver.check(), Verdict::Unknown);
  EXPECT_NE(solver.reason_unknown(), "");
}

TEST_P(AnySolver, EffortRepeats) {
  const Term hard = pigeonhole(store, 5);
  const auto refute = [&] {
    Effort spent;
    {
      const std::unique_ptr<Solvers> solvers = GetParam().make(store, spent);
      const std::unique_ptr<Solver> solver = solvers->make({});
      solver->add(hard);
      EXPECT_EQ(solver->check(), Verdict::Unsat);
    }
    EXPECT_EQ(spent.solver_calls, 1);
    return spent.units;
  };
  const std::uint64_t first = refute();
  EXPECT_GT(first, 0);
  EXPECT_EQ(refute(), first);
}

TEST_P(AnySolver, CountsEachTermOnceAndItsTime) {
  for (int round = 0; round < 2; ++round) {
    Solver& solver = start({});
    solver.add(make(Kind::Or, {p, q}));
    ASSERT_EQ(solver.check({no(p)}), Verdict::Sat);
    solver.value(r);
  }
  finish();
  EXPECT_EQ(effort.terms.count(), 4);
  EXPECT_GT(effort.solver_time.count(), 0);
}

TEST_P(SmtSolver, NumbersAreExact) {
  const Number large = -Number::power(10, 30) - 1;
  Solver& solver = given({equal(x, integer(large)),
                          equal(make(Kind::Multiply, {real(3), y}), make(Kind::ToReal, {x}))});
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.value(x), large);
  EXPECT_EQ(solver.value(y), large / 3);
  EXPECT_EQ(solver.value(make(Kind::ToInt, {y})), (large / 3).floor());
}

TEST_P(SmtSolver, RemainderIsNeverNegative) {
  Solver& solver = given({equal(make(Kind::IntDivide, {x, integer(-3)}), integer(3)),
                          equal(make(Kind::Modulo, {x, integer(-3)}), integer(2))});
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.value(x), -7);
}

TEST_P(AlgebraicSolver, IrrationalValueIsNeverRounded) {
  Solver& solver = given({p, equal(make(Kind::Multiply, {y, y}), real(2))});
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.value(p), 1);
  EXPECT_THROW(solver.value(y), Unsupported);
}

TEST_P(SmtSolver, FunctionIsATableOfItsApplications) {
  const Symbol f = store.declare(Role::Function, "f", Sort::integer(), {Sort::integer()});
  Solver& solver = given({equal(x, integer(-1)), equal(apply(f, x), integer(5)),
                          equal(apply(f, apply(f, x)), integer(7))});
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.interpretation(f).table,
            (std::map<std::vector<Value>, Value>{{{-1}, 5}, {{5}, 7}}));
}

TEST_P(SmtSolver, ElementsAreNumberedWithinTheDomain) {
  const Sort sort = store.declare_sort("S");
  const Symbol f = store.declare(Role::Function, "f", sort, {sort});
  const Term a = constant(sort);
  const Term b = constant(sort);
  Solver& solver = given({no(equal(a, b)), equal(apply(f, a), b), equal(apply(f, b), a)});
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.value(b), 0);
  EXPECT_EQ(solver.value(a), 1);
  EXPECT_EQ(solver.interpretation(f).table,
            (std::map<std::vector<Value>, Value>{{{0}, 1}, {{1}, 0}}));
  const Number free = solver.number(constant(sort));
  EXPECT_LT(free, static_cast<std::int64_t>(solver.domain_size(sort)));
  EXPECT_EQ(solver.domain_size(store.declare_sort("Unused")), 1);
}

TEST_P(SmtSolver, QuantifiedFunctionIsDefinedOnTheWholeDomain) {
  const Sort sort = store.declare_sort("S");
  const Symbol f = store.declare(Role::Function, "f", Sort::integer(), {sort});
  const Term a = constant(sort);
  const Term z = store.fresh(Role::Bound, "z", sort);
  const Term elsewhere = make(Kind::Or, {equal(z, a), equal(apply(f, z), integer(4))});
  Solver& solver = given({equal(apply(f, a), integer(9)), make(Kind::Forall, {z, elsewhere}),
                          make(Kind::Exists, {z, no(equal(z, a))})});
  ASSERT_EQ(solver.check(), Verdict::Sat);
  ASSERT_EQ(solver.value(a), 0);
  const Interpretation meaning = solver.interpretation(f);
  EXPECT_EQ(meaning.table.at({0}), 9);
  const std::size_t size = solver.domain_size(sort);
  ASSERT_GE(size, 2);
  for (std::size_t element = 1; element < size; ++element) {
    TermMap argument;
    for (Term parameter : meaning.parameters) argument[parameter] = store.element(sort, element);
    EXPECT_EQ(substitute(store, meaning.otherwise, argument), integer(4));
  }
}

TEST_P(SmtSolver, DecidesQuantifiedArithmetic) {
  const Term z = store.fresh(Role::Bound, "z", Sort::integer());
  const Term above =
      make(Kind::Implies, {make(Kind::Less, {z, x}), make(Kind::Less, {z, integer(3)})});
  Solver& solver = given({make(Kind::Forall, {z, above})});
  EXPECT_EQ(solver.check({make(Kind::Less, {integer(3), x})}), Verdict::Unsat);
  ASSERT_EQ(solver.check({make(Kind::Less, {integer(2), x})}), Verdict::Sat);
  EXPECT_EQ(solver.value(x), 3);
}

TEST_P(SmtSolver, BitVectorOperatorsHaveTheEvaluatorsValues) {
  for (const std::uint32_t width : {1U, 5U, 66U}) {
    const Sort sort = store.bits(width);
    const Term a = constant(sort);
    const Term b = constant(sort);
    for (const auto& [first, last] : {std::pair{-11, 3}, {13, -4}, {-1, 0}}) {
      const Term left = store.numeral(wrapped(first, sort), sort);
      const Term right = store.numeral(wrapped(last, sort), sort);
      TermMap values{{a, left}, {b, right}, {x, integer(first)}};
      std::vector<Term> formulas{equal(a, left), equal(b, right), equal(x, integer(first))};
      for (const BitOperator& about : bit_operators()) {
        std::vector<Term> operands{about.name.starts_with("int") ? x : a, b};
        operands.resize(about.operands);
        const std::vector<Number> indices = about.indices == 2
                                                ? std::vector<Number>{width - 1, width / 2}
                                                : std::vector<Number>(about.indices, 2);
        const Term term = apply_bit_operator(store, about, indices, operands);
        formulas.push_back(equal(constant(term.sort()), term));
      }
      Solver& solver = given(formulas);
      ASSERT_EQ(solver.check(), Verdict::Sat);
      for (Term formula : formulas) {
        const Value expected =
            witness::literal_value(substitute(store, formula[1], values)).value();
        EXPECT_EQ(solver.value(formula[0]), expected) << info(formula[1].kind()).smtlib;
        EXPECT_EQ(solver.value(formula[1]), expected) << info(formula[1].kind()).smtlib;
      }
    }
  }
}

TEST_P(SmtSolver, ArrayIsADefaultWithExceptions) {
  const Sort sort = store.array(Sort::integer(), Sort::real());
  const Term a = constant(sort);
  const Term same = store.indexed(Kind::ConstArray, sort, real(2));
  const Term third = real(Number(-1) / 3);
  Solver& solver = given({equal(a, make(Kind::Store, {same, x, third})), equal(x, integer(-7))});
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.value(a), Value::array(2, {{-7, third.number()}}));
  EXPECT_EQ(solver.value(make(Kind::Select, {a, integer(1)})), 2);
  EXPECT_TRUE(solver.holds(equal(make(Kind::Store, {a, x, real(2)}), same)));
}

TEST_P(SmtSolver, ConstantArrayOfAnUnknownIsTakenOrUnsupported) {
  const Term same = store.indexed(Kind::ConstArray, store.array(x.sort(), x.sort()), x);
  const Term a = constant(same.sort());
  try {
    EXPECT_EQ(given({equal(a, same), no(equal(make(Kind::Select, {a, x}), x))}).check(),
              Verdict::Unsat);
  } catch (const Unsupported& reason) {
    EXPECT_THAT(reason.what(),
                testing::AllOf(testing::StartsWith("cvc"), testing::HasSubstr("constant array")));
  }
}

TEST_P(SmtSolver, FunctionTakesAnElementThatOnlyAnArrayHolds) {
  const Sort sort = store.declare_sort("S");
  const Symbol f = store.declare(Role::Function, "f", Sort::integer(), {sort});
  const Term cell = make(Kind::Select, {constant(store.array(Sort::integer(), sort)), x});
  Solver& solver = given({equal(apply(f, cell), integer(6))});
  ASSERT_EQ(solver.check(), Verdict::Sat);
  EXPECT_EQ(solver.interpretation(f).table.at({solver.value(cell)}), 6);
}

/// Random equations between reads and writes. Over few indices, writes make any two arrays equal.
std::vector<Term> array_literals(TermStore& store, Sort sort, std::minstd_rand& dice) {
  std::map<Sort, std::vector<Term>> terms;
  const auto any = [&](Sort wanted) {
    std::vector<Term>& known = terms[wanted];
    while (known.size() < 3) known.push_back(store.fresh(Role::Constant, "c", wanted));
    return known[dice() % known.size()];
  };
  std::vector<Term> literals;
  while (literals.size() < 6) {
    const Sort table = sort.element().is_array() && dice() % 2 == 0 ? sort.element() : sort;
    const Term term =
        dice() % 2 == 0
            ? store.make(Kind::Select, {any(table), any(table.index())})
            : store.make(Kind::Store, {any(table), any(table.index()), any(table.element())});
    literals.push_back(
        store.make(dice() % 2 == 0 ? Kind::Equal : Kind::Distinct, {term, any(term.sort())}));
    terms[term.sort()].push_back(term);
  }
  return literals;
}

TEST_P(SmtSolver, ModelOfRandomArraysPassesTheEvaluator) {
  const Sort declared = store.declare_sort("S");
  const std::vector<Sort> scalars{Sort::boolean(), store.bits(1), store.bits(40), Sort::integer(),
                                  declared};
  std::vector<Sort> elements = scalars;
  elements.insert(elements.end(), {store.array(Sort::boolean(), Sort::integer()),
                                   store.array(declared, Sort::boolean())});
  std::minstd_rand dice(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
  int models = 0;
  Solver& solver = start({{.integers = true, .sorts = true, .bits = true, .arrays = true}});
  for (std::size_t round = 0; round < 2 * scalars.size() * elements.size(); ++round) {
    const Sort sort =
        store.array(scalars[round % scalars.size()], elements[round % elements.size()]);
    Problem problem;
    problem.formula = conjunction(store, array_literals(store, sort, dice));
    solver.push();
    solver.add(problem.formula);
    if (solver.check() == Verdict::Sat) {
      ++models;
      Witness model;
      model.length = 1;
      for (Term term : subterms(problem.formula)) {
        if (term.is(Kind::Constant)) model.constants[term.symbol()] = solver.value(term);
      }
      EXPECT_TRUE(solver.holds(problem.formula)) << sort.name();
      model.domains[declared] = solver.domain_size(declared);
      EXPECT_TRUE(witness::Structure(problem, model).read(problem.formula, 0).holds())
          << sort.name();
    }
    solver.pop();
  }
  EXPECT_GT(models, 30);
}

}  // namespace
}  // namespace ltlrace
