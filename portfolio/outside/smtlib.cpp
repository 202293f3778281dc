#include "portfolio/outside/smtlib.h"

#include <algorithm>
#include <array>

namespace ltlrace::portfolio {
namespace {

/// Needs no memory, where a reader of expressions would hold a script of hundreds of megabytes.
class SmtlibTokens {
 public:
  explicit SmtlibTokens(std::string_view text) : rest_(text) {
    if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
  }

  /// Empty at the end. A string, or a symbol in bars, is one token with its delimiters.
  std::string_view next() {
    while (true) {
      take(rest_.find_first_not_of(" \t\r\n"));
      if (!rest_.starts_with(';')) break;
      take(rest_.find_first_of("\r\n"));
    }
    if (rest_.empty() || rest_[0] == '(' || rest_[0] == ')') return take(1);
    if (rest_[0] != '"' && rest_[0] != '|') return take(rest_.find_first_of(" \t\r\n();\"|"));
    return take(std::min(rest_.find(rest_[0], 1), rest_.size()) + 1);
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view token = rest_.substr(0, size);
    rest_.remove_prefix(token.size());
    return token;
  }

  std::string_view rest_;
};

}  // namespace

bool is_smtlib_script(std::string_view text) {
  constexpr std::array<std::string_view, 10> openings = {
      "set-logic",    "set-info",   "set-option",  "declare-fun", "declare-const",
      "declare-sort", "define-fun", "define-sort", "declare-rel", "declare-var"};
  SmtlibTokens tokens(text);
  return tokens.next() == "(" && std::ranges::count(openings, tokens.next()) != 0;
}

std::optional<Verdict> smtlib_status(std::string_view text) {
  const std::size_t last = text.rfind(":status");
  if (last == std::string_view::npos) return std::nullopt;
  SmtlibTokens tokens(text);
  std::string_view status;
  for (std::string_view token = tokens.next(); !token.empty() && token.data() < &text[last];
       token = tokens.next()) {
    if (token != "set-info" || tokens.next() != ":status") continue;
    const std::string_view stated = tokens.next();
    if (!status.empty() && stated != status) return std::nullopt;
    status = stated;
  }
  if (status != "sat" && status != "unsat") return std::nullopt;
  return status == "sat" ? Verdict::Sat : Verdict::Unsat;
}

}  // namespace ltlrace::portfolio
