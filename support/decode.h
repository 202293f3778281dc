// Text as editors, shells and spreadsheets save it, turned into UTF-8.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ltlrace {

/// `bytes` as valid UTF-8 without a byte-order mark: a view of them if they are that already, else
/// of `buffer`. Reads UTF-16 in either order, and takes all other bytes for Windows-1252. Throws
/// InputError, with `name`, for what is not text.
std::string_view decode(std::string_view bytes, const std::string& name, std::string& buffer);

/// The text itself if it is UTF-8, and otherwise its reading as Windows-1252. Where it is plainly
/// UTF-8 but for a few stray bytes, only those are read so.
std::string to_utf8(std::string_view bytes);

enum class ByteOrder : std::uint8_t { Little, Big };

/// The byte order, if a text that starts with these bytes is in UTF-16.
std::optional<ByteOrder> utf16_order(std::string_view start);

/// Turns UTF-16, which may arrive in pieces of any size, into UTF-8.
class Utf16Decoder {
 public:
  explicit Utf16Decoder(ByteOrder order) : order_(order) {}

  /// Half a surrogate pair becomes U+FFFD. An unfinished last character waits for the next piece.
  std::string decode(std::string_view bytes);
  /// The first byte at which the text so far is damaged or cut short.
  std::optional<std::size_t> damage() const;

 private:
  char32_t unit(std::size_t at) const;

  ByteOrder order_;
  std::string pending_;
  std::size_t decoded_ = 0;  // The number of bytes before `pending_`.
  std::optional<std::size_t> damage_;
};

}  // namespace ltlrace
