#include "portfolio/race/unsat_core.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace ltlrace::portfolio {
namespace {

using Positions = std::vector<std::size_t>;

bool never() { return false; }

TEST(MinimiseCore, FindsExactlyOneOfAnyTwoConflicts) {
  const auto positions = [](unsigned bits) {
    Positions found;
    for (std::size_t i = 0; i < 6; ++i) {
      if ((bits >> i & 1) != 0) found.push_back(i);
    }
    return found;
  };
  for (unsigned a = 1; a < 64; ++a) {
    for (unsigned b = 1; b < 64; ++b) {
      const auto check = [&](const Positions& kept) {
        const bool conflict =
            std::ranges::includes(kept, positions(a)) || std::ranges::includes(kept, positions(b));
        return conflict ? Verdict::Unsat : Verdict::Sat;
      };
      const Core core = minimise_core(6, check, never);
      const bool is_a = core.conjuncts == positions(a) && (a == b || (a & b) != b);
      const bool is_b = core.conjuncts == positions(b) && (a & b) != a;
      ASSERT_TRUE((is_a || is_b) && core.undecided.empty()) << a << " and " << b;
    }
  }
}

TEST(MinimiseCore, ASmallCoreAmongManyTakesFewChecks) {
  const Positions conflict = {17, 4000, 9999};
  int checks = 0;
  const auto check = [&](const Positions& kept) {
    ++checks;
    return std::ranges::includes(kept, conflict) ? Verdict::Unsat : Verdict::Sat;
  };
  EXPECT_EQ(minimise_core(10'000, check, never).conjuncts, conflict);
  EXPECT_LE(checks, 3 * 2 * 14);
}

TEST(MinimiseCore, KeepsWhatItCannotDecideAndSaysSo) {
  const auto check = [](const Positions& kept) {
    if (kept.front() != 0) return Verdict::Sat;
    return kept.back() == 3 ? Verdict::Unsat : Verdict::Unknown;
  };
  const Core core = minimise_core(4, check, never);
  EXPECT_EQ(core.conjuncts, (Positions{0, 3}));
  EXPECT_EQ(core.undecided, Positions{3});
  EXPECT_EQ(minimise_core(4, check, [] { return true; }).undecided.size(), 4U);
}

}  // namespace
}  // namespace ltlrace::portfolio
