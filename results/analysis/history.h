// How each configuration has fared from version to version: all that a plot of it needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "results/analysis/steps.h"
#include "results/analysis/versions.h"

namespace ltlrace::results {

/// One configuration over all its instances, at one version.
struct TrendPoint {
  /// Its position in History::versions.
  std::size_t version = 0;
  std::string solver_version = {};
  /// Those that this version ran, and the two scores over them.
  std::size_t instances = 0;
  std::size_t solved = 0;
  double par2 = 0;
  /// The geometric mean of each instance's time over its time at the first version. It covers the
  /// `timed` instances that this version ran and any version solved. An unsolved one counts as its
  /// time limit, which makes the mean a lower bound. So a weak commit changes only its own point.
  std::optional<double> time = {};
  bool time_is_bound = false;
  std::size_t timed = 0;
  /// The same over the solved instances. Nothing under another solver version than the first.
  std::optional<double> effort = {};
};

struct Trend {
  std::string config;
  /// For each version that ran it.
  std::vector<TrendPoint> points = {};
};

/// One configuration on one instance, at one version.
struct CurvePoint {
  std::size_t version = 0;
  bool solved = false;
  /// The median, and the fastest and the slowest run. Nothing if no run was solved or timed out.
  std::optional<MedianTime> time = {};
  double fastest_s = 0;
  double slowest_s = 0;
  std::optional<std::uint64_t> effort = {};
};

struct Curve {
  std::string instance;
  std::string config;
  std::vector<CurvePoint> points = {};
};

/// Refers to the files' records, which must outlive it.
struct History {
  std::vector<Version> versions;
  /// These two are in order of first appearance.
  std::vector<Trend> trends = {};
  std::vector<Curve> curves = {};
  /// In order of version. Those that are Change::CannotTell are doubts, and no steps of a curve.
  std::vector<Step> steps = {};
};

History history(const std::vector<ResultFile>& files, const CompareOptions& options = {});

}  // namespace ltlrace::results
