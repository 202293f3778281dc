#include "portfolio/outside/input.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "portfolio/outside/pattern.h"
#include "portfolio/outside/smtlib.h"
#include "support/error.h"

namespace ltlrace::portfolio {

bool answers_check_sat(const OutsideSolver& solver) {
  const Pattern sat(solver.sat.pattern), unsat(solver.unsat.pattern);
  return !unsat.matches("sat") && (sat.matches("sat") || unsat.matches("unsat"));
}

InputFile::InputFile(const OutsideSolver& solver, const SolverInput& input)
    : inverts_verdict_(input.inverts_verdict &&
                       (!solver.format.empty() || answers_check_sat(solver))),
      is_smtlib_(input.inverts_verdict || is_smtlib_script(input.text)) {
  const std::string& extension = solver.extension.empty() ? input.extension : solver.extension;
  if (!input.path.empty() && input.path.ends_with(extension)) {
    path_ = input.path;
  } else if (extension.empty()) {
    path_ = memory_.emplace(input.text).path();
  } else {
    write_temporary(input.text, extension);
  }
  if (path_ != input.path) copied_text_ = input.text;
  if (path_.starts_with('-')) path_.insert(0, "./");  // Or it would be read as an option.
}

InputFile::~InputFile() {
  if (temporary_) unlink(path_.c_str());
}

void InputFile::write_temporary(std::string_view text, const std::string& extension) {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  path_ = fmt::format("{}/ltlrace-XXXXXX{}", folder, extension);
  const Descriptor file(mkostemps(path_.data(), static_cast<int>(extension.size()), O_CLOEXEC));
  temporary_ = file && write_all(file.get(), text);
  if (temporary_) return;
  const std::string cause = std::strerror(errno);
  if (file) unlink(path_.c_str());
  throw InputError(
      fmt::format("cannot write a {} file for a solver in {}: {}\nSet TMPDIR to another folder.",
                  extension, folder, cause));
}

}  // namespace ltlrace::portfolio
