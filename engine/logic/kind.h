// The operators of the logic, and the one table that describes them.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace ltlrace {

enum class Kind : std::uint8_t {
  // Leaves
  True,
  False,
  Numeral,   // An Int, a Real, or a bit-vector by its unsigned value.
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
  // On bit-vectors, as in SMT-LIB. See bits.h.
  BvNot,
  BvNeg,
  BvAnd,
  BvOr,
  BvXor,
  BvAdd,
  BvSub,
  BvMul,
  BvUdiv,
  BvUrem,
  BvSdiv,
  BvSrem,
  BvSmod,
  BvShl,
  BvLshr,
  BvAshr,
  Concat,
  Extract,  // As many bits as its sort has, from `index()` up.
  ZeroExtend,
  SignExtend,
  BvToInt,  // Unsigned.
  IntToBv,
  // On arrays
  Select,      // The array, and an index. Over Bool elements it is an atom, as a predicate is.
  Store,       // The array, an index, and the new element.
  ConstArray,  // Its one operand at every index.
  Ite,         // if, then, else: a term of any sort, or a formula.
  // Atoms. Equal and Distinct take two terms of any one sort, Bool included.
  Equal,
  Distinct,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  BvUlt,
  BvUle,
  BvSlt,
  BvSle,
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

// For `case LTLRACE_LEAF_KINDS:` and the like. No switch over operators has a `default`, so the
// compiler names each one that a new operator must reach.
// clang-format off
#define LTLRACE_LEAF_KINDS Kind::True: case Kind::False: case Kind::Numeral: case Kind::Element: \
  case Kind::Variable: case Kind::Constant: case Kind::Bound: case Kind::Stepped
#define LTLRACE_SHIFT_KINDS Kind::Next: case Kind::WeakNext: case Kind::Prev: case Kind::WeakPrev
#define LTLRACE_ARITHMETIC_KINDS Kind::Negate: case Kind::Add: case Kind::Subtract: \
  case Kind::Multiply: case Kind::Divide: case Kind::IntDivide: case Kind::Modulo: \
  case Kind::ToInt: case Kind::ToReal
#define LTLRACE_COMPARISON_KINDS Kind::Equal: case Kind::Distinct: case Kind::Less: \
  case Kind::LessEqual: case Kind::Greater: case Kind::GreaterEqual
#define LTLRACE_BIT_ORDER_KINDS Kind::BvUlt: case Kind::BvUle: case Kind::BvSlt: case Kind::BvSle
/// With those orders.
#define LTLRACE_BIT_KINDS Kind::BvNot: case Kind::BvNeg: case Kind::BvAnd: case Kind::BvOr: \
  case Kind::BvXor: case Kind::BvAdd: case Kind::BvSub: case Kind::BvMul: case Kind::BvUdiv: \
  case Kind::BvUrem: case Kind::BvSdiv: case Kind::BvSrem: case Kind::BvSmod: case Kind::BvShl: \
  case Kind::BvLshr: case Kind::BvAshr: case Kind::Concat: case Kind::Extract: \
  case Kind::ZeroExtend: case Kind::SignExtend: case Kind::BvToInt: case Kind::IntToBv: \
  case LTLRACE_BIT_ORDER_KINDS
#define LTLRACE_ARRAY_KINDS Kind::Select: case Kind::Store: case Kind::ConstArray
#define LTLRACE_CONNECTIVE_KINDS Kind::Not: case Kind::And: case Kind::Or: case Kind::Implies: \
  case Kind::Iff
#define LTLRACE_QUANTIFIER_KINDS Kind::Exists: case Kind::Forall
#define LTLRACE_NEIGHBOUR_KINDS Kind::Tomorrow: case Kind::WeakTomorrow: case Kind::Yesterday: \
  case Kind::WeakYesterday
#define LTLRACE_FIXPOINT_KINDS Kind::Eventually: case Kind::Always: case Kind::Until: \
  case Kind::Release: case Kind::WeakUntil: case Kind::StrongRelease: case Kind::Once: \
  case Kind::Historically: case Kind::Since: case Kind::Triggered
#define LTLRACE_BOUNDED_KINDS Kind::BoundedEventually: case Kind::BoundedAlways: \
  case Kind::BoundedUntil: case Kind::BoundedOnce: case Kind::BoundedHistorically: \
  case Kind::BoundedSince
#define LTLRACE_TEMPORAL_KINDS LTLRACE_NEIGHBOUR_KINDS: case LTLRACE_FIXPOINT_KINDS: \
  case LTLRACE_BOUNDED_KINDS
/// The operators that build terms and atoms.
#define LTLRACE_TERM_KINDS LTLRACE_LEAF_KINDS: case Kind::Apply: case LTLRACE_SHIFT_KINDS: \
  case LTLRACE_ARITHMETIC_KINDS: case LTLRACE_BIT_KINDS: case LTLRACE_ARRAY_KINDS: \
  case LTLRACE_COMPARISON_KINDS
/// Those that build formulas from formulas.
#define LTLRACE_FORMULA_KINDS LTLRACE_CONNECTIVE_KINDS: case LTLRACE_QUANTIFIER_KINDS: \
  case LTLRACE_TEMPORAL_KINDS
// clang-format on

enum class Category : std::uint8_t {
  Leaf,
  Application,
  Shift,  // next, wnext, prev, wprev
  Arithmetic,
  Bits,  // But for their orders, which are comparisons.
  Array,
  Choice,  // Ite
  Comparison,
  Connective,
  Quantifier,
  Future,
  Past,
};

struct KindInfo {
  Category category;
  int arity;                // -1 where it varies.
  std::string_view text;    // In a formula file, as the printer writes it.
  std::string_view smtlib;  // Empty where SMT-LIB has no such operator.
  bool bounded = false;     // A temporal operator with bounds.
  bool indexed = false;     // Its operand does not fix its sort. See TermStore::indexed.
};

const KindInfo& info(Kind kind);
const std::vector<Kind>& all_kinds();

inline Category category(Kind kind) { return info(kind).category; }
inline bool is_bounded(Kind kind) { return info(kind).bounded; }
inline bool is_bit_order(Kind kind) {
  return kind == Kind::BvUlt || kind == Kind::BvUle || kind == Kind::BvSlt || kind == Kind::BvSle;
}
inline bool is_temporal(Kind kind) {
  return category(kind) == Category::Future || category(kind) == Category::Past;
}
/// Whether it is a connective, a quantifier or a temporal operator.
bool builds_formulas(Kind kind);
/// Whether its value follows from those of its operands alone, as for `+`, `<` and `&`.
bool is_computed(Kind kind);

/// For the cases of a switch that cannot occur. Throws std::logic_error.
[[noreturn]] void unexpected_operator(Kind kind);

}  // namespace ltlrace
