#include "engine/formats/declare/lines.h"

#include <algorithm>

#include "engine/formats/process/expression.h"
#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::declare {
namespace {

constexpr std::size_t most_errors = 5;

/// `#` is also a value, and a part of names such as `Order #1`. So after other text a comment needs
/// a blank on each side of its mark, must not follow a separator, and can hold no part of a
/// constraint.
std::string_view without_comment(std::string_view line) {
  if (line.starts_with('#') || line.starts_with('/')) return {};
  const std::size_t after_constraint = line.find_last_of("|]") + 1;
  for (std::size_t at = line.find_first_of("#/", after_constraint); at != std::string_view::npos;
       at = line.find_first_of("#/", at + 1)) {
    const auto blank = [&](std::size_t i) { return line.substr(i, 1).find_first_of(" \t") == 0; };
    const std::string_view rest = line.substr(at);
    const bool mark = rest.starts_with('#') ? blank(at + 1)
                                            : rest.starts_with("//") ||
                                                  (rest.starts_with("/*") && rest.ends_with("*/"));
    if (!blank(at - 1) || !mark) continue;
    const std::string_view before = trim(line.substr(0, at));
    if (!before.ends_with(',') && !before.ends_with(':') && !before.ends_with('(')) return before;
  }
  return line;
}

bool opens_with(std::string_view line, std::string_view keyword) {
  if (!process::starts_with_keyword(line, keyword)) return false;
  const std::string_view rest = line.substr(keyword.size());
  const std::string_view name = trim(rest);
  return rest.empty() || (name.size() < rest.size() && !name.starts_with(':'));
}

}  // namespace

std::vector<std::string_view> content_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (bool closes = true; !text.empty();) {
    std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    if (const std::string_view start = trim(text.substr(0, end));
        closes && start.starts_with("/*")) {
      end = text.find("*/", static_cast<std::size_t>(start.data() - text.data()) + 2);
      closes = end != std::string_view::npos;
      if (closes) text.remove_prefix(end + 2);
      continue;
    }
    const std::string_view line = without_comment(trim(text.substr(0, end)));
    if (!line.empty()) lines.push_back(line);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

LineKind kind_of(std::string_view line) {
  if (opens_with(line, "activity")) return LineKind::Activity;
  if (opens_with(line, "bind")) return LineKind::Bind;
  return line.find('[') < line.find(':') ? LineKind::Constraint : LineKind::Other;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (;;) {
    const std::size_t end = text.find(separator);
    pieces.push_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

bool holds_word(std::string_view text, std::string_view word) {
  for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) {
    const bool starts = at == 0 || !process::starts_in_word(text.substr(at - 1, 1));
    if (starts && !process::starts_in_word(text.substr(at + word.size()))) return true;
  }
  return false;
}

bool starts_with_event(std::string_view text) {
  const std::string start = lower_case(text.substr(0, 2));
  return start == "a." || start == "b." || start == "t.";
}

bool starts_with_named_event(std::string_view text, std::string_view name) {
  return !name.empty() && text.starts_with(name) && text.substr(name.size()).starts_with('.');
}

bool ends_value(std::string_view after, bool in_list) {
  const std::size_t blanks = std::min(after.find_first_not_of(" \t"), after.size());
  const std::string_view next = after.substr(blanks);
  if (next.empty() || next.starts_with(')')) return true;
  if (in_list) return next.starts_with(',');
  return next.starts_with("&&") || (blanks > 0 && (process::starts_with_keyword(next, "and") ||
                                                   process::starts_with_keyword(next, "or")));
}

std::size_t value_size(std::string_view text, std::size_t least, bool in_list) {
  while (!ends_value(text.substr(least), in_list)) least = text.find_first_not_of(" \t", least) + 1;
  return least;
}

std::string name_of(std::string_view written) { return normalized(one_line(trim(written))); }

Offset offset_of(const Source& source, std::string_view part) {
  return static_cast<Offset>(part.data() - source.text().data());
}

void read_each(std::span<const std::string_view> lines,
               const std::function<void(std::string_view)>& read) {
  read_each_of(lines.size(), [&](std::size_t line) { read(lines[line]); });
}

void read_each_of(std::size_t lines, const std::function<void(std::size_t)>& read) {
  std::string errors;
  std::size_t count = 0;
  for (std::size_t line = 0; line < lines; ++line) {
    try {
      read(line);
    } catch (const InputError& error) {
      if (++count > most_errors) throw InputError(errors + "\nThere are more errors after these.");
      errors.append(count > 1 ? "\n" : "").append(error.what());
    }
  }
  if (count > 0) throw InputError(errors);
}

}  // namespace ltlrace::declare
