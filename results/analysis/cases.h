// Runs, arranged as cases: what the figures and tables are made from.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "results/analysis/metrics.h"
#include "results/analysis/sample.h"
#include "results/analysis/statistics.h"

namespace ltlrace::results {

/// One configuration on one instance, over its repetitions.
struct CaseResult {
  Sample sample;
  /// The verdict if it is solved. Wrong if a run is wrong or disputed. Else the first failure.
  Status status = Status::Unknown;

  const Record& run() const { return *sample.runs().front(); }
  bool is_solved() const { return solved(status); }
  /// The median. The wall time of a timeout is its limit.
  std::optional<double> value(const Metric& metric) const;
  /// The least and the most over the repetitions. Nothing if they agree, or it is not solved.
  std::optional<Interval> spread(const Metric& metric) const;
};

using CaseList = std::vector<const CaseResult*>;

/// Refers to records, which must outlive it.
class Cases {
 public:
  /// `configs` gives the order. `unranked` are left out of the virtual best.
  Cases(const std::vector<const Record*>& runs, const std::vector<std::string>& configs,
        const std::vector<std::string>& unranked = {});
  Cases(const Cases&) = delete;
  Cases& operator=(const Cases&) = delete;

  /// Those that have runs.
  const std::vector<std::string>& configs() const { return configs_; }
  const CaseList& of_config(const std::string& config) const { return by_config_.at(config); }
  /// The cases of each instance, by family and size, or else by name.
  const std::vector<CaseList>& instances() const { return instances_; }
  /// The cases of each family that has sizes, with its name.
  std::vector<std::pair<std::string, CaseList>> families() const;

  /// Never if there are not two to rank.
  bool is_ranked(const std::string& config) const;
  /// For each instance, the ranked case that is solved at the least cost, or else some ranked case.
  CaseList virtual_best(const std::function<double(const CaseResult&)>& cost) const;
  /// Whether some configuration lacks an instance that another ran.
  bool is_uneven() const { return cases_.size() < instances_.size() * configs_.size(); }
  /// Sentences on what else would make a figure or a table mislead.
  std::vector<std::string> caveats(const Metric& metric) const;

 private:
  std::map<std::pair<std::string_view, std::string_view>, CaseResult> cases_;
  std::vector<std::string> configs_;
  std::vector<std::string> ranked_;
  std::map<std::string, CaseList> by_config_;
  std::vector<CaseList> instances_;
};

/// Null if that configuration is not among them.
const CaseResult* case_of(const CaseList& cases, std::string_view config);
/// Of one configuration, in their order.
CaseList cases_of(const CaseList& cases, std::string_view config);
double mean_par2(const CaseList& cases);

/// Of one configuration on one family: the largest case that is solved, and the next larger one.
struct Reach {
  const CaseResult* last = nullptr;
  const CaseResult* next = nullptr;
};

/// The cases must be in order of size.
Reach reach_of(const CaseList& cases);

/// With numbers in the order of their values: `f-2` comes before `f-10`.
bool naturally_before(const std::string& first, const std::string& second);

}  // namespace ltlrace::results
