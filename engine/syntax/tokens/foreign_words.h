// Words that are names here, but operators, constants or built-in functions in other tools.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace ltlrace::syntax {

/// The use of a name in which it may have been meant as the other tool's word. Any other use is
/// harmless: `min < end` is about two numbers.
enum class ForeignUse : std::uint8_t {
  Call,
  Proposition,
  PastProposition,  // Only beside a past operator, since it is a common name.
  Number,
};

/// What to write for the word. Empty if no tool gives it a meaning in this use.
std::string_view remedy_for(std::string_view word, ForeignUse use);

/// Whether a part of a name is itself a name of the formula.
using IsName = std::function<bool(std::string_view)>;

/// `G F` for `GF`. Empty unless the name is made of two or more unary temporal operators.
std::string as_operators(std::string_view name);
/// `X p` for `Xp`, if `p` is a name or a truth value. Else empty.
std::string as_operators_and_name(std::string_view name, const IsName& is_name);
/// `a U X b` for `aUXb`, as tools read it whose names have no capitals. Empty unless each operand
/// is a name, a truth value, or one letter with or without digits: so not for `isUp` or `Fuel`. If
/// a bracket follows the name, that is its last operand.
std::string as_formula(std::string_view name, bool before_bracket, const IsName& is_name);

}  // namespace ltlrace::syntax
