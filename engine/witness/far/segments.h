// A long word in few lines: states, and loops whose states have their values in closed form.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "engine/logic/symbol.h"
#include "engine/witness/far/closed_form.h"

namespace ltlrace {

struct Witness;

/// A witness of more states than this is never written out in full.
inline constexpr std::size_t max_expanded_states = 10'000'000;
/// The sum of a position and a time bound must fit 63 bits.
inline constexpr std::size_t max_witness_states = 4'000'000'000'000'000'000;

/// A state, or the head of a loop, whose body follows it in the list.
struct Segment {
  /// Of a state. A variable that is left out is 0.
  std::map<Symbol, ClosedForm> values = {};
  /// Of a loop: how often its body is repeated, at least once. Its counter starts at 0.
  std::uint64_t count = 0;
  /// Of a loop: how many segments its body has, at any depth. At least 1.
  std::size_t body = 0;

  bool is_loop() const { return body > 0; }
};

/// For each segment, the positions of the loops round it, outermost first.
std::vector<std::vector<std::size_t>> enclosing_loops(const std::vector<Segment>& segments);

/// How many states they stand for. Nothing if that exceeds `max_witness_states`.
std::optional<std::size_t> count_states(const std::vector<Segment>& segments);

/// For each segment, the position in the word at which it starts.
std::vector<ClosedForm> segment_positions(const std::vector<Segment>& segments);

/// The same witness, with a value for each variable in each state in place of its segments.
Witness expanded(const Witness& witness);

}  // namespace ltlrace
