// `ltlrace report`, `compare` and `merge`: what is made of result files. Each member of the options
// is the flag of that name. A cancellation throws Failure.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ltlrace/control.h"

namespace ltlrace::v1 {

struct ReportOptions {
  /// `cactus`, `scatter`, `scaling` or `history`.
  std::optional<std::string> figure = {};
  /// `scores`, `families`, `instances`, `frontiers` or `baseline`.
  std::optional<std::string> table = {};
  std::vector<std::string> filters = {};
  std::vector<std::string> configs = {};
  /// Each is `CONFIG=TEXT`.
  std::vector<std::string> names = {};
  bool pool_seeds = false;
  std::optional<std::string> metric = {};
  bool spread = false;
  std::optional<std::string> baseline = {};
  std::optional<std::string> title = {};
  /// As in `8.5x6cm`.
  std::optional<std::string> size = {};
  /// `linear` or `log`.
  std::optional<std::string> x_axis = {};
  std::optional<std::string> y_axis = {};
  bool per_instance = false;
  bool overwrite = false;
};

/// Writes a page in HTML, or one figure or table. The extension of `out` gives the format.
void report(const std::vector<std::string>& files, const std::string& out,
            const ReportOptions& options = {}, const Control& control = {});

/// When a change is a regression.
struct Thresholds {
  /// In percent.
  std::optional<double> time = {};
  std::optional<double> effort = {};
  std::optional<double> memory = {};
  /// A time never fails for rising by less.
  std::optional<Seconds> floor = {};
  bool use_time = true;
  bool use_effort = true;
  bool any_host = false;
  bool any_solver = false;
};

struct CompareOptions {
  /// Of Comparison::text: `readable`, `markdown`, `json` or `benchmark`.
  std::string format = "readable";
  std::vector<std::string> filters = {};
  bool pool_seeds = false;
  bool all = false;
  /// Not for `compare_configs`.
  Thresholds thresholds = {};
};

struct Comparison {
  enum class Outcome { Pass, CannotTell, Fail };

  Outcome outcome = Outcome::Pass;
  std::string text = {};
};

/// Fails on a regression from one file to the other.
Comparison compare(const std::string& old_file, const std::string& new_file,
                   const CompareOptions& options = {}, const Control& control = {});
/// Sets the other configurations of one file against `baseline`. Fails on a wrong verdict or a
/// fault.
Comparison compare_configs(const std::string& file, const std::string& baseline,
                           const CompareOptions& options = {}, const Control& control = {});

struct MergeOptions {
  bool overwrite = false;
};

struct MergeReport {
  std::uint64_t rows = 0;
  /// Counts of runs.
  std::uint64_t missing = 0;
  std::uint64_t wrong = 0;
  std::uint64_t faults = 0;
  /// On those, and on duplicates, for people.
  std::string text = {};
};

/// Joins result files, such as shards.
MergeReport merge(const std::vector<std::string>& files, const std::string& out,
                  const MergeOptions& options = {}, const Control& control = {});

}  // namespace ltlrace::v1
