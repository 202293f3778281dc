// The lemmas of property-directed reachability, level by level, and the queries that use them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "engine/pdr/predicate_abstraction.h"

namespace ltlrace {

struct Move {
  enum class Kind : std::uint8_t { Ends, Steps, Blocked };

  Kind kind;
  /// For Steps.
  Cube successor = {};
  /// For Blocked: the state cannot end a trace within this many steps.
  std::size_t level = 0;
};

/// Any call throws Unsupported if the solver gives no answer.
class Frames {
 public:
  Frames(Task& task, const PredicateAbstraction& abstraction, const PdrOptions& options);

  void open_level();
  /// Finds that the state can be the last, or a successor that no lemma keeps from ending within
  /// `level` - 1 steps. Failing both, it learns a lemma that covers the state.
  Move advance(const Cube& state, std::size_t level);
  /// Raises each lemma as far as it goes. If a level falls empty, those above it show that no trace
  /// ever ends: this is checked afresh, and they are returned. The start must be blocked at
  /// the top level.
  std::optional<std::vector<Cube>> fixpoint();

 private:
  struct Level {
    Term active;  // Switches on the lemmas of this level and of all above it.
    std::vector<Cube> lemmas;
  };

  bool blocked(Cube& cube, std::size_t level);
  void generalize(Cube& lemma, std::size_t level);
  void learn(const Cube& lemma, std::size_t level);
  std::optional<std::size_t> covering_level(const Cube& state, std::size_t least);
  std::vector<Cube> recheck(std::size_t least);

  Task& task_;
  TermStore& store_;
  const PredicateAbstraction& abstraction_;
  PdrOptions options_;
  std::vector<Level> levels_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace ltlrace
