// The bounds that guards set on variables, seen as stocks that operators consume and produce.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/planning/compiled_task.h"

namespace ltlrace::planning {

using ResourceId = std::uint32_t;

/// Its stock is `sign * variable - floor`. An operator that consumes it cannot make that negative.
/// The numbers are estimates, for heuristics alone.
struct Resource {
  struct Producer {
    OperatorId op;
    double amount;
  };

  GateId variable;
  double sign;
  double floor;
  std::vector<Producer> producers = {};
  /// The most that one operator consumes.
  double portion = 0;
  /// The steps that it takes to produce one unit from nothing, or from the initial stocks.
  double unit_cost = 0;
  /// Its cheapest production consumes only resources of lower rank.
  std::uint32_t rank = 0;
};

struct Resources {
  /// Negative for what is consumed.
  struct Use {
    ResourceId resource;
    double amount;
  };

  explicit Resources(const CompiledTask& task);

  std::vector<Resource> list;
  /// For each operator.
  std::vector<std::vector<Use>> uses;
};

}  // namespace ltlrace::planning
