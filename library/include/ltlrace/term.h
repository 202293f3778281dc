// Formulas built from terms, so that no name has to be pasted into text.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "ltlrace/formula.h"
#include "ltlrace/value.h"

namespace ltlrace::v1 {

/// A term or a formula. It never changes, is cheap to copy, and can be shared between threads.
/// Symbols of one name are one symbol. A name is any text in UTF-8 without a NUL. Types are checked
/// by `build`.
class Term {
 public:
  /// A truth value, a number or a bit-vector.
  Term(const Value& value);
  template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
  Term(Number number) : Term(Value(number)) {}
  /// Any value but one of an uninterpreted type: also an element by its name, or an array.
  Term(const Value& value, const Type& type);
  // Moving copies, so that no Term is ever empty.
  Term(const Term&) = default;
  Term& operator=(const Term&) = default;
  ~Term() = default;

  /// It may change from state to state. With the default type it is a proposition.
  static Term variable(std::string name, Type type = {});
  /// It is the same in every state.
  static Term constant(std::string name, Type type);
  /// A function or a predicate, applied.
  static Term call(const Symbol& function, const std::vector<Term>& arguments);
  /// For a property: whatever the formula calls so, be it a symbol, an element, a define, or an
  /// atom of PDDL.
  static Term named(std::string name);

  /// An operator, by its first spelling in the language: `&`, `->`, `<=`, `mod`, `wX`, `U`, `next`,
  /// `to_real`, `bvand`. Also `ite`, `select` and `store`. `&`, `|`, `+` and `*` take any number of
  /// operands, and `-` one or two. `indices` are the bounds of `F[a,b]` or `X[n]`, or the numerals
  /// of `extract` and its like. Throws Error for an unknown operator, or a wrong count.
  static Term apply(std::string_view name, const std::vector<Term>& operands,
                    const std::vector<std::uint64_t>& indices = {});
  /// They bind, in the body, the names of these variables or constants.
  static Term forall(const std::vector<Term>& variables, const Term& body);
  static Term exists(const std::vector<Term>& variables, const Term& body);

  /// In our syntax, without declarations.
  std::string str() const;

  // Short for `apply`. The comparisons give terms, and not truth values.
  friend Term operator!(const Term& a) { return apply("!", {a}); }
  friend Term operator&&(const Term& a, const Term& b) { return apply("&", {a, b}); }
  friend Term operator||(const Term& a, const Term& b) { return apply("|", {a, b}); }
  friend Term operator-(const Term& a) { return apply("-", {a}); }
  friend Term operator+(const Term& a, const Term& b) { return apply("+", {a, b}); }
  friend Term operator-(const Term& a, const Term& b) { return apply("-", {a, b}); }
  friend Term operator*(const Term& a, const Term& b) { return apply("*", {a, b}); }
  friend Term operator/(const Term& a, const Term& b) { return apply("/", {a, b}); }
  friend Term operator==(const Term& a, const Term& b) { return apply("=", {a, b}); }
  friend Term operator!=(const Term& a, const Term& b) { return apply("!=", {a, b}); }
  friend Term operator<(const Term& a, const Term& b) { return apply("<", {a, b}); }
  friend Term operator<=(const Term& a, const Term& b) { return apply("<=", {a, b}); }
  friend Term operator>(const Term& a, const Term& b) { return apply(">", {a, b}); }
  friend Term operator>=(const Term& a, const Term& b) { return apply(">=", {a, b}); }

 private:
  friend struct Access;
  struct Node;
  explicit Term(std::shared_ptr<const Node> node);
  std::shared_ptr<const Node> node_;
};

/// Throws Error if types do not fit, or one name is given two meanings.
Formula build(const Term& formula, const ParseOptions& options = {});
/// The conjunction of these requirements, which cores and analyses report by their names.
Formula build_requirements(const std::vector<std::pair<std::string, Term>>& requirements,
                           const ParseOptions& options = {});
/// For `verify` and ParseOptions::property. It declares only what `subject` does not.
std::string property_text(const Term& property, const Formula& subject);

}  // namespace ltlrace::v1
