// The order in which a long word repeats the few rows of its witness.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engine/witness/far/closed_form.h"

namespace ltlrace {

/// A witness of more states than this is never written out in full.
inline constexpr std::size_t max_expanded_states = 10'000'000;
/// The sum of a position and a time bound must fit 63 bits.
inline constexpr std::size_t max_witness_states = 4'000'000'000'000'000'000;

/// A row of the witness's columns, or the head of a loop, whose body follows it in the list.
struct Segment {
  /// Of a loop: how often its body is repeated, at least once. Its counter starts at 0.
  std::uint64_t count = 0;
  /// Of a loop: how many segments its body has, at any depth. At least 1.
  std::size_t body = 0;
  /// Otherwise.
  std::size_t row = 0;

  bool is_loop() const { return body > 0; }
};

/// For each segment, the positions of the loops round it, outermost first.
std::vector<std::vector<std::size_t>> enclosing_loops(const std::vector<Segment>& segments);

/// How many states they stand for. Nothing if that exceeds `max_witness_states`.
std::optional<std::size_t> count_states(const std::vector<Segment>& segments);

/// For each segment, the position in the word at which it starts.
std::vector<ClosedForm> segment_positions(const std::vector<Segment>& segments);

/// Is given a state's row, and the counters of the loops round it.
using StateVisitor = std::function<void(std::size_t row, std::span<const Number> counters)>;
/// Visits each state of the word, in order.
void for_each_state(const std::vector<Segment>& segments, const StateVisitor& visit);

}  // namespace ltlrace
