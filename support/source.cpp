#include "support/source.h"

#include <utility>

#include "support/decode.h"
#include "support/error.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

/// How many characters an excerpt shows on each side of the caret.
constexpr int excerpt_reach = 48;

bool ends_line(char byte) { return byte == '\n' || byte == '\r'; }

}  // namespace

Source::Source(std::string name, std::string_view bytes)
    : name_(std::move(name)), text_(decode(bytes, name_, decoded_)) {}

Place Source::place(Offset offset, Place from) const {
  for (; from.offset < offset; ++from.offset) {
    const char byte = text_[from.offset];
    if (!ends_line(byte)) {
      from.column += continues_character(byte) ? 0 : 1;
    } else if (byte == '\r' || from.offset == 0 || text_[from.offset - 1] != '\r') {
      ++from.line;
      from.column = 1;
    }
  }
  return from;
}

std::string Source::excerpt(Offset offset) const {
  Offset begin = offset;
  const auto line_goes_back = [&] { return begin > 0 && !ends_line(text_[begin - 1]); };
  for (int shown = 0; shown < excerpt_reach && line_goes_back();) {
    shown += continues_character(text_[--begin]) ? 0 : 1;
  }
  Offset end = offset;
  const auto line_goes_on = [&] { return end < text_.size() && !ends_line(text_[end]); };
  for (int shown = 0; shown < excerpt_reach && line_goes_on(); ++shown) {
    end += first_character(text_.substr(end)).size;
  }
  const std::string before = (line_goes_back() ? "  ..." : "  ") + printable(text(begin, offset));
  return before + printable(text(offset, end)) + (line_goes_on() ? "...\n" : "\n") +
         std::string(display_width(before), ' ') + "^";
}

std::string Source::diagnostic(Offset offset, std::string_view level,
                               std::string_view message) const {
  const Place at = place(offset);
  std::string text = name_ + ":" + std::to_string(at.line) + ":" + std::to_string(at.column) + ": ";
  return text.append(level).append(": ").append(message).append("\n").append(excerpt(offset));
}

std::string Source::warning(Offset offset, std::string_view message) const {
  return diagnostic(offset, "warning", message);
}

std::string Source::note(Offset offset, std::string_view message) const {
  return "\n" + diagnostic(offset, "note", message);
}

void Source::fail(Offset offset, std::string_view message, std::string_view notes) const {
  throw InputError(diagnostic(offset, "error", message).append(notes));
}

}  // namespace ltlrace
