#include "engine/witness/far/segments.h"

namespace ltlrace {

std::vector<std::vector<std::size_t>> enclosing_loops(const std::vector<Segment>& segments) {
  std::vector<std::vector<std::size_t>> loops;
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < segments.size(); ++at) {
    while (!open.empty() && open.back() + segments[open.back()].body < at) open.pop_back();
    loops.push_back(open);
    if (segments[at].is_loop()) open.push_back(at);
  }
  return loops;
}

std::optional<std::size_t> count_states(const std::vector<Segment>& segments) {
  const auto loops = enclosing_loops(segments);
  Number total;
  for (std::size_t at = 0; at < segments.size(); ++at) {
    if (segments[at].count > max_witness_states) return std::nullopt;
    if (segments[at].is_loop()) continue;
    Number visits = 1;
    for (const std::size_t loop : loops[at])
      visits *= static_cast<std::int64_t>(segments[loop].count);
    total += visits;
  }
  if (total > static_cast<std::int64_t>(max_witness_states)) return std::nullopt;
  return static_cast<std::size_t>(total.to_int64().value_or(0));
}

std::vector<ClosedForm> segment_positions(const std::vector<Segment>& segments) {
  const auto loops = enclosing_loops(segments);
  std::vector<Number> body_states(segments.size());
  for (std::size_t at = segments.size(); at-- > 0;) {
    const Number own = segments[at].is_loop()
                           ? body_states[at] * static_cast<std::int64_t>(segments[at].count)
                           : 1;
    if (!loops[at].empty()) body_states[loops[at].back()] += own;
  }
  std::vector<ClosedForm> positions;
  std::vector<ClosedForm> next{ClosedForm()};  // By depth: the position of the next segment.
  for (std::size_t at = 0; at < segments.size(); ++at) {
    next.resize(loops[at].size() + 1);
    positions.push_back(next.back());
    const bool loop = segments[at].is_loop();
    next.back() =
        next.back() +
        (loop ? body_states[at] * static_cast<std::int64_t>(segments[at].count) : Number(1));
    if (loop)
      next.push_back(positions.back() + ClosedForm::counter(loops[at].size()) * body_states[at]);
  }
  return positions;
}

void for_each_state(const std::vector<Segment>& segments, const StateVisitor& visit) {
  std::vector<std::size_t> open;
  std::vector<Number> counters;
  for (std::size_t at = 0; at < segments.size() || !open.empty();) {
    if (!open.empty() && at > open.back() + segments[open.back()].body) {
      if ((counters.back() += 1) < static_cast<std::int64_t>(segments[open.back()].count)) {
        at = open.back() + 1;
      } else {
        open.pop_back();
        counters.pop_back();
      }
    } else if (segments[at].is_loop()) {
      open.push_back(at++);
      counters.emplace_back();
    } else {
      visit(segments[at++].row, counters);
    }
  }
}

}  // namespace ltlrace
