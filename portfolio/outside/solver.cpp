#include "portfolio/outside/solver.h"

#include <regex.h>

#include <array>

#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

constexpr std::size_t longest_line = 4096;

/// In one pass, so that a file whose name holds `{sort}` keeps it.
std::string substitute(std::string_view word, std::string_view file, std::string_view sort) {
  std::string result;
  while (!word.empty()) {
    const bool placeholder = word.starts_with("{file}") || word.starts_with("{sort}");
    result += !placeholder ? word.substr(0, 1) : word[1] == 'f' ? file : sort;
    word.remove_prefix(placeholder ? 6 : 1);
  }
  return result;
}

}  // namespace

std::vector<std::string> OutsideSolver::command_for(std::string_view file,
                                                    std::string_view sort) const {
  std::vector<std::string> words = command;
  for (std::string& word : words) word = substitute(word, file, sort);
  return words;
}

void OutsideSolver::check_placeholders() const {
  const Pattern unknown("^(-[^=]*=)?[{][A-Za-z_]+[}]$");
  for (const std::string& word : command_for("", "")) {
    if (!unknown.matches(word)) continue;
    throw InputError("'" + word + "' is no placeholder: there are {file} and {sort}");
  }
  if (reads_input || command_for("a", "") != command_for("b", "")) return;
  throw InputError("this solver is never given the formula: add \"{file}\", or stdin = true");
}

struct Pattern::Compiled {
  regex_t regex;
};

Pattern::Pattern(const std::string& text) {
  if (text.empty()) return;
  compiled_ = std::make_unique<Compiled>();
  const int error = regcomp(&compiled_->regex, text.c_str(), REG_EXTENDED | REG_NOSUB);
  if (error == 0) return;
  std::array<char, 256> cause{};
  regerror(error, &compiled_->regex, cause.data(), cause.size());
  throw InputError("'" + text + "' is not a POSIX extended regular expression: " + cause.data());
}

Pattern::~Pattern() {
  if (compiled_) regfree(&compiled_->regex);
}

bool Pattern::matches(const std::string& line) const {
  return compiled_ && regexec(&compiled_->regex, line.c_str(), 0, nullptr, 0) == 0;
}

VerdictScanner::VerdictScanner(const OutsideSolver& solver)
    : sat_(solver.sat), unsat_(solver.unsat), unknown_(solver.unknown) {}

void VerdictScanner::read(std::string_view bytes) {
  while (true) {
    const std::size_t end = bytes.find('\n');
    line_ += bytes.substr(0, std::min(end, longest_line - line_.size()));
    if (end == std::string_view::npos) return;
    end_line();
    bytes.remove_prefix(end + 1);
  }
}

void VerdictScanner::end_line() {
  if (line_.ends_with('\r')) line_.pop_back();
  if (line_.empty()) return;
  // `SAT` is part of `UNSAT`, so the more specific patterns go first.
  if (unsat_.matches(line_)) {
    saw_unsat_ = true;
  } else if (unknown_.matches(line_)) {
    saw_unknown_ = true;
  } else if (sat_.matches(line_)) {
    saw_sat_ = true;
  }
  last_line_.swap(line_);
  line_.clear();
}

}  // namespace ltlrace::portfolio
