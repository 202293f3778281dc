// The field's usual tables, for a paper.
#pragma once

#include <string>

#include "results/analysis/baseline.h"
#include "results/analysis/cases.h"
#include "results/analysis/table.h"

namespace ltlrace::results {

struct TableOptions {
  Metric metric;
  /// Whether the table of instances has the least and the most over the repetitions.
  bool spread = false;
  /// For CSV: numbers keep their digits, and each cell holds one value.
  bool for_programs = false;
};

/// A row for each configuration, best first, and one for the virtual best.
Table scores_table(const Cases& cases, const TableOptions& options);
/// Family by configuration: how many are solved, and their total cost. A file's family is its
/// folder.
Table families_table(const Cases& cases, const TableOptions& options);
/// Instance by configuration: the median cost.
Table instances_table(const Cases& cases, const TableOptions& options);
/// Family by configuration: the largest size that is solved, and its cost. Throws Error if there is
/// no family.
Table frontiers_table(const Cases& cases, const TableOptions& options);
/// Throws Error unless the metric is one of ratio_metrics.
Table baseline_table(const BaselineComparison& comparison, const TableOptions& options);

}  // namespace ltlrace::results
