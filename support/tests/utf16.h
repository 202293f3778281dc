#pragma once

#include <string>

#include "support/decode.h"

namespace ltlrace::test {

inline std::string utf16(const std::u16string& text, ByteOrder order) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += char(order == ByteOrder::Big ? unit >> 8 : unit);
    bytes += char(order == ByteOrder::Big ? unit : unit >> 8);
  }
  return bytes;
}

}  // namespace ltlrace::test
