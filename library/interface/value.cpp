#include "ltlrace/value.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>

#include "engine/logic/decimal.h"
#include "engine/logic/symbol.h"
#include "library/interface/access.h"
#include "support/text.h"

namespace ltlrace::v1 {

/// An Int or a Real that fits `small_` has none, nor has a Bool or a Float.
struct Value::Data {
  Number number = {};
  std::string text = {};
  /// Of a bit-vector. For an array, how many arrays nest.
  std::uint32_t width = 0;
  Value otherwise = {};
  Entries exceptions = {};
};

namespace {

[[noreturn]] void refuse_value(const Value& value, std::string_view wanted) {
  const bool missing = value.kind() == Value::Kind::Missing;
  throw Error(fmt::format("{} is no {}", missing ? "a missing value" : quote(value.str()), wanted));
}

bool is_exact_number(Value::Kind kind) {
  return kind == Value::Kind::Int || kind == Value::Kind::Real || kind == Value::Kind::Bits;
}

Number whole_number(std::string_view digits) {
  const std::optional<Number> number = Number::parse(digits);
  if (!number || !number->is_integer()) throw Error(quote(digits) + " is no integer");
  return *number;
}

}  // namespace

Value Access::value(Value::Kind kind, const Number& number, std::uint32_t width) {
  Value value;
  value.kind_ = kind;
  const std::optional<std::int64_t> small = number.to_int64();
  if (small && width == 0) {
    value.small_ = *small;
  } else {
    value.data_ = std::make_shared<const Value::Data>(Value::Data{number, "", width});
  }
  return value;
}

Number Access::number(const Value& value) {
  if (!is_exact_number(value.kind_)) refuse_value(value, "exact number");
  return value.data_ ? value.data_->number : Number(value.small_);
}

Value::Value(Kind kind, std::uint64_t bits, bool is_signed)
    : kind_(kind), small_(static_cast<std::int64_t>(bits)) {
  if (small_ < 0 && !is_signed) *this = integer(std::to_string(bits));
}

Value::Value(double number)
    : kind_(std::isnan(number) ? Kind::Missing : Kind::Float),
      small_(std::isnan(number) ? 0 : std::bit_cast<std::int64_t>(number)) {}

Value::Value(std::string text)
    : kind_(Kind::Text), data_(std::make_shared<const Data>(Data{.text = std::move(text)})) {}

Value Value::integer(std::string_view digits) {
  return Access::value(Kind::Int, whole_number(digits));
}

Value Value::real(std::string_view number) {
  std::optional<Number> exact = Number::parse(number);
  if (!exact) exact = parse_decimal(number);
  if (!exact) throw Error(quote(number) + " is no number: write one like -12, 1/3 or 0.25");
  return Access::value(Kind::Real, *exact);
}

Value Value::bits(std::uint32_t width, std::string_view digits) {
  const Number number = whole_number(digits);
  if (number < 0 || number >= Number::power(2, Type::bits(width).width()))
    throw Error(
        fmt::format("{} is no unsigned number of {}", quote(digits), counted(width, "bit")));
  return Access::value(Kind::Bits, number, width);
}

Value Value::array(Value otherwise, Entries exceptions) {
  const auto depth_of = [](const Value& part) {
    if (part.kind_ == Kind::Missing) throw Error("an array cannot hold a missing value");
    return part.kind_ == Kind::Array ? part.data_->width : 0;
  };
  std::uint32_t depth = depth_of(otherwise);
  for (const auto& [index, element] : exceptions) {
    if (depth_of(index) > 0) throw Error("the indices of an array cannot be arrays");
    depth = std::max(depth, depth_of(element));
  }
  if (depth >= max_array_depth)
    throw Error(fmt::format("arrays nest at most {} deep", max_array_depth));
  Value value;
  value.kind_ = Kind::Array;
  value.data_ = std::make_shared<const Data>(
      Data{{}, "", depth + 1, std::move(otherwise), std::move(exceptions)});
  return value;
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
std::string Value::str() const {
  switch (kind_) {
    case Kind::Missing: return "";
    case Kind::Bool: return small_ != 0 ? "true" : "false";
    case Kind::Int:
    case Kind::Real:
    case Kind::Bits: return data_ ? data_->number.str() : std::to_string(small_);
    case Kind::Float: return fmt::format("{}", std::bit_cast<double>(small_));
    case Kind::Text: return data_->text;
    case Kind::Array: break;
  }
  std::string text = "[";
  for (const auto& [index, element] : data_->exceptions)
    text += index.str() + " := " + element.str() + ", ";
  return text + "else " + data_->otherwise.str() + "]";
}

bool Value::to_bool() const {
  if (kind_ != Kind::Bool) refuse_value(*this, "truth value");
  return small_ != 0;
}

bool Value::fits_int64() const {
  return is_exact_number(kind_) && (!data_ || data_->number.to_int64());
}

std::int64_t Value::to_int64() const {
  if (!fits_int64()) refuse_value(*this, "integer of 64 bits");
  return data_ ? data_->number.to_int64().value() : small_;
}

double Value::to_double() const {
  if (kind_ == Kind::Float) return std::bit_cast<double>(small_);
  if (fits_int64()) return static_cast<double>(to_int64());
  // Forty digits and an exponent, which no locale reads otherwise.
  const Number number = Access::number(*this);
  const std::size_t shift = 40 + number.denominator().str().size();
  const Number scaled = (number * Number::power(10, shift)).floor();
  return std::strtod(fmt::format("{}e-{}", scaled.str(), shift).c_str(), nullptr);
}

std::string Value::numerator() const { return Access::number(*this).numerator().str(); }
std::string Value::denominator() const { return Access::number(*this).denominator().str(); }

std::uint32_t Value::width() const {
  if (kind_ != Kind::Bits) refuse_value(*this, "bit-vector");
  return data_->width;
}

const Value& Value::otherwise() const {
  if (kind_ != Kind::Array) refuse_value(*this, "array");
  return data_->otherwise;
}

const Value::Entries& Value::exceptions() const {
  if (kind_ != Kind::Array) refuse_value(*this, "array");
  return data_->exceptions;
}

// NOLINTNEXTLINE(misc-no-recursion): as for `str`.
bool Value::operator==(const Value& other) const {
  if (kind_ != other.kind_ || small_ != other.small_ || !data_ != !other.data_) return false;
  if (data_ == other.data_) return true;
  const Data& a = *data_;
  const Data& b = *other.data_;
  bool same = a.number == b.number && a.text == b.text && a.width == b.width &&
              a.exceptions.size() == b.exceptions.size() && a.otherwise == b.otherwise;
  for (std::size_t i = 0; same && i < a.exceptions.size(); ++i) {
    same = a.exceptions[i].first == b.exceptions[i].first &&
           a.exceptions[i].second == b.exceptions[i].second;
  }
  return same;
}

}  // namespace ltlrace::v1
