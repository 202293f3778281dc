// Types and exact values. They never change, are cheap to copy, and can be shared between threads.
// A function throws Error if it is given, or asked for, what does not fit.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace ltlrace::v1 {

/// The sort of a term.
class Type {
 public:
  /// Later releases may add kinds.
  enum class Kind { Bool, Int, Real, Enumeration, Uninterpreted, Bits, Array };

  /// Bool.
  Type() = default;
  static Type boolean();
  static Type integer();
  static Type real();
  static Type enumeration(std::string name, std::vector<std::string> elements);
  static Type uninterpreted(std::string name);
  static Type bits(std::uint32_t width);
  static Type array(Type index, Type element);

  Kind kind() const;
  /// `Int`, `Array[Int, Bits[8]]`, or the name that it was given.
  std::string name() const;
  /// Of an enumeration.
  const std::vector<std::string>& elements() const;
  /// Of a bit-vector.
  std::uint32_t width() const;
  /// Of an array.
  const Type& index() const;
  const Type& element() const;

  bool operator==(const Type& other) const;
  bool operator!=(const Type& other) const { return !(*this == other); }

 private:
  struct Data;
  explicit Type(Data data);
  const Data& data(Kind expected) const;
  std::shared_ptr<const Data> data_;
};

class Value {
 public:
  /// Later releases may add kinds.
  enum class Kind {
    Missing,  ///< An empty cell.
    Bool,
    Int,    ///< Of any size.
    Real,   ///< A rational of any size, whole or not.
    Float,  ///< Never in a model. In a term or a log, the shortest decimal that rounds to it.
    Text,   ///< In a model, the name of an element: `Closed`, or `Job#0`.
    Bits,
    Array,
  };
  using Entries = std::vector<std::pair<Value, Value>>;

  Value() noexcept {}
  template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
  Value(Integer number)
      : Value(std::is_same_v<Integer, bool> ? Kind::Bool : Kind::Int,
              static_cast<std::uint64_t>(number), std::is_signed_v<Integer>) {
    static_assert(sizeof number <= sizeof small_, "give a wider number to Value::integer");
  }
  /// NaN is Missing.
  Value(double number);
  Value(std::string text);
  Value(const char* text) : Value(std::string(text)) {}
  /// From `-12`.
  static Value integer(std::string_view digits);
  /// From `-12`, `1/3` or `0.25`.
  static Value real(std::string_view number);
  /// From the unsigned value, in decimal.
  static Value bits(std::uint32_t width, std::string_view digits);
  /// It holds `otherwise` at each index that `exceptions` lacks.
  static Value array(Value otherwise, Entries exceptions = {});

  Kind kind() const { return kind_; }
  /// `true`, `-3`, `1/2` or `Closed`. A bit-vector is its unsigned value in decimal, an array is
  /// `[1 := 5, else 0]`, and Missing is empty.
  std::string str() const;
  bool to_bool() const;
  /// Whether it is an Int, a Real or a bit-vector that `to_int64` can give exactly.
  bool fits_int64() const;
  std::int64_t to_int64() const;
  /// Of any number. It rounds.
  double to_double() const;
  /// Of an Int, a Real or a bit-vector: in decimal and in lowest terms, the sign on the numerator.
  std::string numerator() const;
  std::string denominator() const;
  /// Of a bit-vector.
  std::uint32_t width() const;
  /// Of an array.
  const Value& otherwise() const;
  const Entries& exceptions() const;

  /// Whether they are of one kind, and are written alike.
  bool operator==(const Value& other) const;
  bool operator!=(const Value& other) const { return !(*this == other); }

 private:
  friend struct Access;
  struct Data;
  Value(Kind kind, std::uint64_t bits, bool is_signed);
  Kind kind_ = Kind::Missing;
  std::int64_t small_ = 0;
  std::shared_ptr<const Data> data_;
};

/// Cells with the names of their columns.
using Row = std::vector<std::pair<std::string, Value>>;

}  // namespace ltlrace::v1
