// The states that a search has seen, packed into bytes.
#pragma once

#include <cstdint>
#include <deque>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "engine/planning/compiled_task.h"

namespace ltlrace::planning {

/// Dense, from 0.
using StateId = std::uint32_t;

class StateTable {
 public:
  /// With `dominance`, it compares states in the numbers of which only one direction helps.
  StateTable(const CompiledTask& task, bool dominance);

  /// Nothing if it knows the state, or one that dominates it.
  std::optional<StateId> insert(std::span<const Word> state);
  void unpack(StateId id, std::span<Word> state) const;
  /// Whether a later state was found to dominate it.
  bool is_dominated(StateId id) const { return records_[id].dominated; }

 private:
  static constexpr StateId none = ~StateId{0};

  /// Its bytes are the key, which is the propositions and the `keys_`, and then the `monotone_`.
  struct Record {
    const std::uint8_t* bytes;
    std::uint32_t size;
    /// The next among the undominated states with this key.
    StateId rival = none;
    bool dominated = false;
  };

  /// A hash set of states, which compares only their first bytes.
  class Index {
   public:
    /// The place for a state that starts with these bytes. It holds `none` if there is no such.
    StateId& find(std::span<const std::uint8_t> start, const std::deque<Record>& records);

   private:
    struct Slot {
      std::uint32_t hash = 0;
      StateId id = none;
    };

    std::vector<Slot> slots_{64};
    std::size_t used_ = 0;
  };

  bool meets_better(StateId& first, std::size_t key_size, std::span<const Word> state);

  const CompiledTask& task_;
  std::vector<GateId> propositions_;
  std::vector<GateId> keys_;
  std::vector<GateId> monotone_;
  std::pmr::monotonic_buffer_resource arena_;
  std::deque<Record> records_;
  Index by_state_;
  Index by_key_;
  std::vector<std::uint8_t> packed_;
};

}  // namespace ltlrace::planning
