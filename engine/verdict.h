#pragma once

#include <cstdint>

namespace ltlrace {

enum class Verdict : std::uint8_t { Sat, Unsat, Unknown };

}  // namespace ltlrace
