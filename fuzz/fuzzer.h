// What the fuzz targets share. A reader may refuse its input with its own kind of error. Any other
// exception, a sanitizer's report, a hang or a broken `require` is a finding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace ltlrace::fuzz {

inline std::string text_of(const std::uint8_t* data, std::size_t size) {
  return {data, data + size};
}

/// For what is written, read back and written again.
inline void require_same(const std::string& first, const std::string& second) {
  if (first == second) return;
  std::fprintf(stderr, "This:\n%s\nwas read back as:\n%s\n", first.c_str(), second.c_str());
  std::abort();
}

}  // namespace ltlrace::fuzz
