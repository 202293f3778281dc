// Property-directed reachability over the values of the variables, on the control-flow graph.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/control/shared_at_locations.h"
#include "engine/pdr/data/conjectures.h"

namespace ltlrace {

/// What it can search.
inline constexpr Theories data_search_theories = linear_arithmetic.with(Theory::Bits);

/// Any call throws Unsupported if the solver gives no answer.
class DataSearch {
 public:
  /// The system must outlive it.
  DataSearch(Task& task, const TransitionSystem& system, const DataOptions& options);

  /// Goes on for about so much effort, and gives the verdict if it finds one within the bound.
  std::optional<Outcome> run(std::uint64_t units);

 private:
  void exchange_invariants();
  Outcome proof(const std::vector<Term>& invariants);

  Task& task_;
  DataOptions options_;
  Reduction reduction_;
  SharedAtLocations shared_;
  ReachedStates reached_;
  EdgeQueries queries_;
  Conjectures conjectures_;
  std::uint64_t simulation_due_;
  std::uint64_t exchange_due_;
};

}  // namespace ltlrace
