// Arrays and bit-vectors in our own syntax.
#include <gtest/gtest.h>

#include <random>

#include "engine/logic/bits.h"
#include "engine/logic/features.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/tests/texts.h"

namespace ltlrace::test {
namespace {

const std::string theory_names =
    "sort Item; var w, v : Bits[8]; var n : Int; var a : Array[Int, Int]; "
    "var stock : Array[Item, Real]; ";

Pairs with_theory_names(Pairs pairs) {
  for (auto& pair : pairs) pair.first = theory_names + pair.first;
  return pairs;
}

std::string sort_of_name(const std::string& text, const std::string& name) {
  const Problem problem = parse(text);
  return std::ranges::find(problem.symbols, name, &Symbol::name)->sort().name();
}

TEST(TheorySyntax, OperatorsAreReadAsTheirTerms) {
  expect_readings(with_theory_names(
      {{"-a[n] * 2 = a[a[0] + 1]", "-a[n] * 2 = a[a[0] + 1]"},
       {"a[1 := 2, 3 := 4] = [5 := 6, else 7]", "a[1 := 2][3 := 4] = [else 7][5 := 6]"},
       {"select(store(a, 1, 2), n) = 0", "a[1 := 2][n] = 0"},
       {"(if p then a else [else if (q) then 1 else 2])[0] = 1",
        "(if p then a else [else if q then 1 else 2])[0] = 1"},
       {"const i : Item; stock[i := n][i] > 1", "stock[i := to_real(n)][i] > 1.0"},
       {"w > v & w >= 0xFF", "v < w & 255 <= w"},
       {"bvadd(w, v, 0b11) = bvneg(w) & w = -1", "w + v + 3 = -w & w = 255"},
       {"bvsgt(w, 3) & bvnand(w, v) = 0", "bvslt(3, w) & bvnot(bvand(w, v)) = 0"},
       {"extract(3, 0, w) = concat(0b0, int2bv(3, n))",
        "extract(3, 0, w) = concat((0 : Bits[1]), int2bv(3, n))"}}));
}

TEST(TheorySyntax, AShiftMovesPastABoundIndex) {
  expect_readings(
      with_theory_names({{"forall k . next(a[k]) = 0", "forall k : Int . (next(a)[k] = 0)"},
                         {"forall k . wnext(prev(a[k + 1] + n)) = 0",
                          "forall k : Int . (wnext(prev(a))[k + 1] + wnext(prev(n)) = 0)"},
                         {"define keeps(t) := wnext(t) = t; forall k : Item . keeps(stock[k])",
                          "forall k : Item . (wnext(stock)[k] = stock[k])"},
                         {"next(a[n]) = 0", "next(a[n]) = 0"}}));
  expect_errors(with_theory_names(
      {{"forall k . next(a[0] + k) = 0", "has no next or previous value"},
       {"forall k . next(a[if p then k else 0]) = 0", "has no next or previous value"}}));
  EXPECT_ANY_THROW(parse("forall k . next(a[f(k)]) = 0", {.flexible = true}));
}

TEST(TheorySyntax, SortsAreInferredFromAnyUse) {
  EXPECT_EQ(sort_of_name(theory_names + "u + 1 = t & t < w", "u"), "Bits[8]");
  EXPECT_EQ(sort_of_name(theory_names + "u = concat(t, t) & t = w", "u"), "Bits[16]");
  EXPECT_EQ(sort_of_name(theory_names + "f(3) = w & f(v) = 1", "f"), "Bits[8]");
  EXPECT_EQ(sort_of_name(theory_names + "wnext(b) = stock", "b"), "Array[Item, Real]");
  EXPECT_EQ(sort_of_name(theory_names + "b[w][1]", "b"), "Array[Bits[8], Array[Int, Bool]]");
  EXPECT_EQ(sort_of_name("b[1] = c[2] & b = d & d[0] > 0.5", "c"), "Array[Real, Real]");
}

TEST(TheorySyntax, ADefinedNumeralTakesASortAtEachUse) {
  expect_readings(
      {{"define N := 2 * 3; define top := 1; var w : Bits[4]; var v : Bits[8]; "
        "w = N & v = N & x = N & extract(top, 0, v) = top",
        "w = 2 * 3 & v = 2 * 3 & x = 2 * 3 & extract(1, 0, v) = 1"}});
  expect_errors(
      {{"define N := 16; var w : Bits[4]; x = N & w = N", "spec:1:46: error: 16 does not fit"}});
}

TEST(TheorySyntax, APropertyHasTheTheoriesOfItsModel) {
  std::shared_ptr<const Defines> defines;
  const std::string text = theory_names + "define low(t) := bvand(t, 15); p";
  Problem model = parse(text, {}, &defines);
  const PropertyScope scope = {NewNames::Refused, defines.get()};
  EXPECT_EQ(print(parse_property("low(w) < bvor(v, 1) & a[0] = 1", "property", model, scope)),
            "bvand(w, 15) < bvor(v, 1) & a[0] = 1");
}

TEST(TheorySyntax, TheNewWordsStayUsableAsNames) {
  for (const char* text :
       {"bvand(x, 1) = concat(x, y) & select(x, 1) & repeat(x)", "Bits & Array > const & extract",
        "sort Array, Bits; var a : Array; var b : Bits; forall c : Bits . (b = c)",
        "forall Bits . f(Bits) > 0", "F[0,3] store & X[2] select"}) {
    const Features features = features_of(parse(text).formula);
    EXPECT_FALSE(features.bits || features.arrays) << text;
  }
  expect_readings(with_theory_names({{"fun bvand(Int) : Int; bvand(1) = 2 & Bits.bvand(w, v) = 0",
                                      "bvand(1) = 2 & Bits.bvand(w, v) = 0"},
                                     {"define concat(t) := t + 1; concat(w) = v", "w + 1 = v"},
                                     {"{bvor}(n) & {select}(n, n)", "bvor(n) & select(n, n)"},
                                     {"Bits[8] = Array[n]", "Bits[8] = Array[n]"}}));
}

TEST(TheorySyntax, ErrorsSayWhatToWrite) {
  expect_errors(with_theory_names({{"w = 256", "256 does not fit in 8 bits"},
                                   {"w = -256", "256 does not fit"},
                                   {"w = n", "convert it with int2bv(8, ...)"},
                                   {"w = 1.5", "must be a value of sort Bits[8]"},
                                   {"a[w] = 0", "convert it with bv2nat"},
                                   {"w + extract(3, 0, v) = 0", "zero_extend"},
                                   {"w div v = 0", "bvudiv"},
                                   {"w[0]", "extract(high, low"},
                                   {"extract(8, 0, w) = 0", "from 7 down to 0"},
                                   {"extract(n, 0, w) = 0", "expected a whole numeral"},
                                   {"bvand(w) = 0", "takes at least 2 operands"},
                                   {"concat(w, 1) = 0", "as in (5 : Bits[8])"},
                                   {"p = bvslt(w, v)", "expected a term"},
                                   {"Bits.bvnad(w, v) = 0", "did you mean"},
                                   {"w = 0b12", "is no numeral"},
                                   {"a < a", "is used both as a number"},
                                   {"a[1.5] = 0", "must be an Int"},
                                   {"a[1, 2] = 0", "write a[i][j]"},
                                   {"a[1 = 0", "this '[' is still open"},
                                   {"a[(1] = 0", "this '(' is still open"},
                                   {"a = [1 := 2]", "a default"},
                                   {"a = a[1 := 2, 3]", "expected ':='"},
                                   {"stock[i] > 0", "'i' is not declared"},
                                   {"b[0] = b", "would hold itself"},
                                   {"f(a) = 0", "no function or predicate can take"},
                                   {"f(1)[0] = 0", "gives an array"},
                                   {"exists b : Array[Int, Int] . (b = a)", "cannot bind an array"},
                                   {"(n : Int) = 0", "only a bit-vector or an array"}}));
  expect_errors(
      {{"var w : Bits[0]; p", "from 1 to 65536 bits"},
       {"var w : Bits; p", "as in Bits[8]"},
       {"var a : Array[Array[Int, Int], Int]; p", "cannot be arrays"},
       {"fun f(Array[Int, Int]) : Int; p", "cannot take an array"},
       {"fun f(Int) : Array[Int, Int]; p", "cannot give an array"},
       {"var a : " + repeat("Array[Int, ", 9) + "Int" + repeat("]", 9) + "; p", "at most 8 deep"},
       {"[p & q] U r", "write round brackets"}});
}

TEST(TheorySyntax, DepthNeedsNoCallStack) {
  constexpr std::size_t depth = 30'000;
  for (const std::string& text : {repeat("a[", depth) + "0" + repeat("]", depth) + " = 0",
                                  "a" + repeat("[0 := 1]", depth) + " = a"}) {
    EXPECT_TRUE(reading(text) == text) << text.substr(0, 20);
  }
}

/// Adds terms, each over earlier ones, as a reader of another format might build them.
class RandomTheoryTerms {
 public:
  RandomTheoryTerms(Problem& problem, unsigned seed) : store_(*problem.store), random_(seed) {
    for (const Symbol symbol : problem.symbols) terms_.push_back(store_.leaf(symbol));
    for (const Sort sort : {store_.bits(1), store_.bits(2), store_.bits(4), Sort::integer()})
      terms_.insert(terms_.end(), {store_.numeral(0, sort), store_.numeral(1, sort)});
  }

  /// An atom.
  Term next() {
    while (true) {
      try {
        const Term term = attempt();
        if (term.sort().is_bool()) return term;
        if (print(term).size() < 120) terms_.push_back(term);
        return store_.make(Kind::Equal, {term, like(term.sort())});
      } catch (const OperandError&) {
        continue;
      }
    }
  }

 private:
  template <class Items>
  auto pick(const Items& items) {
    return items[random_() % items.size()];
  }

  Term like(Sort sort) {
    std::vector<Term> fitting = terms_;
    std::erase_if(fitting, [&](Term term) { return term.sort() != sort; });
    return pick(fitting);
  }

  Term attempt() {
    const Term first = pick(terms_);
    const Sort sort = first.sort();
    const auto choice = random_() % 8;
    if (choice == 0) return store_.make(Kind::Ite, {like(Sort::boolean()), first, like(sort)});
    if (choice == 1 && !sort.is_bool()) return store_.make(Kind::Next, {first});
    if (sort.is_array()) {
      if (choice < 4) return store_.make(Kind::Select, {first, like(sort.index())});
      if (choice < 6) return store_.indexed(Kind::ConstArray, sort, like(sort.element()));
      return store_.make(Kind::Store, {first, like(sort.index()), like(sort.element())});
    }
    const BitOperator about = pick(bit_operators());
    std::vector<Number> indices;
    while (indices.size() < about.indices)
      indices.emplace_back(static_cast<std::int64_t>(random_() % 3));
    std::vector<Term> operands = {first};
    if (about.operands == 2) operands.push_back(like(sort));
    const Term term = apply_bit_operator(store_, about, indices, operands);
    if (!term.sort().is_bool()) terms_.push_back(store_.numeral(1, term.sort()));
    return term;
  }

  TermStore& store_;
  std::mt19937 random_;
  std::vector<Term> terms_;
};

TEST(TheorySyntax, EveryPrintedTermIsReadBackTheSame) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    Problem problem = parse(
        "var p : Bool; var concat : Bits[2]; var w : Bits[4]; var row : Array[Bits[2], Bits[4]]; "
        "var grid : Array[Int, Array[Bits[2], Bits[4]]]; var seen : Array[Bits[1], Bool]; p");
    RandomTheoryTerms terms(problem, seed);
    for (int i = 0; i < 60; ++i) {
      const Term formula = problem.store->make(Kind::Until, {problem.formula, terms.next()});
      // An operator's name is qualified only where the term shows that it is taken.
      const Term both = problem.store->make(
          Kind::And, {formula, parse_property("concat = 0", "name", problem, {})});
      const std::string text = print(both);
      ASSERT_TRUE(parse_property(text, "printed", problem, {}) == both) << text;
    }
  }
}

TEST(TheorySyntax, APrintedProblemNeedsNoBitVectorAmongItsSymbols) {
  const std::string text =
      print(parse("sort {a b}; var s : Array[{a b}, Int]; Bits.bv2nat(int2bv(3, x)) = 7"));
  EXPECT_EQ(text,
            "sort {a b};\nvar s : Array[{a b}, Int];\nvar x : Int;\nBits.bv2nat(Bits.int2bv(3, x)) "
            "= 7\n");
  EXPECT_EQ(print(parse(text)), text);
}

}  // namespace
}  // namespace ltlrace::test
