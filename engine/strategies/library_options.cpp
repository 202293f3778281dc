#include "engine/strategies/library_options.h"

namespace ltlrace {

Solving solving_of(const Options& options) {
  return options.is("solving", "fresh") ? Solving::Fresh : Solving::Incremental;
}

Minimality minimality_of(const Options& options) {
  if (!options.on("minimality")) return Minimality::None;
  return options.certify() ? Minimality::EarlyEnd : Minimality::Full;
}

InvariantOptions invariant_options(const Options& options) {
  const auto on = [&](std::string_view name) {
    return options.has(name) ? options.on(name) : options.is("invariants", "all");
  };
  return {.bounds = on("bounds"),
          .congruences = on("congruences"),
          .pairs = on("pairs"),
          .remainders = on("remainders"),
          .quadratic_bounds = on("quadratic-bounds"),
          .partitioning = on("partitioning")};
}

ReductionOptions reduction_options(const Options& options, const ReductionLimits& limits) {
  return {.limits = limits,
          .control_flow = options.on("control-flow"),
          .explicit_values = options.on("explicit-values"),
          .implied_guards = options.on("implied-guards"),
          .large_blocks = options.on("large-blocks"),
          .keep_stuttering = options.certify()};
}

}  // namespace ltlrace
