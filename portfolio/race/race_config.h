// From a configuration's name to the members that race.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "portfolio/race/race.h"

namespace ltlrace::portfolio {

/// What `--config` names: one solver, several joined by `+`, or the portfolio.
struct Lineup {
  std::string name = "portfolio";
  /// All start at once. Empty for the portfolio, whose plan depends on the formula.
  Plan members = {};
  /// Moves the portfolio's strategies to this back end, and leaves out those that cannot move.
  std::optional<Backend> backend = {};

  bool is_portfolio() const { return members.empty(); }
  Plan plan(const Features& features, std::size_t cores, std::optional<Seconds> limit = {}) const;
  /// How many of `available` cores it can keep busy.
  std::size_t cores(std::size_t available) const;
  bool has_outsider() const;
};

/// Throws InputError for a name that is neither a configuration nor one of `outsiders`.
Lineup parse_lineup(std::string_view name, std::span<const OutsideSolver> outsiders = {});

/// The same, but `all`, or a name with `*` in it, stands for each configuration that matches,
/// and `members` for each that the portfolio races on integers with `next` terms.
std::vector<Lineup> parse_lineups(const std::string& name,
                                  std::span<const OutsideSolver> outsiders);

}  // namespace ltlrace::portfolio
