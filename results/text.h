// Text on its way into and out of result files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace ltlrace::results {

bool is_utf8(std::string_view text);
/// The text itself if it is UTF-8, and otherwise its reading as Windows-1252. A name comes back
/// from a result file in this form.
std::string to_utf8(std::string_view text);

/// Turns UTF-16, which may arrive in pieces of any size, into UTF-8.
class Utf16Decoder {
 public:
  explicit Utf16Decoder(bool big_endian) : big_endian_(big_endian) {}
  std::string decode(std::string_view bytes);

 private:
  bool big_endian_;
  std::string pending_;
};

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
/// With control characters as spaces, so that a name cannot break a line or steer a terminal.
std::string one_line(std::string_view text);
/// The number of terminal columns that UTF-8 text takes.
std::size_t display_width(std::string_view text);
/// `1 run`, `2 runs`.
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace ltlrace::results
