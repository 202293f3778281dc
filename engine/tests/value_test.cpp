// Arrays as values, and the folding of terms over arrays and bit-vectors.
#include "engine/logic/value.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "engine/logic/simplify.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/witness/structure.h"

namespace ltlrace {
namespace {

TEST(Value, ArrayListsNoExceptionThatHoldsItsDefault) {
  const Value sevens = Value::array(7, {{1, 7}, {2, 5}});
  EXPECT_EQ(sevens.exceptions(), (Value::Entries{{2, 5}}));
  EXPECT_EQ(sevens.with(2, 7), Value::array(7));
  EXPECT_EQ(Value::array(0, {{3, 0}}), Value());
  EXPECT_EQ(Value::array(Value::array(0)), Value());
}

TEST(Value, EqualityAgreesWithTheOrder) {
  const Number large = Number::power(Number(101) / 100, 50);
  const std::vector<Value> values = {0, large, large + 1, Value::array(large),
                                     Value::array(large, {{1, 2}})};
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t j = 0; j < values.size(); ++j) {
      EXPECT_EQ(values[i] == values[j], i == j) << i << ", " << j;
      EXPECT_EQ((values[i] <=> values[j]) == 0, i == j) << i << ", " << j;
    }
  }
  EXPECT_EQ(Value(large + 1 - 1), Value(large));
  EXPECT_EQ(Value::array(large + 1 - 1), Value::array(large));
}

TEST(Value, WriteLeavesTheOldArrayAsItWas) {
  const Value before = Value::array(7, {{2, 5}});
  const Value after = before.with(2, 6).with(Number(1) / 2, 8);
  EXPECT_EQ(before.at(2), 5);
  EXPECT_EQ(after, Value::array(7, {{Number(1) / 2, 8}, {2, 6}}));
  EXPECT_EQ(after.at(0), 7);
  EXPECT_THROW(after.number(), std::logic_error);
}

TEST(Value, OrdersArraysByDefaultAndThenByExceptions) {
  const std::vector<Value> ascending{Value::array(-1),    Value(),
                                     Value().with(1, -1), Value().with(1, 1),
                                     Value().with(2, 1),  Value::array(1)};
  for (std::size_t i = 0; i < ascending.size(); ++i) {
    for (std::size_t j = 0; j < ascending.size(); ++j)
      EXPECT_EQ(ascending[i] <=> ascending[j], i <=> j) << i << " " << j;
  }
}

TEST(Value, DefaultOfAnArrayCountsOnlyIfSomeIndexIsLeft) {
  TermStore store;
  const Sort declared = store.declare_sort("S");
  const Value full = Value::array(0, {{0, 1}, {1, 1}});
  const auto same = [&](const Value& a, const Value& b, Sort sort, std::size_t elements = 1) {
    const Term array = store.fresh(Role::Constant, "a", sort);
    Witness sizes;
    sizes.domains[declared] = elements;
    return witness::compute(store.make(Kind::Equal, {array, array}), {{a, b}}, sizes).is_true();
  };
  const auto is_all_ones = [&](Sort index, std::size_t elements = 1) {
    return same(full, Value::array(1), store.array(index, Sort::integer()), elements);
  };
  EXPECT_TRUE(is_all_ones(Sort::boolean()));
  EXPECT_TRUE(is_all_ones(store.bits(1)));
  EXPECT_TRUE(is_all_ones(store.declare_enumeration("Two", {"a", "b"})));
  EXPECT_TRUE(is_all_ones(declared, 2));
  EXPECT_FALSE(is_all_ones(declared, 3));
  EXPECT_FALSE(is_all_ones(store.bits(2)));
  EXPECT_FALSE(is_all_ones(store.bits(64)));
  EXPECT_FALSE(is_all_ones(Sort::integer()));
  const Sort rows = store.array(Sort::integer(), store.array(Sort::boolean(), Sort::integer()));
  EXPECT_TRUE(same(Value::array(full), Value::array(Value::array(1), {{5, full}}), rows));
  EXPECT_FALSE(same(Value::array(full), Value::array(full, {{5, Value()}}), rows));
}

TEST(Folding, SimplifiesArraysAndBitVectorsOnlyWhereThatIsPlain) {
  for (const auto& [before, after] : std::vector<std::pair<std::string, std::string>>{
           {"a[i := 1][i] = x", "1 = x"},
           {"a[1 := 5, 2 := 6][1] = x", "5 = x"},
           {"a[1 := 5][2] = x", "a[2] = x"},
           {"a[1 := 5, i := 6][1] = x", "a[1 := 5, i := 6][1] = x"},
           {"a[i := 5, i := 6] = a", "a[i := 6] = a"},
           {"([1 := 5, else 3] : Array[Int, Int])[2] = x", "3 = x"},
           {"w + 0 = 200 + 100", "w = 44"},
           {"0 - w = w - 0", "0 - w = w"},
           {"extract(7, 0, w) = bvudiv((9 : Bits[8]), 0)", "w = 255"},
           {"w <= w & !bvslt(w, w)", "True"}}) {
    Problem problem = parse(
        fmt::format("var a : Array[Int, Int]; var w : Bits[8]; ({}) <-> ({})", before, after));
    TermMap memo;
    const Term folded = transform(problem.formula[0], memo, [&](Term term, auto children) {
      return refold(*problem.store, term, children);
    });
    EXPECT_EQ(print(folded), print(problem.formula[1])) << before;
  }
}

}  // namespace
}  // namespace ltlrace
