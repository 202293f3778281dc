// Bit-vectors: the values of their operators, and SMT-LIB's names for them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace {

/// 2 to the width: how many values the sort has.
Number bit_patterns(Sort sort);
/// The bit-vector that an integer wraps to, as an unsigned number.
Number wrapped(const Number& integer, Sort sort);
/// What a bit-vector stands for in two's complement.
Number signed_value(const Number& bits, Sort sort);

/// The natural number with these digits, in a base up to 16. Nothing for any other text.
std::optional<Number> parse_digits(std::string_view digits, int base);

/// The value of a term of Category::Bits, or of an order on bit-vectors, from those of its first
/// and last operand. Division by zero has the values of SMT-LIB 2.6.
Number compute_bits(Term term, const Number& first, const Number& last);

/// One of SMT-LIB's operators. Most are a Kind, and the others abbreviate terms.
struct BitOperator {
  std::string_view name;
  /// The numerals in its name, as 7 and 0 in `(_ extract 7 0)`.
  std::size_t indices;
  std::size_t operands;
  /// It also takes more, and groups them to the left.
  bool chains = false;
};

std::span<const BitOperator> bit_operators();
/// Null if there is none of this name. Z3's `bvudiv_i` and the like are the plain divisions.
const BitOperator* find_bit_operator(std::string_view name);

/// Says, for the user, what is wrong with the operands or indices. The caller adds the place.
class OperandError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The operator's term, unfolded. It may hold an operand twice. Throws OperandError.
Term apply_bit_operator(TermStore& store, const BitOperator& about, std::span<const Number> indices,
                        std::span<const Term> operands);
/// Those in the SMT-LIB name of a term's operator. None for most.
std::vector<std::uint32_t> indices_of(Term term);

}  // namespace ltlrace
