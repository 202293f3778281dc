// The operators of the logic, and the one table that describes them.
#pragma once

#include <cstdint>
#include <string_view>

namespace ltlrace {

enum class Kind : std::uint8_t {
  // Leaves
  True,
  False,
  Numeral,   // An Int or a Real.
  Element,   // The i-th value of an enumeration, or of an uninterpreted sort in a witness.
  Variable,  // Changes from state to state. A proposition is a Variable of sort Bool.
  Constant,  // Rigid.
  Bound,     // Bound by a quantifier, or a parameter of a function's definition.
  Stepped,   // A Variable in one given state. Only encodings make these.
  // Terms
  Apply,  // Of a function, or of a predicate: a function into Bool.
  Next,
  WeakNext,
  Prev,
  WeakPrev,
  Negate,
  Add,  // Two or more operands.
  Subtract,
  Multiply,
  Divide,  // Of Reals.
  IntDivide,
  Modulo,
  ToInt,
  ToReal,
  Ite,  // if, then, else: a term of any sort, or a formula.
  // Atoms. Equal and Distinct take two terms of any one sort, Bool included.
  Equal,
  Distinct,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  // Connectives
  Not,
  And,  // Two or more operands.
  Or,   // Two or more operands.
  Implies,
  Iff,
  Exists,  // The bound variables, then the body.
  Forall,
  // Future
  Tomorrow,
  WeakTomorrow,
  Eventually,
  Always,
  Until,
  Release,
  WeakUntil,
  StrongRelease,
  // Past
  Yesterday,
  WeakYesterday,
  Once,
  Historically,
  Since,
  Triggered,
  // Bounded, as in F[2,5]: the two bounds as Int numerals, then the operands. See bounded.h.
  BoundedEventually,
  BoundedAlways,
  BoundedUntil,
  BoundedOnce,
  BoundedHistorically,
  BoundedSince,
};

inline constexpr Kind last_kind = Kind::BoundedSince;

enum class Category : std::uint8_t {
  Leaf,
  Application,
  Shift,  // next, wnext, prev, wprev
  Arithmetic,
  Choice,  // Ite
  Comparison,
  Connective,
  Quantifier,
  Future,
  Past,
};

struct KindInfo {
  Kind kind;
  Category category;
  int arity;                // -1 where it varies.
  std::string_view text;    // In a formula file, as the printer writes it.
  std::string_view smtlib;  // Empty where SMT-LIB has no such operator.
};

const KindInfo& info(Kind kind);
inline Category category(Kind kind) { return info(kind).category; }

}  // namespace ltlrace
