// The largest size of a family that a configuration solves within its limits.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "benchmarks/run/run_source.h"
#include "results/analysis/table.h"

namespace ltlrace::benchmarks {

struct SearchRange {
  std::size_t least = 1;
  std::size_t most = max_family_size;
  /// Bisection stops once the unsolved size is within this many percent of the solved one.
  std::size_t precision = 0;
};

struct SearchState {
  /// The largest size that was solved.
  std::optional<std::size_t> solved;
  /// The size to try now. Nothing once the search is over.
  std::optional<std::size_t> next;
};

/// Doubles the size until a run fails, then bisects, taking it that larger sizes are no easier. It
/// replays the search from `tried`, which says whether a size was solved, and so can be resumed.
SearchState search(const SearchRange& range, const std::map<std::size_t, bool>& tried);

/// One search for each family and configuration. They run side by side.
class Frontiers : public RunSource {
 public:
  /// A search keeps to the sizes that both `range` and its family allow.
  Frontiers(const std::vector<const Family*>& families, std::vector<BenchConfig> configs,
            const SearchRange& range);

  std::optional<Run> take() override;
  void finish(const Run& run, const results::Record& record) override;
  /// Throws InputError for a run under another time limit.
  std::optional<Run> find(const results::Record& record) const override;
  std::optional<std::size_t> planned() const override { return std::nullopt; }
  std::string plan() const override { return {}; }

  /// A row for each family and a column for each configuration. `>=` marks a search that is not
  /// over, reached the end of its range or ended at a size that could not be generated, and `-` one
  /// that solved nothing.
  results::Table table() const;

 private:
  struct Search {
    const Family* family;
    const BenchConfig* config;
    SearchRange range;
    std::map<std::size_t, bool> tried = {};
    /// The sizes that failed without being run, since there was no formula.
    std::set<std::size_t> untested = {};
    bool busy = false;
  };

  Run run_of(std::size_t id, std::size_t n) const;

  std::vector<BenchConfig> configs_;
  std::vector<Search> searches_;
};

}  // namespace ltlrace::benchmarks
