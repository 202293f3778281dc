// The step of k-induction. Its base case is `search_bounds`.
//
// Take a shortest run, and suppose that none has k states or fewer. Then its last k states form a
// path that begins after the start and can end. So if there is no such path, there is no run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

#include "engine/search/bounded_search.h"

namespace ltlrace {

/// 1, 2, 3, 4, 6, 8, 12, 16 and so on. What one depth proves, every greater one does, so few need
/// be tried.
std::size_t next_induction_depth(std::size_t depth);

class InductiveStep {
 public:
  /// Gives a path that begins anywhere, whose queries may take work in proportion to `scale`.
  using OpenPath = std::function<std::unique_ptr<Unrolling>(std::uint64_t scale)>;

  /// The path has `extra_states` more than the depth.
  explicit InductiveStep(OpenPath open, std::size_t extra_states = 0)
      : open_(std::move(open)), extra_states_(extra_states) {}

  /// Whether the step holds at this depth, which must rise from call to call. False also if the
  /// depth is passed over, or the work runs out; then the next try gets twice as much.
  bool holds(std::size_t depth);
  /// Tries the step on another kind of path, which it keeps from then on unless the answer is
  /// Unknown. Unsat means that the step holds.
  Verdict strengthen(OpenPath open, std::size_t depth);

 private:
  Verdict can_end(Unrolling& path, std::size_t depth) const;

  OpenPath open_;
  std::size_t extra_states_;
  std::unique_ptr<Unrolling> path_;
  std::uint64_t scale_ = 1;
  std::size_t due_ = 0;
};

}  // namespace ltlrace
