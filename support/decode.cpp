#include "support/decode.h"

#include <algorithm>
#include <array>

#include "support/error.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

using namespace std::string_view_literals;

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
    append_character(text, next.code);
    bytes.remove_prefix(next.size);
  }
  return text;
}

std::string from_utf16(std::string_view bytes, ByteOrder order, const std::string& name) {
  Utf16Decoder decoder(order);
  std::string text = decoder.decode(bytes);
  if (const auto at = decoder.damage()) {
    throw InputError(name + ": error: the UTF-16 text is damaged or cut short at byte " +
                     std::to_string(*at) + "; save it again, as UTF-8");
  }
  return text;
}

bool is_high_surrogate(char32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
bool is_low_surrogate(char32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }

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

std::string to_utf8(std::string_view bytes) {
  return is_utf8(bytes) ? std::string(bytes) : from_windows_1252(bytes);
}

/// Without a mark, UTF-16 shows in the zero half of its ASCII characters.
std::optional<ByteOrder> utf16_order(std::string_view start) {
  if (start.starts_with("\xFF\xFE")) return ByteOrder::Little;
  if (start.starts_with("\xFE\xFF")) return ByteOrder::Big;
  // A text that begins in plain ASCII is not, however many NULs it holds further on.
  constexpr std::size_t telling = 32;
  const auto plain = [](char c) { return c >= ' ' && c <= '~'; };
  if (start.size() >= telling && std::ranges::all_of(start.substr(0, telling), plain))
    return std::nullopt;
  const std::string_view sample = start.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == 0 ? 1 : 0;
  const std::size_t side = zeros[1] > zeros[0] ? 1 : 0;
  if (start.size() % 2 != 0 || zeros[side] * 8 <= sample.size()) return std::nullopt;
  if (zeros[1 - side] * 2 > zeros[side]) return std::nullopt;
  return side == 1 ? ByteOrder::Little : ByteOrder::Big;
}

char32_t Utf16Decoder::unit(std::size_t at) const {
  const std::size_t high = order_ == ByteOrder::Little ? 1 : 0;
  return static_cast<unsigned char>(pending_[at + high]) * 256U +
         static_cast<unsigned char>(pending_[at + 1 - high]);
}

std::string Utf16Decoder::decode(std::string_view bytes) {
  pending_ += bytes;
  std::string text;
  text.reserve(pending_.size() / 2);
  std::size_t at = 0;
  for (; at + 2 <= pending_.size(); at += 2) {
    char32_t code = unit(at);
    if (is_high_surrogate(code) && at + 4 > pending_.size()) break;
    if (is_high_surrogate(code) && is_low_surrogate(unit(at + 2))) {
      code = 0x10000 + ((code - 0xD800) << 10) + (unit(at += 2) - 0xDC00);
    } else if (is_high_surrogate(code) || is_low_surrogate(code)) {
      damage_ = damage_.value_or(decoded_ + at + 2);
      code = U'\uFFFD';
    }
    append_character(text, code);
  }
  pending_.erase(0, at);
  decoded_ += at;
  return text;
}

std::optional<std::size_t> Utf16Decoder::damage() const {
  if (damage_ || pending_.empty()) return damage_;
  return decoded_ + pending_.size() / 2 * 2;
}

}  // namespace ltlrace
