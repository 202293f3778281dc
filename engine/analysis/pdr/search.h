#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/analysis/minimality.h"

namespace ltlrace {

Outcome run_pdr(Task& task);

struct PdrAttempt {
  /// How it follows that there is no model, if it does.
  std::optional<std::string> proof;
  /// Whether more queries might find one.
  bool cut_short = false;
};

/// Looks for a proof alone, in about so many queries. The machine must be `make_machine`'s own.
PdrAttempt attempt_pdr(Task& task, const Machine& machine, std::uint64_t queries);

}  // namespace ltlrace
