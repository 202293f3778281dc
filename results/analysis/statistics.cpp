#include "results/analysis/statistics.h"

#include <algorithm>
#include <array>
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

// The 97.5% quantile of Student's t distribution: from a table, and beyond it by the Cornish-Fisher
// expansion, which is then right to four digits.
double t_quantile(std::size_t degrees) {
  constexpr std::array table = {12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060};
  if (degrees <= table.size()) return table.at(degrees - 1);
  const auto n = static_cast<double>(degrees);
  return 1.959964 + (2.372271 + (2.822499 + (2.555850 + 1.589534 / n) / n) / n) / n;
}

}  // namespace

std::optional<Estimate> estimate_mean(const std::vector<double>& values) {
  if (values.empty()) return std::nullopt;
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  if (values.size() == 1) return Estimate{mean, std::nullopt, 1};
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const double margin = t_quantile(values.size() - 1) * std::sqrt(squares / (count - 1) / count);
  return Estimate{mean, Interval{mean - margin, mean + margin}, values.size()};
}

std::optional<Estimate> estimate_geometric_mean(std::vector<double> values) {
  for (double& value : values) value = std::log(value);
  std::optional<Estimate> estimate = estimate_mean(values);
  if (!estimate) return estimate;
  estimate->value = std::exp(estimate->value);
  if (auto& interval = estimate->interval) {
    *interval = {std::exp(interval->low), std::exp(interval->high)};
  }
  return estimate;
}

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

double sign_test(std::size_t heads, std::size_t tosses) {
  double p = 0;
  double log_term = -double(tosses) * std::log(2.0);
  for (std::size_t tails = 0; tails + heads <= tosses; ++tails) {
    p += std::exp(log_term);
    log_term += std::log(double(tosses - tails) / double(tails + 1));
  }
  return std::min(p, 1.0);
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
