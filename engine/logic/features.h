// What a formula uses. Solvers are set up by it, and the portfolio is chosen by it.
#pragma once

#include <span>

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include "engine/logic/term.h"

namespace ltlrace {

/// What a strategy or a pass must be able to handle, beyond propositions and temporal operators.
enum class Theory : std::uint8_t {
  Integers,
  Reals,
  Nonlinear,
  Functions,
  Sorts,
  Quantifiers,
  Bits,
  Arrays
};

/// As a message calls it: `uninterpreted sorts`, say.
std::string_view name(Theory theory);

class Theories {
 public:
  static constexpr std::uint8_t capacity = 32;

  constexpr Theories(std::initializer_list<Theory> members) {
    for (const Theory member : members) bits_ |= bit(member);
  }
  constexpr bool contains(Theory theory) const { return (bits_ & bit(theory)) != 0; }
  constexpr Theories with(Theory theory) const {
    Theories more = *this;
    more.bits_ |= bit(theory);
    return more;
  }

 private:
  static constexpr std::uint32_t bit(Theory theory) { return 1U << static_cast<unsigned>(theory); }

  std::uint32_t bits_ = 0;
};

// Each names its members, so a new theory is in none of them until it is put there.
inline constexpr Theories linear_arithmetic{Theory::Integers, Theory::Reals};
inline constexpr Theories any_arithmetic = linear_arithmetic.with(Theory::Nonlinear);
inline constexpr Theories first_order_arithmetic =
    any_arithmetic.with(Theory::Functions).with(Theory::Sorts).with(Theory::Quantifiers);
inline constexpr Theories first_order_theories =
    first_order_arithmetic.with(Theory::Bits).with(Theory::Arrays);

/// A bounded operator that is too long to be written out counts as an Int that is shifted.
struct Features {
  bool integers = false;  // Enumerations count: encodings number their values.
  bool reals = false;
  bool nonlinear = false;  // A product of two non-constants, or a divisor that is not a constant.
  bool functions = false;  // Or predicates, or a divisor that may be zero.
  bool sorts = false;      // Uninterpreted ones.
  bool quantifiers = false;
  bool quantified_sorts = false;  // A quantifier over an uninterpreted sort.
  bool bits = false;
  bool arrays = false;
  bool shifts = false;   // next, wnext, prev, wprev
  bool past = false;     // Past operators.
  bool actions = false;  // A planning problem. No term tells that, only its reader.
  bool net = false;      // Likewise a Petri net without data.

  /// Whether the solvers may fail to settle even a single query.
  bool incomplete() const { return quantifiers || nonlinear; }
  bool uses(Theory theory) const;
  /// A theory that it uses, and that is not among these.
  std::optional<Theory> beyond(Theories theories) const;
  bool propositional() const { return !beyond({}); }
};

/// Throws Unsupported, naming one, if the features have any other theories.
void require_theories(const Features& features, Theories theories);

Features features_of(std::span<const Term> roots);
inline Features features_of(Term root) { return features_of(std::span(&root, 1)); }

}  // namespace ltlrace
