// Unpacks gzip while it is read.
#pragma once

#include <cstdint>
#include <string>

#include "support/csv.h"

namespace ltlrace::logs {

// A file may unpack to this size, or to so many times its own if that is more.
inline constexpr std::uint64_t max_unpacked_bytes = std::uint64_t{256} << 20;
inline constexpr std::uint64_t max_unpacked_ratio = 200;

/// The same bytes, unless they start as gzip does. The source throws InputError, naming the input,
/// if that is damaged or unpacks past the limit.
ByteSource unpacked(ByteSource packed, const std::string& name);

}  // namespace ltlrace::logs
