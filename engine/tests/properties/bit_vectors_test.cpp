// The evaluator and the folding, against the solvers' own operators on bit-vectors.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "engine/logic/bits.h"
#include "engine/logic/simplify.h"
#include "engine/smt/smtlib.h"
#include "engine/tests/properties/for_all.h"
#include "engine/tests/properties/grammar.h"
#include "engine/tests/properties/runner.h"
#include "engine/witness/structure.h"
#include "support/s_expression.h"

namespace ltlrace::test {
namespace {

/// A ground term, and a text for it in which no abbreviation is written out in our way.
struct Written {
  Term term;
  std::string text;
};

/// What not both of Debian's solvers have, by the integers that the operands stand for. {0} and {1}
/// are unsigned, {2} and {3} signed, and {4} is half the number of patterns.
const std::map<std::string_view, std::string_view> by_integers = {
    {"bvnego", "(>= (- {2}) {4})"},
    {"bvuaddo", "(>= (+ {0} {1}) (* 2 {4}))"},
    {"bvsaddo", "(not (< (- (- {4}) 1) (+ {2} {3}) {4}))"},
    {"bvusubo", "(< {0} {1})"},
    {"bvssubo", "(not (< (- (- {4}) 1) (- {2} {3}) {4}))"},
    {"bvumulo", "(>= (* {0} {1}) (* 2 {4}))"},
    {"bvsmulo", "(not (< (- (- {4}) 1) (* {2} {3}) {4}))"},
    {"bvsdivo", "(and (= {3} (- 1)) (>= (- {2}) {4}))"},
    {"bv2int", "{0}"},
    {"ubv_to_int", "{0}"},
    {"sbv_to_int", "{2}"},
};

class BitVectors : public testing::Test {
 protected:
  static std::string text_of(Term value) { return smtlib_term(value, {}); }

  /// Mostly at an edge: of the range, of the signed range, or of the distances of a shift.
  Written numeral(std::uint32_t width) {
    const Sort sort = store.bits(width);
    Number random;
    for (std::uint32_t bits = 0; bits < width; bits += 16) random = random * 65'536 + below(65'536);
    const std::vector<Number> centres = {0,      0,     bit_patterns(sort) / 2, std::int64_t{width},
                                         random, random};
    const Term term = store.numeral(wrapped(pick(centres, dice) + below(3) - 1, sort), sort);
    return {term, text_of(term)};
  }

  Written applied(const BitOperator& about, const Written& first) {
    const std::uint32_t width = first.term.sort().width();
    std::vector<Written> operands{first};
    for (std::size_t count = about.operands + (about.chains ? dice.roll(2) : 0); count > 1; --count)
      operands.push_back(numeral(about.name == "concat" ? pick(widths, dice) : width));
    if (dice.roll(2) == 0) std::swap(operands.front(), operands.back());
    std::vector<Number> indices(about.indices, below(about.name == "repeat" ? 3 : 2 * width + 2));
    if (about.name == "repeat" || about.name.starts_with("int")) indices[0] += 1;
    if (about.name == "extract") {
      const std::int64_t high = below(width);
      indices = {high, below(static_cast<std::size_t>(high) + 1)};
    }
    if (about.name.starts_with("int")) {
      const Term offset = store.numeral(numeral(width + 2).term.number(), Sort::integer());
      operands = {{store.make(Kind::Subtract, {store.make(Kind::BvToInt, {first.term}), offset}),
                   fmt::format("(- (bv2nat {}) {})", first.text, text_of(offset))}};
    }
    std::vector<Term> terms;
    terms.reserve(operands.size());
    for (const Written& operand : operands) terms.push_back(operand.term);
    return {apply_bit_operator(store, about, indices, terms), text_of(about, indices, operands)};
  }

  static std::string text_of(const BitOperator& about, const std::vector<Number>& indices,
                             const std::vector<Written>& operands) {
    if (by_integers.contains(about.name)) {
      const Number half = bit_patterns(operands[0].term.sort()) / 2;
      const auto natural = [](const Written& bits) { return "(bv2nat " + bits.text + ")"; };
      const auto integer = [&](const Written& bits) {
        return fmt::format("(- {0} (ite (< {0} {1}) 0 (* 2 {1})))", natural(bits), half.str());
      };
      return fmt::format(fmt::runtime(by_integers.at(about.name)), natural(operands.front()),
                         natural(operands.back()), integer(operands.front()),
                         integer(operands.back()), half.str());
    }
    std::string head(about.name == "int_to_bv" ? "int2bv" : about.name);
    for (const Number& index : indices) head += " " + index.str();
    if (!indices.empty()) head = "(_ " + head + ")";
    std::string text = operands[0].text;
    if (operands.size() == 1) return fmt::format("({} {})", head, text);
    for (const Written& operand : std::span(operands).subspan(1))
      text = fmt::format("({} {} {})", head, text, operand.text);
    return text;
  }

  /// That the solvers' value is the evaluator's, which must also be the folded one.
  std::string claim(const Written& written) {
    Problem problem;
    problem.formula = written.term;
    const Witness none{
        .length = 1, .variables = {}, .constants = {}, .functions = {}, .domains = {}};
    const Value value = witness::Structure(problem, none).read(written.term, 0).value;
    const Term expected = value_term(store, value, written.term.sort());
    TermMap memo;
    const auto folded = [&](Term term, auto children) { return refold(store, term, children); };
    EXPECT_EQ(transform(written.term, memo, folded), expected) << written.text;
    return fmt::format("(= {} {})", written.text, text_of(expected));
  }

  std::int64_t below(std::size_t bound) { return static_cast<std::int64_t>(dice.roll(bound)); }

  const std::vector<std::uint32_t> widths = {1, 2, 3, 4, 8, 31, 32, 33, 62, 63, 64, 65, 128, 131};
  TermStore store;
  Dice dice{static_cast<std::uint64_t>(setting("LTLRACE_SEED", 1))};
};

void expect_all_true(const std::vector<std::string>& claims) {
  const std::string script =
      fmt::format("(set-option :produce-models true)(set-logic ALL)(check-sat)(get-value ({}))\n",
                  fmt::join(claims, "\n"));
  for (const char* program : {"z3", "cvc5 --lang=smt2"}) {
    const std::string output = output_of(program, script);
    SExpressionReader reader(output);
    ASSERT_TRUE(reader.next().value().is_symbol("sat")) << output.substr(0, 500);
    const SExpression values = reader.next().value();
    ASSERT_EQ(values.size(), claims.size()) << output.substr(0, 500);
    for (std::size_t i = 0; i < claims.size(); ++i)
      ASSERT_EQ(values[i][1].text, "true") << program << " on " << claims[i];
  }
}

TEST_F(BitVectors, EachOperatorHasTheSolversValueAtEachWidth) {
  std::vector<std::string> claims;
  for (const BitOperator& about : bit_operators()) {
    for (const std::uint32_t width : widths) {
      for (int i = 0; i < 1 + setting("LTLRACE_FORMULAS", 50) / 10; ++i)
        claims.push_back(claim(applied(about, numeral(width))));
    }
  }
  expect_all_true(claims);
}

TEST_F(BitVectors, DivisionByZeroHasTheSolversValue) {
  std::vector<std::string> claims;
  for (const char* name : {"bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"}) {
    const Term zero = store.numeral(0, store.bits(3));
    for (std::int64_t value = 0; value < 8; ++value) {
      const Term dividend = store.numeral(value, zero.sort());
      claims.push_back(
          claim({apply_bit_operator(store, *find_bit_operator(name), {}, {{dividend, zero}}),
                 fmt::format("({} {} #b000)", name, text_of(dividend))}));
    }
  }
  expect_all_true(claims);
}

TEST_F(BitVectors, RandomTermsHaveTheSolversValue) {
  std::vector<std::string> claims;
  while (std::ssize(claims) / 4 < setting("LTLRACE_FORMULAS", 100)) {
    Written term = numeral(pick(widths, dice));
    for (int depth = 0; depth < 5 && term.term.sort().is_bits(); ++depth)
      term = applied(bit_operators()[dice.roll(bit_operators().size())], term);
    claims.push_back(claim(term));
  }
  expect_all_true(claims);
}

}  // namespace
}  // namespace ltlrace::test
