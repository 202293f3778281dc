#include "engine/formats/process/expression.h"

#include <array>
#include <cctype>

#include "engine/formats/process/decimal.h"
#include "engine/logic/simplify.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::process {
namespace {

struct Infix {
  std::string_view text;
  Kind kind;
  int precedence;
};

// Negation binds less tightly than in Java, as it does in .pnmlx files and in Python. Wherever
// Java accepts `!a == b`, the two readings agree.
constexpr int negation_precedence = 3;
constexpr int sign_precedence = 8;

/// A spelling comes before its own prefixes.
constexpr auto infixes = std::to_array<Infix>({
    {"||", Kind::Or, 1},           {"or", Kind::Or, 1},          {"&&", Kind::And, 2},
    {"and", Kind::And, 2},         {"==", Kind::Equal, 4},       {"=", Kind::Equal, 4},
    {"is", Kind::Equal, 4},        {"!=", Kind::Distinct, 4},    {"≠", Kind::Distinct, 4},
    {"<=", Kind::LessEqual, 5},    {"≤", Kind::LessEqual, 5},    {"<", Kind::Less, 5},
    {">=", Kind::GreaterEqual, 5}, {"≥", Kind::GreaterEqual, 5}, {">", Kind::Greater, 5},
    {"+", Kind::Add, 6},           {"-", Kind::Subtract, 6},     {"−", Kind::Subtract, 6},
    {"*", Kind::Multiply, 7},      {"/", Kind::Divide, 7},
});

/// Products of numerals are folded, which would take quadratic time if they could grow freely.
constexpr std::size_t most_numeral_words = 256;

std::size_t blank_size(std::string_view text) {
  if (text.starts_with("\u00A0")) return 2;
  return !text.empty() && std::isspace(static_cast<unsigned char>(text[0])) != 0 ? 1 : 0;
}

}  // namespace

bool starts_in_word(std::string_view text) {
  if (text.empty()) return false;
  const char32_t code = first_character(text).code;
  if (code < 0x80) return code == '_' || std::isalnum(static_cast<int>(code)) != 0;
  const bool punctuation_or_sign = code < 0xC0 || (code >= 0x2000 && code < 0x2C00);
  return !punctuation_or_sign;
}

bool starts_with_keyword(std::string_view text, std::string_view keyword) {
  return lower_case(text.substr(0, keyword.size())) == keyword &&
         !starts_in_word(text.substr(keyword.size()));
}

std::size_t ExpressionReader::position() {
  while (const std::size_t size = blank_size(text_.substr(at_))) at_ += size;
  return at_;
}

bool ExpressionReader::accept(std::string_view token) {
  if (!(starts_in_word(token) ? starts_with_keyword(rest(), token) : rest().starts_with(token))) {
    return false;
  }
  skip(token.size());
  return true;
}

std::string_view ExpressionReader::next_word() {
  const std::string_view text = rest();
  std::size_t size = 0;
  while (starts_in_word(text.substr(size))) size += first_character(text.substr(size)).size;
  return text.substr(0, size > 0 || text.empty() ? size : first_character(text).size);
}

std::optional<std::string> ExpressionReader::read_quoted() {
  const std::string_view text = rest();
  if (!text.starts_with('"') && !text.starts_with('\'')) return {};
  std::string content;
  for (std::size_t i = 1; i < text.size(); content += text[i++]) {
    if (text[i] == text[0]) {
      skip(i + 1);
      return content;
    }
    if (text[i] != '\\') continue;
    if (text.substr(++i, 1).find_first_of("\\\"'") != 0) {
      fail(at_ + i - 1, R"(the escapes of a string are \\, \" and \')");
    }
  }
  fail(at_, "this string has no closing quotation mark");
  return {};
}

Term ExpressionReader::read() {
  if (rest().empty()) return store_.boolean(true);
  const std::size_t start = position();
  for (;;) {
    read_prefixes_and_operand();
    for (std::size_t at = position(); accept(")"); at = position()) {
      reduce(1);
      if (pending_.empty()) fail(at, "this ')' closes nothing");
      pending_.pop_back();
    }
    if (rest().empty()) break;
    const Pending infix = read_infix();
    reduce(infix.precedence);
    pending_.push_back(infix);
  }
  reduce(1);
  if (!pending_.empty()) fail(pending_.back().at, "this '(' is never closed");
  if (!operands_.back().term.sort().is_bool()) {
    fail(start, "this is " + describe(operands_.back()) + ", where a condition is needed");
  }
  return operands_.back().term;
}

void ExpressionReader::read_prefixes_and_operand() {
  for (;;) {
    const std::size_t at = position();
    if (pending_.size() > max_expression_depth) {
      fail(at, "brackets and operators are nested deeper than the limit of 10,000");
    }
    if (accept("(")) {
      pending_.push_back({Kind::True, 0, at});
    } else if (accept("!") || accept("not")) {
      pending_.push_back({Kind::Not, negation_precedence, at});
    } else if (accept("-") || accept("−")) {
      pending_.push_back({Kind::Negate, sign_precedence, at});
    } else {
      break;
    }
  }
  if (rest().empty()) fail(at_, "the condition ends where an operand is needed");
  if (const bool truth = accept("true"); truth || accept("false")) {
    operands_.push_back({store_.boolean(truth)});
  } else {
    operands_.push_back(numeral_size(rest()) > 0 ? read_numeral() : read_operand());
  }
}

ExpressionReader::Operand ExpressionReader::read_numeral() {
  const std::string_view text = rest().substr(0, numeral_size(rest()));
  const std::optional<Number> value = parse_decimal(text);
  if (!value) fail(at_, "this numeral's length or exponent is beyond the limit of 400");
  skip(text.size());
  bool whole = text.find_first_of(".eE") == std::string_view::npos;
  for (const std::string_view suffix : {"f", "d", "l"}) {
    if (!dialect_.java_suffixes || !starts_with_keyword(text_.substr(at_), suffix)) continue;
    if (suffix == "l" && !whole) continue;
    whole = suffix == "l";
    ++at_;
  }
  return {store_.numeral(value.value_or(0), whole ? Sort::integer() : Sort::real())};
}

ExpressionReader::Pending ExpressionReader::read_infix() {
  const std::size_t at = position();
  for (const Infix& infix : infixes) {
    if (!accept(infix.text)) continue;
    return {infix.text == "is" && accept("not") ? Kind::Distinct : infix.kind, infix.precedence,
            at};
  }
  if (rest().starts_with('%')) fail(at, "the remainder operator '%' is not supported");
  const bool comma = rest().starts_with(',') && numeral_size(rest().substr(1)) > 0;
  fail(at, comma
               ? "write a decimal with a point, not a comma"
               : "expected an operator such as '&&', '==' or '<', but found " + quote(next_word()));
  return {};
}

void ExpressionReader::reduce(int precedence) {
  for (; !pending_.empty() && pending_.back().precedence >= precedence; pending_.pop_back()) {
    const Pending& sign = pending_.back();
    Operand last = std::move(operands_.back());
    const bool unary = sign.kind == Kind::Not || sign.kind == Kind::Negate;
    if (!unary) {
      operands_.pop_back();
      meet(sign.kind, sign.at, operands_.back(), last);
    }
    const Term result =
        unary ? apply_unary(sign, last) : apply_binary(sign, operands_.back(), last);
    if (result.is(Kind::Numeral) && result.number().words() > most_numeral_words) {
      fail(sign.at, "this constant is beyond the limit of about 4,000 digits");
    }
    operands_.back() = {result};
  }
}

std::string ExpressionReader::describe(const Operand& operand) {
  if (operand.is_string) return "a string";
  return operand.term.sort().is_bool() ? "a truth value" : "a number";
}

Term ExpressionReader::apply_unary(const Pending& sign, const Operand& operand) const {
  if (operand.is_string || operand.term.sort().is_bool() != (sign.kind == Kind::Not)) {
    fail(sign.at, "this operator does not apply to " + describe(operand));
  }
  return fold(store_, sign.kind, {operand.term});
}

Term ExpressionReader::apply_binary(const Pending& sign, const Operand& a, const Operand& b) const {
  const bool connective = category(sign.kind) == Category::Connective;
  const bool equation = sign.kind == Kind::Equal || sign.kind == Kind::Distinct;
  const bool truth = a.term.sort().is_bool();
  const bool alike = a.is_string == b.is_string && truth == b.term.sort().is_bool();
  if (!alike || !(equation || (!a.is_string && truth == connective))) {
    const bool chained = category(sign.kind) == Category::Comparison && truth && !alike;
    fail(sign.at, "this operator does not apply to " + describe(a) + " and " + describe(b) +
                      (chained ? "; note that comparisons do not chain" : ""));
  }
  if (truth) return fold(store_, sign.kind, {a.term, b.term});
  if (sign.kind == Kind::Divide) {
    if (!b.term.is(Kind::Numeral) || b.term.number().is_zero()) {
      fail(sign.at, "division is supported only by a constant other than 0");
    }
    if (!dialect_.exact_division && a.term.sort().is_int() && b.term.sort().is_int()) {
      fail(sign.at,
           "division of integers is not supported, since it may or may not round; for the exact "
           "quotient, write the divisor with a point");
    }
  }
  return combine_numbers(sign.kind, a.term, b.term);
}

Term ExpressionReader::combine_numbers(Kind kind, Term a, Term b) const {
  // ProM writes `n > 0.0` for an integer too, which needs no mixed arithmetic.
  const auto whole = [](Term term) {
    return term.sort().is_int() || (term.is(Kind::Numeral) && term.number().is_integer());
  };
  const bool integers = category(kind) == Category::Comparison
                            ? whole(a) && whole(b)
                            : kind != Kind::Divide && a.sort().is_int() && b.sort().is_int();
  const auto convert = [&](Term term) {
    if (term.sort().is_int() == integers) return term;
    return fold(store_, integers ? Kind::ToInt : Kind::ToReal, {term});
  };
  return fold(store_, kind, {convert(a), convert(b)});
}

}  // namespace ltlrace::process
