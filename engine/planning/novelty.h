// Novelty relative to a heuristic (Katz, Lipovetzky, Moshkovich and Tuisov, ICAPS 2017), for
// numeric states (Chen and Thiébaux, SoCS 2024).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/planning/compiled_task.h"

namespace ltlrace::planning {

/// A feature is a true proposition, or a number with its value, rounded to a few bits of its
/// distance from the start. The features share a table by their hashes, so the answers are
/// approximate.
class Novelty {
 public:
  /// For a state with more pairs than `most_pairs`, only single features count.
  Novelty(const CompiledTask& task, std::size_t most_pairs);

  /// 0 if no earlier state with as low an estimate had some feature of this one, 1 if that holds of
  /// a pair of features, and else 2. It looks only at those in which the state differs from
  /// `parent`.
  std::uint32_t rate(std::span<const Word> state, std::span<const Word> parent, float estimate);

 private:
  std::uint64_t feature(GateId variable, Word value) const;
  bool improves(std::uint64_t hash, float estimate);

  const CompiledTask& task_;
  std::size_t most_pairs_;
  std::vector<float> best_;
  std::vector<std::uint64_t> changed_;
};

}  // namespace ltlrace::planning
