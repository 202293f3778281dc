// How tightly each operator binds. The parser and the printer both read it.
#pragma once

#include <cstdint>

#include "engine/logic/bounded.h"

namespace ltlrace::syntax {

/// Loosest first. Every binary operator groups to the left.
enum class Level : std::uint8_t {
  Choice,  // if, then, else
  Or,
  And,
  Arrow,
  Temporal,
  Unary,  // Negation, unary temporal operators and quantifiers.
  Comparison,
  Sum,
  Product,
  Minus,
  Primary,  // Leaves, and whatever is written as a call.
};

inline Level level_of(Kind kind) {
  switch (kind) {
    case Kind::Ite: return Level::Choice;
    case Kind::Or: return Level::Or;
    case Kind::And: return Level::And;
    case Kind::Implies:
    case Kind::Iff: return Level::Arrow;
    case Kind::Not:
    case Kind::Exists:
    case Kind::Forall: return Level::Unary;
    case Kind::Add:
    case Kind::Subtract: return Level::Sum;
    case Kind::Multiply:
    case Kind::Divide:
    case Kind::IntDivide:
    case Kind::Modulo: return Level::Product;
    case Kind::Negate: return Level::Minus;
    case LTLRACE_COMPARISON_KINDS: return Level::Comparison;
    case LTLRACE_TEMPORAL_KINDS:
      return info(kind).arity == (is_bounded(kind) ? 3 : 1) ? Level::Unary : Level::Temporal;
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case Kind::ToInt:
    case Kind::ToReal: break;
  }
  return Level::Primary;
}

inline bool is_infix(Level level) {
  return level != Level::Choice && level != Level::Unary && level != Level::Minus &&
         level != Level::Primary;
}

}  // namespace ltlrace::syntax
