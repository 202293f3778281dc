// From a configuration's name to the members that race.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "portfolio/race/race.h"

namespace ltlrace::portfolio {

/// What `--config` names: one solver, several joined by `+`, or the portfolio.
struct RaceConfig {
  std::string name = "portfolio";
  /// All start at once. Empty for the portfolio, whose plan depends on the formula.
  Plan members = {};
  /// Moves the portfolio's strategies to this back end, and leaves out those that cannot move.
  std::optional<Backend> backend = {};

  bool is_portfolio() const { return members.empty(); }
  Plan plan(const Features& features, std::size_t cores, std::optional<Seconds> limit = {}) const;
  /// How many of `available` cores it can keep busy.
  std::size_t cores(std::size_t available) const;
  bool has_outside_solver() const;
};

/// Throws InputError for a name that is neither a configuration nor one of `outside_solvers`.
RaceConfig parse_race_config(std::string_view name,
                             std::span<const OutsideSolver> outside_solvers = {});

/// The same, but `all`, or a name with `*` in it, stands for each configuration that matches,
/// and `members` for each that the portfolio races on integers with `next` terms.
std::vector<RaceConfig> parse_race_configs(const std::string& name,
                                           std::span<const OutsideSolver> outside_solvers);

}  // namespace ltlrace::portfolio
