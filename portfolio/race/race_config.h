// From a configuration's name to the members that race.
#pragma once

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
  /// For the portfolio: each member takes those that it has.
  OptionValues options = {};

  bool is_portfolio() const { return members.empty(); }
  /// Of the portfolio. Throws InputError unless some member has the option and takes the value.
  void set(const std::string& option, const std::string& value);
  Plan plan(const Features& features, std::size_t cores, std::optional<Seconds> limit = {}) const;
  /// How many of `available` cores it can keep busy.
  std::size_t cores(std::size_t available) const;
  bool has_outside_solver() const;
  /// Its options and its outside solvers' commands, for the `setup` column. Empty if it has none.
  std::string setup() const;
};

/// The most configurations that one sweep may stand for.
inline constexpr std::size_t max_sweep = 1000;

/// What a suite adds to the names of the built-in configurations.
struct Definitions {
  /// Each point of a sweep is one of them, with a name such as `rival:seed=1`.
  std::vector<Member> members = {};
  /// Variants of the portfolio, which cannot join a race.
  std::vector<RaceConfig> portfolios = {};
  std::vector<SolverProgram> backends = {};

  std::vector<std::string> names() const;
  /// Adds those of another suite. Throws InputError for a name that the two define differently.
  void add(const Definitions& others);
};

/// Throws InputError for a name that is neither built in nor defined.
RaceConfig parse_race_config(std::string_view name, const Definitions& defined = {});

/// The same, but a name may stand for several: `all`, or one with `*` in it, for each built-in
/// configuration that matches, with the options after its colon; `members` for each that the
/// portfolio races on integers with `next` terms; and the name of a sweep, alone or in a race, for
/// each of its points.
std::vector<RaceConfig> parse_race_configs(const std::string& name,
                                           const Definitions& defined = {});

}  // namespace ltlrace::portfolio
