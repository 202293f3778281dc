#include "benchmarks/tune/selection.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "results/analysis/statistics.h"

namespace ltlrace::benchmarks {
namespace {

/// A smaller gain on one instance is taken for noise.
constexpr double least_gain_factor = 1.2;
constexpr double least_gain_seconds = 0.01;

double total_cost(const Members& members, const TimeTable& table) {
  const std::vector<double> costs = costs_of(members, table);
  return std::accumulate(costs.begin(), costs.end(), 0.0);
}

/// The candidate that goes best with the others. Of those that add nothing, the best on its own.
std::size_t best_addition(const Members& candidates, const Members& others,
                          const TimeTable& table) {
  const std::vector<double> without = costs_of(others, table);
  std::vector<std::pair<std::pair<double, double>, std::size_t>> ranking;
  for (const std::size_t candidate : candidates) {
    if (std::ranges::count(others, candidate) != 0) continue;
    const std::vector<double> own = costs_of({candidate}, table);
    std::pair<double, double> totals;
    for (std::size_t i = 0; i < own.size(); ++i) {
      totals.first += std::min(own[i], without[i]);
      totals.second += own[i];
    }
    ranking.emplace_back(totals, candidate);
  }
  return std::ranges::min(ranking).second;
}

}  // namespace

std::vector<double> costs_of(const Members& members, const TimeTable& table) {
  std::vector<double> costs;
  costs.reserve(table.limits.size());
  for (std::size_t instance = 0; instance < table.limits.size(); ++instance) {
    double cost = 2 * table.limits[instance];
    for (const std::size_t member : members)
      cost = std::min(cost, table.slowdown * table.times[member][instance].seconds);
    costs.push_back(cost);
  }
  return costs;
}

Members best_members(const Members& candidates, std::size_t count, const TimeTable& table) {
  Members members;
  while (members.size() < std::min(count, candidates.size()))
    members.push_back(best_addition(candidates, members, table));
  for (bool improved = true; std::exchange(improved, false);) {
    for (std::size_t place = 0; place < members.size(); ++place) {
      Members swapped = members;
      swapped.erase(swapped.begin() + static_cast<std::ptrdiff_t>(place));
      swapped.push_back(best_addition(candidates, swapped, table));
      if (total_cost(swapped, table) >= total_cost(members, table)) continue;
      members[place] = swapped.back();
      improved = true;
    }
  }
  return members;
}

bool is_outclassed(std::size_t candidate, const Members& members, const TimeTable& table) {
  const std::vector<double> present = costs_of(members, table);
  const std::vector<double> own = costs_of({candidate}, table);
  bool gains = false;
  for (std::size_t i = 0; i < own.size(); ++i)
    gains |= own[i] * least_gain_factor + least_gain_seconds < present[i];
  if (!gains) return true;
  return std::ranges::all_of(members, [&](std::size_t member) {
    Members swapped = members;
    std::ranges::replace(swapped, member, candidate);
    std::vector<double> losses = costs_of(swapped, table);
    for (std::size_t i = 0; i < losses.size(); ++i) losses[i] -= present[i];
    const auto loss = results::estimate_mean(losses);
    return loss && loss->interval && loss->interval->low > 0;
  });
}

}  // namespace ltlrace::benchmarks
