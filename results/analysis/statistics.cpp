#include "results/analysis/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ltlrace::results {
namespace {

constexpr std::size_t most_exact_pairs = 2500;

// The number of orderings with u inversions is the coefficient of q^u in the Gaussian binomial
// coefficient, which is the product over i of (1 - q^(n+i)) / (1 - q^i).
double exact_tail(std::size_t m, std::size_t n, std::size_t inversions) {
  std::vector<long double> orderings(inversions + 1);
  orderings[0] = 1;
  for (std::size_t i = 1; i <= m; ++i) {
    for (std::size_t u = inversions; u >= n + i; --u) orderings[u] -= orderings[u - n - i];
    for (std::size_t u = i; u <= inversions; ++u) orderings[u] += orderings[u - i];
  }
  const long double count = std::accumulate(orderings.begin(), orderings.end(), 0.0L);
  return std::clamp(static_cast<double>(count) * least_p_value(m, n), 0.0, 1.0);
}

double normal_tail(double m, double n, double inversions) {
  const double z = (inversions + 0.5 - m * n / 2) / std::sqrt(m * n * (m + n + 1) / 12);
  return std::erfc(-z / std::sqrt(2.0)) / 2;
}

}  // namespace

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

double rank_test(const std::vector<double>& before, const std::vector<double>& after) {
  std::size_t inversions = 0;
  for (const double earlier : before) {
    for (const double later : after) inversions += later <= earlier ? 1 : 0;
  }
  const std::size_t m = before.size();
  const std::size_t n = after.size();
  return m * n <= most_exact_pairs ? exact_tail(m, n, inversions)
                                   : normal_tail(double(m), double(n), double(inversions));
}

double least_p_value(std::size_t before, std::size_t after) {
  double p = 1;
  for (std::size_t i = 1; i <= before; ++i) p *= double(i) / double(after + i);
  return p;
}

std::vector<double> adjust_p_values(const std::vector<double>& p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return p_values[a] < p_values[b]; });
  std::vector<double> adjusted(p_values.size());
  double least = 1;
  for (std::size_t rank = order.size(); rank > 0; --rank) {
    const std::size_t index = order[rank - 1];
    least = std::min(least, p_values[index] * double(order.size()) / double(rank));
    adjusted[index] = least;
  }
  return adjusted;
}

}  // namespace ltlrace::results
