// Configurations: a strategy on a back end, with options.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/smt/backend.h"
#include "engine/smt/settings.h"
#include "engine/strategies/options.h"
#include "engine/user_program.h"

namespace ltlrace {

struct Config {
  std::string strategy;
  Backend backend = Backend::Z3;
  /// Those that were given. The solver's own keep their prefix, as in `z3.smt.relevancy`.
  OptionValues options = {};
  /// What a suite calls this variant, if anything.
  std::string label = {};
  /// For Backend::Piped.
  SolverProgram program = {};
  /// If set, it writes the queries. `strategy` then only lends it the options `seed` and the
  /// passes.
  UserProgram encoding = {};
  /// If set, the caller runs it, and solves what it prints: see `solve_preprocessed`.
  UserProgram preprocess = {};

  /// Whether a program besides ours runs.
  bool starts_programs() const { return backend == Backend::Piped || encoding || preprocess; }

  /// `z3`, or the name of the program.
  std::string_view backend_name() const;
  /// What `parse_config` reads: `doubling/cvc5`, or `doubling/z3:passes=none,seed=3`.
  std::string spelling() const;
  /// The label, or else the spelling.
  std::string name() const { return label.empty() ? spelling() : label; }
  /// The strategy's procedure, in one line.
  std::string_view summary() const;

  /// Whether the strategy has an option of that name, or it has the back end's prefix.
  bool takes(std::string_view option) const;
  /// Throws InputError, with a suggestion, for an option or a value that does not exist. The
  /// solver's own options are only checked for their prefix: see `check_solver_options`.
  void set(const std::string& option, const std::string& value);
  SolverSettings solver_settings() const;
  /// Tries the solver's own options on it, which takes some milliseconds each. Throws InputError.
  void check_solver_options() const;

  friend bool operator==(const Config&, const Config&) = default;
};

/// Every configuration without options, in the order of the strategy table, on the linked solvers
/// and on `programs`. Then each of the `encodings` on them all.
std::vector<Config> all_configs(std::span<const SolverProgram> programs = {},
                                std::span<const UserProgram> encodings = {});

/// Reads a spelling. Throws InputError, listing the valid names, if there is no such configuration,
/// and as `Config::set` does.
Config parse_config(std::string_view spelling, std::span<const SolverProgram> programs = {},
                    std::span<const UserProgram> encodings = {});

/// A name, and the options after its colon.
struct Spelling {
  std::string name;
  OptionValues options;

  /// Throws InputError for an option without a value, and for one that is given twice.
  static Spelling parse(std::string_view text);
  std::string str() const;
};

}  // namespace ltlrace
