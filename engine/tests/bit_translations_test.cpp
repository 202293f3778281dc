// The translations of bit-vectors to integers, back, and to clauses, against their plain values.
#include <gtest/gtest.h>

#include <random>

#include "engine/bits/bit_vector_formula.h"
#include "engine/certificate/compared_integers.h"
#include "engine/error.h"
#include "engine/logic/bits.h"
#include "engine/logic/simplify.h"
#include "engine/smt/solver.h"
#include "engine/syntax/print.h"

namespace ltlrace::test {
namespace {

/// Random atoms over two variables of one width.
class RandomBitAtoms {
 public:
  RandomBitAtoms(TermStore& store, std::uint32_t width)
      : store_(store),
        sort_(store.bits(width)),
        variables_{store.fresh(Role::Variable, "a", sort_),
                   store.fresh(Role::Variable, "b", sort_)},
        random_(width) {}

  const std::array<Term, 2>& variables() const { return variables_; }

  Term next_atom() {
    std::vector<Term> terms{variables_[0], variables_[1], numeral()};
    for (std::size_t steps = 1 + below(3); steps > 0; --steps) terms.push_back(operation(terms));
    return compare(terms.back(), terms[below(terms.size())]);
  }

  /// Mostly near 0 or near the greatest signed value, where wrap-arounds happen.
  Term numeral() {
    const Number patterns = bit_patterns(sort_);
    const auto choice = static_cast<std::int64_t>(below(15));
    const Number any = static_cast<std::int64_t>(random_() >> 1);
    const Number value = choice >= 10 ? any : choice % 5 - 2 + (choice < 5 ? 0 : patterns / 2);
    return store_.numeral(wrapped(value, sort_), sort_);
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }

  Term compare(Term a, Term b) {
    constexpr std::array kinds{Kind::Equal, Kind::Equal, Kind::BvUlt,
                               Kind::BvUle, Kind::BvSlt, Kind::BvSle};
    return store_.make(kinds.at(below(kinds.size())), {a, b});
  }

  Term operation(const std::vector<Term>& terms) {
    constexpr std::array binary{Kind::BvAnd,  Kind::BvOr,   Kind::BvXor,  Kind::BvAdd,
                                Kind::BvSub,  Kind::BvMul,  Kind::BvUdiv, Kind::BvUrem,
                                Kind::BvSdiv, Kind::BvSrem, Kind::BvSmod, Kind::BvShl,
                                Kind::BvLshr, Kind::BvAshr};
    const Term a = terms[terms.size() - 1 - below(3)];
    const Term b = below(2) == 0 ? numeral() : terms[below(terms.size())];
    const std::uint32_t width = sort_.width();
    const auto cut = static_cast<std::uint32_t>(1 + below(width));
    const auto lowest = static_cast<std::uint32_t>(below(width - cut + 1));
    const Term field = store_.indexed(Kind::Extract, store_.bits(cut), a, lowest);
    switch (below(10)) {
      case 0: return store_.make(below(2) == 0 ? Kind::BvNot : Kind::BvNeg, {a});
      case 1: return store_.make(Kind::Ite, {compare(b, terms[0]), a, b});
      case 2:
        return store_.indexed(below(2) == 0 ? Kind::ZeroExtend : Kind::SignExtend, sort_, field);
      case 3: return store_.indexed(Kind::Extract, sort_, store_.make(Kind::Concat, {b, field}));
      default: return store_.make(binary.at(below(binary.size())), {a, b});
    }
  }

  TermStore& store_;
  Sort sort_;
  std::array<Term, 2> variables_;
  std::mt19937_64 random_;
};

/// Folds every operator, also one that has no variable.
Term folded_at(TermStore& store, Term term, TermMap values) {
  return transform(term, values, [&](Term inner, std::span<const Term> children) {
    return refold(store, inner, children);
  });
}

class BitWidth : public testing::TestWithParam<std::uint32_t> {
 protected:
  TermMap random_point() {
    const Term first = atoms_.numeral();
    return {{atoms_.variables()[0], first}, {atoms_.variables()[1], atoms_.numeral()}};
  }

  TermStore store_;
  RandomBitAtoms atoms_{store_, GetParam()};
};
INSTANTIATE_TEST_SUITE_P(Bits, BitWidth, testing::Values(1, 2, 3, 8, 32));

TEST_P(BitWidth, IntegersAndTheWayBackKeepTheTruthOfAnAtom) {
  std::size_t translated = 0;
  for (int round = 0; round < 400; ++round) {
    const Term atom = atoms_.next_atom();
    const Term hint = store_.make(Kind::Equal, {atoms_.variables()[1], atoms_.numeral()});
    const NonlinearBits reading = round % 2 == 0 ? NonlinearBits::Exact : NonlinearBits::Free;
    IntegerTranslator translate(store_, std::array{atom, hint}, reading);
    Term integers;
    try {
      integers = translate(atom);
    } catch (const Unsupported&) {
      EXPECT_EQ(reading, NonlinearBits::Exact) << print(atom);
      continue;
    }
    ++translated;
    const Term back = over_bit_vectors(store_, translate.leaves(), integers);
    ASSERT_FALSE(features_of(integers).bits) << print(atom);
    ASSERT_FALSE(features_of(back).integers) << print(atom);
    for (int sample = 0; sample < 12; ++sample) {
      const TermMap point = random_point();
      TermMap numbers;
      for (const auto& [integer, leaf] : translate.leaves()) {
        const Number bits = folded_at(store_, leaf.bits, point).number();
        numbers[integer] = store_.numeral(
            leaf.is_signed ? signed_value(bits, leaf.bits.sort()) : bits, Sort::integer());
      }
      const Term truth = folded_at(store_, atom, point);
      ASSERT_EQ(folded_at(store_, integers, numbers), truth) << print(atom);
      ASSERT_EQ(folded_at(store_, back, point), truth) << print(atom);
    }
  }
  EXPECT_GE(translated, 300U);
}

TEST_P(BitWidth, ClausesAllowOnlyTheTruthOfAnAtom) {
  Effort effort;
  Solvers solvers(Backend::Cadical, store_, effort);
  for (int round = 0; round < 100; ++round) {
    const Term atom = atoms_.next_atom();
    const auto solver = solvers.make({.features = features_of(atom)});
    for (int sample = 0; sample < 12; ++sample) {
      const TermMap point = random_point();
      const auto [a, b] = atoms_.variables();
      const Term there =
          conjunction(store_, {equality(store_, a, point.at(a)), equality(store_, b, point.at(b))});
      const bool holds = folded_at(store_, atom, point).is(Kind::True);
      const Term literal = holds ? atom : negation(store_, atom);
      ASSERT_EQ(solver->check({there, negation(store_, literal)}), Verdict::Unsat) << print(atom);
      ASSERT_EQ(solver->check({there, literal}), Verdict::Sat) << print(atom);
      ASSERT_EQ(solver->number(a), point.at(a).number());
      ASSERT_EQ(solver->holds(atom), holds) << print(atom);
    }
  }
}

TEST(ComparedIntegers, HaveRoomBeyondEveryNumeralButNoneBetween) {
  TermStore store;
  Effort effort;
  Solvers solvers(Backend::Cadical, store, effort);
  const auto number = [&](std::int64_t value) { return store.numeral(value, Sort::integer()); };
  const auto ascend = [&](Term first, std::size_t between, Term last) {
    std::vector<Term> chain;
    for (std::size_t i = 0; i <= between; ++i) {
      const Term next = i == between ? last : store.fresh(Role::Constant, "n", Sort::integer());
      chain.push_back(store.make(Kind::Greater, {next, std::exchange(first, next)}));
    }
    const auto solver = solvers.make({{.bits = true}});
    solver->add(conjunction(store, certificate::over_bits_alone(store, chain).value()));
    return solver->check();
  };
  const Term any = store.fresh(Role::Constant, "n", Sort::integer());
  EXPECT_EQ(ascend(number(7), 8, any), Verdict::Sat);
  EXPECT_EQ(ascend(any, 8, number(-7)), Verdict::Sat);
  EXPECT_EQ(ascend(number(-2), 3, number(2)), Verdict::Sat);
  EXPECT_EQ(ascend(number(-2), 4, number(2)), Verdict::Unsat);
  const Term sum = store.make(Kind::Add, {any, number(1)});
  EXPECT_FALSE(certificate::over_bits_alone(store, {store.make(Kind::Less, {sum, any})}));
}

}  // namespace
}  // namespace ltlrace::test
