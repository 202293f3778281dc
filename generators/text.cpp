#include "generators/text.h"

#include <cmath>

namespace ltlrace::family {

std::string repeat(std::string_view text, std::size_t count) {
  std::string copies;
  copies.reserve(text.size() * count);
  for (std::size_t i = 0; i < count; ++i) copies += text;
  return copies;
}

double digits(double n) { return std::floor(std::log10(n + 1)) + 1; }

}  // namespace ltlrace::family
