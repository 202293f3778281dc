// Sets the configurations of one result file against one of them, instance by instance.
// The report does the same under its filters, in report/page/baseline.js.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "results/analysis/metrics.h"
#include "results/analysis/statistics.h"
#include "results/file/reader.h"

namespace ltlrace::results {

/// The costs that are compared by ratios.
extern const std::array<Metric, 4> ratio_metrics;

/// One configuration, on the instances that it and the baseline both ran. An instance is solved if
/// most of its repetitions are, and none is wrong.
struct Standing {
  /// Its name; then, if the name stands for several programs in the file, what tells them apart.
  std::string config;
  std::size_t instances = 0;
  std::size_t solved = 0;
  std::size_t both_solved = 0;
  /// The instances that only it solves, and that only the baseline solves.
  std::vector<std::string> gained = {};
  std::vector<std::string> lost = {};
  /// Nothing without instances.
  std::optional<double> par2 = {};
  /// Its PAR-2 less the baseline's, in seconds.
  std::optional<Estimate> par2_change = {};
  /// For each of ratio_metrics, the geometric mean of its median over the baseline's, on the
  /// instances that both solve at a cost above zero. Nothing if there are none.
  std::array<std::optional<Estimate>, ratio_metrics.size()> ratios = {};
};

struct BaselineComparison {
  Standing baseline;
  /// By their change in PAR-2, best first.
  std::vector<Standing> others = {};
  /// A line for each wrong or disputed verdict, and for each run in which a member had a fault.
  std::vector<std::string> wrong = {};
  std::vector<std::string> faults = {};
  /// Sentences on what the figures leave out, or cannot support.
  std::vector<std::string> notes = {};
};

/// Throws Error if `baseline` does not name one configuration of the file, or there is no other.
BaselineComparison compare_to_baseline(const ResultFile& file, const std::string& baseline);

}  // namespace ltlrace::results
