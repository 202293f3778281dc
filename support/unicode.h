// Characters in UTF-8.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace ltlrace {

struct Character {
  char32_t code = 0;
  std::uint32_t size = 0;  // In bytes. 0 where the bytes are not UTF-8.
};

/// The character that `text` starts with.
Character first_character(std::string_view text);
void append_character(std::string& text, char32_t code);
inline bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }
bool is_utf8(std::string_view bytes);

/// The number of terminal columns that the text takes. A byte that is not UTF-8 takes one.
std::size_t display_width(std::string_view text);
/// With a space for whatever could move a terminal's cursor, and `?` for what is not UTF-8.
std::string printable(std::string_view text);
/// One spelling for names that look the same: composed accents, and plain spaces. `name` must be
/// valid UTF-8.
std::string normalized(std::string_view name);

}  // namespace ltlrace
