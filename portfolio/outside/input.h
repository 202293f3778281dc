// The file from which an outside solver reads its formula.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "portfolio/outside/solver.h"
#include "portfolio/process/process.h"

namespace ltlrace::portfolio {

/// A formula in one format.
struct SolverInput {
  /// Which the caller keeps alive.
  std::string_view text;
  /// A file that holds the text, if there is one.
  std::string path = {};
  /// For a solver that asks for none itself. May be empty.
  std::string extension = {};
  /// The format's own solvers say `sat` where we say UNSAT, as those of Horn clauses do.
  bool inverts_verdict = false;
};

/// A solver that names no format may answer a script's `(check-sat)`, or our own question. It does
/// the first if it answers in the words of SMT-LIB, in their plain sense.
bool answers_check_sat(const OutsideSolver& solver);

/// The input's own file if that has the right extension. Else a copy, which lasts as long as this
/// object: in memory, or in the folder for temporary files if it needs an extension.
class InputFile {
 public:
  /// Throws InputError if the copy cannot be written.
  InputFile(const OutsideSolver& solver, const SolverInput& input);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// Never starts with a `-`.
  const std::string& path() const { return path_; }
  /// The text, if the file is a copy.
  std::optional<std::string_view> copied_text() const { return copied_text_; }
  bool is_temporary() const { return temporary_; }
  /// Whether the solver's `sat` on this file is our UNSAT, and its `unsat` our SAT.
  bool inverts_verdict() const { return inverts_verdict_; }
  bool is_smtlib() const { return is_smtlib_; }

 private:
  void write_temporary(std::string_view text, const std::string& extension);

  std::optional<MemoryFile> memory_;
  std::string path_;
  std::optional<std::string_view> copied_text_;
  bool temporary_ = false;
  bool inverts_verdict_;
  bool is_smtlib_;
};

}  // namespace ltlrace::portfolio
