#include "benchmarks/tune/candidates.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace ltlrace::benchmarks {
namespace {

TEST(Candidates, NeverHaveTheValueThatAnOptionHasAlready) {
  const std::vector<std::string> variants = neighbours_of("unravel/cvc5", {});
  EXPECT_EQ(std::ranges::count(variants, "unravel/cvc5:freeze=on"), 1);
  EXPECT_EQ(std::ranges::count(variants, "unravel/cvc5:freeze=off"), 0);
}

}  // namespace
}  // namespace ltlrace::benchmarks
