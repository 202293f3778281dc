#include "engine/search/inductive_step.h"

#include <algorithm>
#include <bit>

namespace ltlrace {

std::size_t next_induction_depth(std::size_t depth) {
  return depth + std::max<std::size_t>(1, std::bit_floor(depth) / 2);
}

bool InductiveStep::holds(std::size_t depth) {
  constexpr std::uint64_t greatest_scale = std::uint64_t{1} << 32U;
  if (depth < due_) return false;
  due_ = next_induction_depth(depth);
  if (!path_) path_ = open_(scale_);
  const Verdict verdict = can_end(*path_, depth);
  if (verdict == Verdict::Unknown) {
    path_.reset();
    scale_ = std::min(2 * scale_, greatest_scale);
  }
  return verdict == Verdict::Unsat;
}

Verdict InductiveStep::strengthen(OpenPath open, std::size_t depth) {
  std::unique_ptr<Unrolling> path = open(scale_);
  const Verdict verdict = can_end(*path, depth);
  if (verdict != Verdict::Unknown) {
    open_ = std::move(open);
    path_ = std::move(path);
  }
  return verdict;
}

Verdict InductiveStep::can_end(Unrolling& path, std::size_t depth) const {
  while (path.states() < depth + extra_states_) path.extend();
  return path.can_end();
}

}  // namespace ltlrace
