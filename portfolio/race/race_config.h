// From a configuration's name to the members that race.
#pragma once

#include <string>
#include <string_view>

#include "portfolio/race/race.h"

namespace ltlrace::portfolio {

/// What `--config` names: one solver, a portfolio, or several of these joined by `+`.
struct RaceConfig {
  std::string name;
  /// Of a portfolio, all that may race on some formula.
  Plan members = {};
  /// Whether it is `portfolio` or a variant of that, and then the options that it was given.
  bool is_default = false;
  OptionValues options = {};

  friend bool operator==(const RaceConfig&, const RaceConfig&) = default;

  /// Whether it is or holds a portfolio, so that the formula and the cores decide its plan.
  bool is_portfolio() const;
  /// Sets the option on each member that has it. Throws InputError unless some member does, and all
  /// those take the value.
  void set(const std::string& option, const std::string& value);
  /// Moves the default portfolio's strategies to this back end, and leaves out those that cannot.
  void move_to(Backend backend);
  Plan plan(const Features& features, std::size_t cores, Shape shape = {}) const;
  /// How many of `available` cores it can keep busy.
  std::size_t cores(std::size_t available) const;
  bool has_outside_solver() const;
  /// For the questions that only our own strategies take. It is the default portfolio if none is
  /// left.
  RaceConfig without_outside_solvers() const;
  /// Its options and its outside solvers' commands, for the `setup` column. Empty if it has none.
  std::string setup() const;
};

/// The most configurations that one sweep may stand for.
inline constexpr std::size_t max_sweep = 1000;

/// What a suite adds to the names of the built-in configurations.
struct Definitions {
  /// Each point of a sweep is one of them, with a name such as `rival:seed=1`.
  std::vector<Member> members = {};
  /// Portfolios, and their variants.
  std::vector<RaceConfig> portfolios = {};
  std::vector<SolverProgram> backends = {};
  std::vector<UserProgram> encodings = {};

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
