// The statistics behind the comparisons.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace ltlrace::results {

/// Of at least one value. Infinite values are allowed.
double median(std::vector<double> values);

struct Interval {
  double low = 0;
  double high = 0;
};

struct Estimate {
  double value = 0;
  /// Its 95% confidence interval. Nothing for a single value.
  std::optional<Interval> interval = {};
  /// How many values it comes from.
  std::size_t count = 0;
};

/// With Student's t interval. Nothing if there are no values.
std::optional<Estimate> estimate_mean(const std::vector<double>& values);
/// The same on the logarithms of positive values.
std::optional<Estimate> estimate_geometric_mean(std::vector<double> values);

/// The one-sided Mann-Whitney test: the chance of `after` outranking `before` by this much, were
/// both drawn from one distribution. Ties count against a difference. Exact up to 2,500 pairs of
/// values, and by the normal approximation beyond.
double rank_test(const std::vector<double>& before, const std::vector<double>& after);

/// The least p-value that rank_test can give for samples of these sizes.
double least_p_value(std::size_t before, std::size_t after);

/// The one-sided sign test: the chance of at least so many heads in so many tosses of a fair coin.
double sign_test(std::size_t heads, std::size_t tosses);

/// The Benjamini-Hochberg adjustment. If no sample has changed, the chance that any adjusted value
/// is below some level is at most that level, as with Bonferroni's. Unlike there, samples that
/// changed together support each other, so a broad slowdown takes fewer repetitions to show.
std::vector<double> adjust_p_values(const std::vector<double>& p_values);

}  // namespace ltlrace::results
