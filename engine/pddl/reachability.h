// The ground actions that are reachable if no action deletes anything, and numbers never matter.
#pragma once

#include <unordered_map>
#include <vector>

#include "engine/pddl/instantiation.h"

namespace ltlrace::pddl {

struct GroundFact {
  /// In the initial state: the atom is true, or the fluent has a value.
  const Fact* initial = nullptr;
  /// That holds in some state of the relaxation.
  bool reached = false;
  /// Some reachable action deletes the atom, or writes the fluent.
  bool changed = false;
};

struct Reachable {
  std::unordered_map<GroundKey, GroundFact> facts;
  /// In the order of their schemas and objects.
  std::vector<GroundKey> actions;
};

/// Throws InputError if there are too many, and TooMuchWork.
Reachable reachable_actions(const Model& model, TermStore& store, Instantiation& terms);

}  // namespace ltlrace::pddl
