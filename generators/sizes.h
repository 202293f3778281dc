// How users ask for instances: SIZES and FAMILY=SIZES.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "generators/family.h"

namespace ltlrace {

/// The most sizes that one SIZES may stand for.
inline constexpr std::size_t max_size_count = 1'000'000;

/// Reads `7`, `1..50`, `10..2750+10`, `1..1024x2`, or several of them with commas between. Gives
/// at least one size, in rising order and without repeats. Throws InputError.
std::vector<std::size_t> parse_sizes(std::string_view text);

struct FamilySizes {
  const Family* family = nullptr;
  std::vector<std::size_t> sizes;
};

/// Reads `counter=1..50`, for a built-in family or those of `others` that find_families() gives.
/// Every size has passed `check_size`. Throws InputError.
std::vector<FamilySizes> parse_family_sizes(std::string_view text,
                                            std::span<const Family* const> others = {});

}  // namespace ltlrace
