// The SMT solvers that are linked in.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ltlrace {

enum class Backend : std::uint8_t { Z3, Cvc5 };

/// `z3` or `cvc5`.
std::string_view name(Backend backend);
/// Of the library that is loaded: `4.8.12`, say.
std::string version(Backend backend);

}  // namespace ltlrace
