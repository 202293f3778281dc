// The table of strategies.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/search/task.h"
#include "engine/strategies/options.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// Gives SAT with a witness for the system's outputs, UNSAT with a sentence on why, or UNKNOWN with
/// its cause. It may throw Unsupported.
using RunOnSystem = Outcome(Task& task, const TransitionSystem& system, const Options& options);
/// Gives the text that `ltlrace encode` prints for `*task.bound`.
using EncodeSystem = std::string(Task& task, const TransitionSystem& system,
                                 const Options& options);
/// The same two, for a strategy that reads the formula itself.
using RunOnFormula = Outcome(Task& task, const Options& options);
using EncodeFormula = std::string(Task& task);

struct Strategy {
  std::string_view name;
  std::string_view summary;
  /// It is not run on a formula with any other.
  Theories theories;
  /// Either these two, or the next two.
  RunOnSystem* run = nullptr;
  EncodeSystem* encode = nullptr;
  RunOnFormula* run_on_formula = nullptr;
  EncodeFormula* encode_formula = nullptr;
  /// Whether its models are always shortest.
  bool shortest = false;
  /// Whether its UNSAT can come with a `Proof`.
  bool certifies = true;
  bool runs_on_cvc5 = true;  // All run on Z3.
  bool runs_on_cadical = false;
};

std::span<const Strategy> strategies();
/// Throws InputError if there is none.
const Strategy& strategy_named(std::string_view name);

}  // namespace ltlrace
