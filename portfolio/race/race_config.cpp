#include "portfolio/race/race_config.h"

#include <fnmatch.h>

#include <algorithm>

#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

constexpr Features typical = {.integers = true, .shifts = true};

Member parse_member(std::string_view name, std::span<const OutsideSolver> outside_solvers) {
  const auto outside = std::ranges::find(outside_solvers, name, &OutsideSolver::name);
  if (outside != outside_solvers.end()) return {*outside};
  if (name == "portfolio") {
    throw InputError("the portfolio cannot join a race: name its members, or run it beside them");
  }
  try {
    return {parse_config(name)};
  } catch (const InputError& error) {
    std::string others = "portfolio";
    for (const OutsideSolver& solver : outside_solvers) others += ", " + solver.name;
    throw InputError(error.what() + ("\nThere are also races, as in a+b, and: " + others));
  }
}

Plan moved_to(Backend backend, const Plan& plan) {
  std::vector<Config> unused = all_configs();
  Plan moved;
  for (Member member : plan) {
    auto& config = std::get<Config>(member.solver);
    config.backend = backend;
    if (std::erase(unused, config) != 0) moved.push_back(member);
  }
  if (moved.empty()) moved.push_back({Config{"doubling", backend}});
  return moved;
}

}  // namespace

Plan RaceConfig::plan(const Features& features, std::size_t cores,
                      std::optional<Seconds> limit) const {
  if (!is_portfolio()) return members;
  const Plan chosen = default_plan(features, cores, limit);
  return backend ? moved_to(*backend, chosen) : chosen;
}

std::size_t RaceConfig::cores(std::size_t available) const {
  return std::min(available, plan(typical, available).size());
}

bool RaceConfig::has_outside_solver() const {
  return std::ranges::any_of(members, [](const Member& member) {
    return std::holds_alternative<OutsideSolver>(member.solver);
  });
}

RaceConfig parse_race_config(std::string_view name,
                             std::span<const OutsideSolver> outside_solvers) {
  RaceConfig config = {std::string(name)};
  if (name == "portfolio") return config;
  for (std::size_t start = 0; start <= name.size();) {
    const std::size_t end = std::min(name.find('+', start), name.size());
    config.members.push_back(parse_member(name.substr(start, end - start), outside_solvers));
    start = end + 1;
  }
  if (config.members.size() > max_members) {
    throw InputError("a race takes at most " + std::to_string(max_members) + " members");
  }
  return config;
}

std::vector<RaceConfig> parse_race_configs(const std::string& name,
                                           std::span<const OutsideSolver> outside_solvers) {
  std::vector<RaceConfig> configs;
  if (name == "members") {
    for (const Member& member : default_plan(typical, max_members)) {
      configs.push_back({member.name(), {{member.solver}}});
    }
    return configs;
  }
  const std::string pattern = name == "all" ? "*" : name;
  for (const Config& config : all_configs()) {
    if (fnmatch(pattern.c_str(), config.name().c_str(), 0) != 0) continue;
    configs.push_back({config.name(), {{config}}});
  }
  if (configs.empty()) configs.push_back(parse_race_config(name, outside_solvers));
  return configs;
}

}  // namespace ltlrace::portfolio
