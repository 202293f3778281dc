// The limit that every reader of users' files shares.
#pragma once

#include <cstddef>

namespace ltlrace {

/// The longest text that is read. Callers check a file's size before they read it.
inline constexpr std::size_t max_formula_bytes = std::size_t{256} << 20;

}  // namespace ltlrace
