#include "portfolio/outside/pattern.h"

#include <regex.h>

#include <array>

#include "support/error.h"

namespace ltlrace::portfolio {

namespace {

/// POSIX has no `\d`, and would silently match the letter.
std::string with_digit_classes(std::string_view text) {
  std::string posix;
  bool in_brackets = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i).starts_with("\\d")) {
      posix += in_brackets ? "0-9" : "[0-9]";
      ++i;
      continue;
    }
    posix += text[i];
    if (text[i] == '\\' && !in_brackets && i + 1 < text.size()) {
      posix += text[++i];
    } else if (text[i] == '[' || (text[i] == ']' && !(i > 0 && text[i - 1] == ':'))) {
      in_brackets = text[i] == '[';
    }
  }
  return posix;
}

}  // namespace

struct Pattern::Compiled {
  explicit Compiled(const std::string& text) {
    const int error = regcomp(&regex, with_digit_classes(text).c_str(), REG_EXTENDED | REG_NEWLINE);
    if (error == 0) return;
    std::array<char, 256> cause{};
    regerror(error, &regex, cause.data(), cause.size());
    throw InputError("'" + text + "' is not a POSIX extended regular expression: " + cause.data());
  }
  Compiled(const Compiled&) = delete;
  Compiled& operator=(const Compiled&) = delete;
  ~Compiled() { regfree(&regex); }

  regex_t regex{};
};

Pattern::Pattern(const std::string& text) {
  if (!text.empty()) compiled_ = std::make_shared<const Compiled>(text);
}

bool Pattern::matches(const std::string& text) const {
  return compiled_ && regexec(&compiled_->regex, text.c_str(), 0, nullptr, 0) == 0;
}

std::size_t Pattern::groups() const { return compiled_ ? compiled_->regex.re_nsub : 0; }

std::optional<std::string> Pattern::first_group(const std::string& text) const {
  std::array<regmatch_t, 2> found{};
  if (!compiled_ || regexec(&compiled_->regex, text.c_str(), found.size(), found.data(), 0) != 0 ||
      found[1].rm_so < 0) {
    return std::nullopt;
  }
  return std::string(text.begin() + found[1].rm_so, text.begin() + found[1].rm_eo);
}

}  // namespace ltlrace::portfolio
