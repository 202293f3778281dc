// What a user can set in a solver.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "engine/smt/backend.h"

namespace ltlrace {

struct SolverSettings {
  /// The greatest seed that every solver takes.
  static constexpr std::uint32_t max_seed = 2'000'000'000;

  /// For each of the solver's random number generators. An option that names one overrides it.
  std::optional<std::uint32_t> seed;
  /// The solver's own, as its program names them: `smt.arith.solver` for Z3, `decision` for cvc5.
  std::map<std::string, std::string> options;

  friend bool operator==(const SolverSettings&, const SolverSettings&) = default;
};

/// Tries the settings on the linked solver. Throws InputError for an option that it lacks, with a
/// suggestion; for a value that it refuses; and for an option that the engine must set itself.
/// Of a program's it checks only the form; `identify` tries them.
/// Z3's options are global, so no Solvers on Z3 may exist meanwhile.
void validate(Backend backend, const SolverSettings& settings);

}  // namespace ltlrace
