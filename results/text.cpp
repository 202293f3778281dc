#include "results/text.h"

#include <fmt/core.h>
#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <cerrno>

#include "results/file/error.h"

namespace ltlrace::results {
namespace {

// Takes the first code point off the text. Negative if the text does not begin with valid UTF-8.
std::int32_t take_code_point(std::string_view& text) {
  utf8proc_int32_t point = -1;
  const auto size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                     static_cast<utf8proc_ssize_t>(text.size()), &point);
  text.remove_prefix(size > 0 ? static_cast<std::size_t>(size) : 1);
  return point;
}

// Converts `bytes` to UTF-8, and leaves in it only a last character that is not yet complete.
// Each `unit` bytes that mean nothing become a replacement character.
std::string convert(std::string& bytes, const char* encoding, std::size_t unit) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw Error(fmt::format("this system cannot read {}; save the file as UTF-8", encoding));
  }
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  while (iconv(converter, &in, &in_left, &out, &out_left) == std::size_t(-1) && errno == EILSEQ) {
    out = std::copy_n("\uFFFD", 3, out);
    out_left -= 3;
    in += unit;
    in_left -= unit;
  }
  iconv_close(converter);
  bytes.erase(0, bytes.size() - in_left);
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

bool is_utf8(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; })) return true;
  while (!text.empty()) {
    if (take_code_point(text) < 0) return false;
  }
  return true;
}

std::string to_utf8(std::string_view text) {
  std::string bytes(text);
  return is_utf8(text) ? bytes : convert(bytes, "WINDOWS-1252", 1);
}

std::string Utf16Decoder::decode(std::string_view bytes) {
  pending_ += bytes;
  return convert(pending_, big_endian_ ? "UTF-16BE" : "UTF-16LE", 2);
}

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\r", "\n", "\u00A0"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string one_line(std::string_view text) {
  std::string line(text);
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
  return line;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const std::int32_t point = take_code_point(text);
    width += point < 0 ? 1 : static_cast<std::size_t>(utf8proc_charwidth(point));
  }
  return width;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace ltlrace::results
