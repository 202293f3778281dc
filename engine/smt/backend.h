// The solvers that a strategy can run on.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ltlrace {

/// CaDiCaL takes only propositions and bit-vectors. Piped is a SolverProgram; the rest are linked.
enum class Backend : std::uint8_t { Z3, Cvc5, Cadical, Piped };

/// Any program that answers SMT-LIB 2 commands from its standard input.
struct SolverProgram {
  /// What a configuration calls it: the `z3-new` of `unravel/z3-new`.
  std::string name = {};
  std::vector<std::string> command = {};

  friend bool operator==(const SolverProgram&, const SolverProgram&) = default;
};

// For the linked solvers only.

/// `z3`, `cvc5` or `cadical`.
std::string_view name(Backend backend);
/// Of the library that is loaded: `4.8.12`, say.
std::string version(Backend backend);

}  // namespace ltlrace
