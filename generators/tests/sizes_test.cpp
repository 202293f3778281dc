#include "generators/sizes.h"

#include <gtest/gtest.h>

#include "support/error.h"

namespace ltlrace {
namespace {

using Sizes = std::vector<std::size_t>;

testing::AssertionResult refused(const std::string& text, const std::string& cause) {
  try {
    parse_family_sizes(text);
  } catch (const InputError& error) {
    if (std::string(error.what()).find(cause) != std::string::npos) {
      return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << error.what();
  }
  return testing::AssertionFailure() << text << " was accepted";
}

TEST(Sizes, ReadsEveryForm) {
  EXPECT_EQ(parse_sizes("7"), Sizes{7});
  EXPECT_EQ(parse_sizes("1,2,5"), (Sizes{1, 2, 5}));
  EXPECT_EQ(parse_sizes("3..6"), (Sizes{3, 4, 5, 6}));
  EXPECT_EQ(parse_sizes("10..35+10"), (Sizes{10, 20, 30}));
  EXPECT_EQ(parse_sizes("1..16x2"), (Sizes{1, 2, 4, 8, 16}));
  EXPECT_EQ(parse_sizes("3..80x3"), (Sizes{3, 9, 27}));
}

TEST(Sizes, ComeInRisingOrderWithoutRepeats) {
  EXPECT_EQ(parse_sizes("9, 2..4, 3, 1..4x4"), (Sizes{1, 2, 3, 4, 9}));
}

TEST(Sizes, AGreatFactorDoesNotOverflow) {
  EXPECT_EQ(parse_sizes("1000000..1000000000000000x1000000000000000"), Sizes{1'000'000});
}

TEST(Sizes, EachMistakeIsNamed) {
  EXPECT_TRUE(refused("counter", "needs sizes"));
  EXPECT_TRUE(refused("countr=3", "unknown family 'countr'"));
  EXPECT_TRUE(refused("counter=", "a number is missing"));
  EXPECT_TRUE(refused("counter=-1", "expected a whole number at '-1'"));
  EXPECT_TRUE(refused("counter=1.5", "unexpected '.5'"));
  EXPECT_TRUE(refused("counter=9..3", "is empty"));
  EXPECT_TRUE(refused("counter=1..9+0", "at least 1"));
  EXPECT_TRUE(refused("counter=1..9x1", "at least 2"));
  EXPECT_TRUE(refused("counter=0..9x2", "cannot start at 0"));
  EXPECT_TRUE(refused("counter=0", "start at 1"));
}

TEST(Sizes, EachLimitIsNamed) {
  EXPECT_TRUE(refused("counter=99999999999999999999999", "limit of 1000000000000000"));
  EXPECT_TRUE(refused("counter=1..1000000000", "limit of 1000000 sizes"));
  EXPECT_TRUE(refused("sum=1,1000000", "limit of 256 MB"));
  EXPECT_TRUE(refused("random=1000000000000000", "limit of 256 MB"));
}

}  // namespace
}  // namespace ltlrace
