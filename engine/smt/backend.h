// The solvers that are linked in.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ltlrace {

/// CaDiCaL takes only propositional formulas.
enum class Backend : std::uint8_t { Z3, Cvc5, Cadical };

/// `z3`, `cvc5` or `cadical`.
std::string_view name(Backend backend);
/// Of the library that is loaded: `4.8.12`, say.
std::string version(Backend backend);

}  // namespace ltlrace
