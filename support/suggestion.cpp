#include "support/suggestion.h"

#include <algorithm>
#include <numeric>

#include "support/text.h"

namespace ltlrace {
namespace {

/// Edits that turn `a` into `b`, where a swap of neighbours is one and case counts for nothing.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) { return (a[i] | 32) == (b[j] | 32); };
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(cost[0].begin(), cost[0].end(), 0);
  for (std::size_t i = 0; i < a.size(); ++i) {
    cost[i + 1][0] = i + 1;
    for (std::size_t j = 0; j < b.size(); ++j) {
      std::size_t& best = cost[i + 1][j + 1];
      best = std::min({cost[i][j + 1] + 1, cost[i + 1][j] + 1, cost[i][j] + (same(i, j) ? 0 : 1)});
      if (i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j)) {
        best = std::min(best, cost[i - 1][j - 1] + 1);
      }
    }
  }
  return cost.back().back();
}

}  // namespace

std::string suggestion(std::string_view name, std::vector<std::string_view> candidates) {
  constexpr std::size_t longest = 64;
  std::ranges::sort(candidates);
  std::string_view best;
  std::size_t least = std::min<std::size_t>(name.size() / 3, 2) + 1;
  for (const std::string_view candidate : candidates) {
    if (std::max(name.size(), candidate.size()) > longest) continue;
    if (const std::size_t distance = edit_distance(name, candidate); distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best.empty() ? "" : "; did you mean " + quote(best) + "?";
}

}  // namespace ltlrace
