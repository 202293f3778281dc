// A state of a model, and the truth of its conditions there, straight from the text.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/pddl/model.h"

namespace ltlrace::pddl {

/// Nothing where it is undefined. A truth value is 0 or 1.
using Reading = std::optional<Number>;

/// It starts as the initial state.
class LiftedState {
 public:
  /// A ground atom or fluent.
  struct Cell {
    /// An atom that has none is false.
    Reading value = {};
    /// The number of the step that last wrote it.
    std::uint64_t written = 0;
  };

  explicit LiftedState(const Model& model);

  /// The object of each variable.
  std::vector<Id> binding;
  std::vector<Cell> cells;
  std::uint64_t steps = 0;
  /// If set, it gets the cell of each atom and fluent that is read.
  std::vector<Id>* reads = nullptr;

  /// Connectives and quantifiers follow Kleene's logic.
  Reading read(Id root);
  bool holds(Id condition) { return read(condition) == Number(1); }
  Id cell_of(const Node& application);
  /// Gives the variables their combination of objects with this number. False if there is none.
  bool choose(std::span<const Id> variables, std::uint64_t combination);

  /// The text with the objects of these variables put in.
  std::string instance(std::string_view text, std::span<const Id> bound) const;
  /// `, where (fuel p1) = 3 and (distance a b) = 7`, or nothing if it reads no fluent.
  std::string values_in(Id root, std::span<const Id> bound);
  /// For a condition that does not hold: the part that fails, with its values.
  std::string explain(Id condition, std::vector<Id> bound);

 private:
  struct Visit {
    Id node;
    std::uint64_t done = 0;
    Reading so_far = {};
  };

  Id child_cell(Id parent, Id object);
  Reading leaf(const Node& node);
  /// Returns whether the value is settled.
  static bool take_operand(const Node& node, Visit& visit, Reading operand);

  const Model& model_;
  /// The cells form a trie: one for each relation, and below each a child for each next object.
  std::unordered_map<std::uint64_t, Id> children_;
  std::vector<Visit> visits_;
};

}  // namespace ltlrace::pddl
