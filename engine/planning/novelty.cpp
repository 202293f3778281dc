#include "engine/planning/novelty.h"

#include <bit>
#include <limits>

#include "engine/planning/random.h"

namespace ltlrace::planning {
namespace {

constexpr std::size_t novelty_table_size = 1 << 18;
/// Of a double's 52 bits of mantissa.
constexpr int dropped_bits = 48;

}  // namespace

Novelty::Novelty(const CompiledTask& task, std::size_t most_pairs)
    : task_(task),
      most_pairs_(most_pairs),
      best_(novelty_table_size, std::numeric_limits<float>::infinity()) {}

std::uint64_t Novelty::feature(GateId variable, Word value) const {
  const Words& words = task_.circuit.words;
  const double distance = words.approximate(value) - words.approximate(task_.initial[variable]);
  return mix_bits((std::bit_cast<std::uint64_t>(distance) >> dropped_bits << 32) + variable + 1);
}

bool Novelty::improves(std::uint64_t hash, float estimate) {
  float& best = best_[hash % novelty_table_size];
  if (estimate >= best) return false;
  best = estimate;
  return true;
}

std::uint32_t Novelty::rate(std::span<const Word> state, std::span<const Word> parent,
                            float estimate) {
  bool single = false;
  bool pair = false;
  changed_.clear();
  std::size_t others = 0;
  const auto counts = [&](GateId variable) {
    return state[variable] != 0 || !task_.is_proposition(variable);
  };
  for (GateId variable = 0; variable < state.size(); ++variable) {
    if (!counts(variable)) continue;
    ++others;
    if (state[variable] != parent[variable])
      single |= improves(changed_.emplace_back(feature(variable, state[variable])), estimate);
  }
  if (changed_.size() * others > most_pairs_) return single ? 0 : 2;
  for (GateId variable = 0; variable < state.size(); ++variable) {
    if (!counts(variable)) continue;
    const std::uint64_t other = feature(variable, state[variable]);
    for (const std::uint64_t one : changed_) pair |= improves(one + other, estimate);
  }
  return single ? 0 : pair ? 1 : 2;
}

}  // namespace ltlrace::planning
