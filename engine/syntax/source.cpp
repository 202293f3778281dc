#include "engine/syntax/source.h"

#include <utf8proc.h>

#include <algorithm>
#include <utility>

#include "engine/error.h"
#include "engine/syntax/decode.h"

namespace ltlrace::syntax {
namespace {

/// How many characters an excerpt shows on each side of the caret.
constexpr int excerpt_reach = 48;

bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }
bool ends_line(char byte) { return byte == '\n' || byte == '\r'; }

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const Character next = first_character(text);
    const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(next.code));
    const bool blank = category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_CF;
    shown += next.size == 0 ? "?" : blank ? " " : text.substr(0, next.size);
    text.remove_prefix(std::max<Offset>(next.size, 1));
  }
  return shown;
}

std::size_t display_width(std::string_view text) {
  int width = 0;
  while (!text.empty()) {
    const Character next = first_character(text);
    width += utf8proc_charwidth(static_cast<utf8proc_int32_t>(next.code));
    text.remove_prefix(next.size);
  }
  return static_cast<std::size_t>(width);
}

Character first_character(std::string_view text) {
  utf8proc_int32_t code = 0;
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  const utf8proc_ssize_t size = utf8proc_iterate(bytes, std::ssize(text), &code);
  if (size <= 0) return {};
  return {static_cast<char32_t>(code), static_cast<Offset>(size)};
}

std::string abridge(std::string_view text) {
  constexpr std::size_t kept = 28;
  if (text.size() <= 2 * kept + 8) return printable(text);
  std::size_t head = kept;
  std::size_t tail = text.size() - kept;
  while (head > 0 && continues_character(text[head])) --head;
  while (tail < text.size() && continues_character(text[tail])) ++tail;
  return printable(text.substr(0, head)) + " ... " + printable(text.substr(tail));
}

std::string quote(std::string_view text) { return "'" + abridge(text) + "'"; }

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

}  // namespace ltlrace::syntax
