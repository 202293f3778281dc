// Which top-level conjuncts of an unsatisfiable formula conflict.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "engine/verdict.h"
#include "portfolio/race/race_config.h"

namespace ltlrace::portfolio {

struct Core {
  /// Rising positions. Their conjunction is unsatisfiable.
  std::vector<std::size_t> conjuncts;
  /// Those that the rest were neither shown to need nor to do without. If there are none, the core
  /// is minimal.
  std::vector<std::size_t> undecided;
};

/// Decides the conjunction at some rising positions, of which there is at least one.
using SubsetCheck = std::function<Verdict(const std::vector<std::size_t>&)>;

/// By deletion, of halves first: a core of k among n takes O(k log n) checks. The conjunction of
/// all `count` must be unsatisfiable. It makes no more checks once `exhausted` says so.
Core minimise_core(std::size_t count, const SubsetCheck& check,
                   const std::function<bool()>& exhausted);

/// Minimises a core with races for checks. They share what is left of the time limit, and since
/// any may never end, a first pass gives each only a moment. If some stay undecided, a second gives
/// each 5 s, a tenth of the limit, or ten times `spent`, if that is more; but never over a third of
/// what is left.
class CoreSearch {
 public:
  /// `spent` is how long the proof for the whole formula took.
  CoreSearch(const RaceConfig& config, Query query, Setup setup, Seconds spent);

  Core run(std::size_t count);
  /// The reply of a check whose members disagreed, which ends the search.
  const std::optional<Reply>& conflict() const { return conflict_; }

 private:
  Verdict check(const std::vector<std::size_t>& conjuncts, Seconds limit);
  Seconds time_left() const;

  const RaceConfig& config_;
  Query query_;
  Setup setup_;
  Clock::time_point start_ = Clock::now();
  Seconds total_;
  Seconds short_limit_;
  Seconds long_limit_;
  std::optional<Reply> conflict_;
};

}  // namespace ltlrace::portfolio
