// From a formula to its transition system.
#pragma once

#include "engine/logic/problem.h"
#include "engine/system/lower.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

struct BuiltSystem {
  TransitionSystem system;
  /// For `lift`, which turns a witness of the system into one of the problem.
  Signature signature;
  /// Empty unless they were asked for.
  Origins origins;
};

/// The symbolic tableau of the paper, with no pass applied. `formula` is the problem's own, or an
/// equivalent one.
BuiltSystem build_system(Problem& problem, Term formula, bool keep_origins = false);

}  // namespace ltlrace
