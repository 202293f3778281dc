// Regular expressions, as users write them for the lines of a solver's output.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

namespace ltlrace::portfolio {

/// A POSIX extended regular expression. An empty one never matches.
class Pattern {
 public:
  /// Throws InputError if it is malformed.
  explicit Pattern(const std::string& text);

  /// Whether it matches anywhere in the text. `^` and `$` match at each line's ends.
  bool matches(const std::string& text) const;
  /// The number of its groups in brackets.
  std::size_t groups() const;
  /// What the first group matches, if the whole does.
  std::optional<std::string> first_group(const std::string& text) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace ltlrace::portfolio
