#include "engine/syntax/decode.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <optional>

#include "engine/error.h"
#include "engine/syntax/source.h"

namespace ltlrace::syntax {
namespace {

using namespace std::string_view_literals;

enum class ByteOrder : std::uint8_t { Little, Big };

void append(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

bool starts_with_ascii_word(std::string_view bytes) {
  std::uint64_t word = 0;
  if (bytes.size() < sizeof word) return false;
  std::memcpy(&word, bytes.data(), sizeof word);
  return (word & 0x8080808080808080) == 0;
}

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t size = starts_with_ascii_word(bytes) ? 8 : first_character(bytes).size;
    if (size == 0) return false;
    bytes.remove_prefix(size);
  }
  return true;
}

/// Whether it is UTF-8 with a few stray bytes, as after an edit in a second editor. Windows-1252
/// makes a valid sequence only by chance, and hardly one that starts with Â, Ã or â.
bool is_mostly_utf8(std::string_view bytes) {
  std::ptrdiff_t lead = 0;
  while (!bytes.empty()) {
    const std::size_t size = first_character(bytes).size;
    if (size > 1 && "\xC2\xC3\xE2"sv.find(bytes[0]) != std::string_view::npos) return true;
    lead += size == 0 ? -1 : size > 1 ? 1 : 0;
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return lead > 0;
}

std::string from_windows_1252(std::string_view bytes) {
  // It is Latin-1 but for these, from 0x80 on.
  constexpr std::u32string_view extras = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(extras.size() == 32);
  std::string text;
  text.reserve(bytes.size());
  const bool mixed = is_mostly_utf8(bytes);
  while (!bytes.empty()) {
    Character next = mixed ? first_character(bytes) : Character();
    if (next.size == 0) {
      const char32_t code = static_cast<unsigned char>(bytes[0]);
      next = {code >= 0x80 && code < 0xA0 ? extras[code - 0x80] : code, 1};
    }
    append(text, next.code);
    bytes.remove_prefix(next.size);
  }
  return text;
}

/// Without a mark, UTF-16 shows in the zero half of its ASCII characters.
std::optional<ByteOrder> utf16_order(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return ByteOrder::Little;
  if (bytes.starts_with("\xFE\xFF")) return ByteOrder::Big;
  const std::string_view sample = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == 0 ? 1 : 0;
  const std::size_t side = zeros[1] > zeros[0] ? 1 : 0;
  if (bytes.size() % 2 != 0 || zeros[side] * 8 <= sample.size()) return std::nullopt;
  if (zeros[1 - side] * 2 > zeros[side]) return std::nullopt;
  return side == 1 ? ByteOrder::Little : ByteOrder::Big;
}

std::string from_utf16(std::string_view bytes, ByteOrder order, const std::string& name) {
  const std::size_t high = order == ByteOrder::Little ? 1 : 0;
  const auto broken = [&](std::size_t at) {
    return InputError(name + ": error: the UTF-16 text is damaged or cut short at byte " +
                      std::to_string(at) + "; save it again, as UTF-8");
  };
  const auto unit = [&](std::size_t at) -> char32_t {
    if (at + 1 >= bytes.size()) throw broken(at);
    return static_cast<unsigned char>(bytes[at + high]) * 256U +
           static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xD800 && code < 0xE000) {
      const char32_t low = unit(at += 2);
      if (code >= 0xDC00 || low < 0xDC00 || low >= 0xE000) throw broken(at);
      code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
    }
    append(text, code);
  }
  return text;
}

std::string_view without_mark(std::string_view text) {
  return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

}  // namespace

std::string_view decode(std::string_view bytes, const std::string& name, std::string& buffer) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    throw InputError(name + ": error: the text is in UTF-32; save it as UTF-8");
  }
  std::string_view text = without_mark(bytes);
  if (const auto order = utf16_order(bytes)) {
    text = without_mark(buffer = from_utf16(bytes, *order, name));
  } else if (!is_utf8(text)) {
    text = buffer = from_windows_1252(text);
  }
  if (text.find('\0') != std::string_view::npos) {
    throw InputError(name + ": error: this is binary data (it holds a NUL), not plain text");
  }
  return text;
}

std::string normalized(std::string_view name) {
  const auto plain_space = [](utf8proc_int32_t code, void*) {
    return utf8proc_category(code) == UTF8PROC_CATEGORY_ZS ? ' ' : code;
  };
  utf8proc_uint8_t* bytes = nullptr;
  const auto size = utf8proc_map_custom(
      reinterpret_cast<const utf8proc_uint8_t*>(name.data()), std::ssize(name), &bytes,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE), plain_space, nullptr);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, std::free);
  if (size < 0) throw std::bad_alloc();  // The text is valid, so nothing else can go wrong.
  return {bytes, bytes + size};
}

}  // namespace ltlrace::syntax
