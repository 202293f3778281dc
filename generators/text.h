// What the files of families/ write their formulas with.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "generators/family.h"

namespace ltlrace::family {

/// `count` copies of `text`.
std::string repeat(std::string_view text, std::size_t count);
/// `item(i)` for `i` from `first` to `last`, with `separator` between.
template <class Item>
std::string join(std::string_view separator, std::size_t first, std::size_t last, Item item) {
  std::string text;
  for (std::size_t i = first; i <= last; ++i) {
    if (i > first) text += separator;
    text += item(i);
  }
  return text;
}

/// The most decimal digits that a number up to `n` has.
double digits(double n);
inline std::size_t one_more(std::size_t n) { return n + 1; }

}  // namespace ltlrace::family
