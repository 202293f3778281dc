#include "portfolio/race/race_config.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fnmatch.h>

#include <algorithm>

#include "support/error.h"
#include "support/suggestion.h"

namespace ltlrace::portfolio {
namespace {

constexpr Features typical = {.integers = true, .shifts = true};

Member parse_member(std::string_view name, const Definitions& defined) {
  const auto known = std::ranges::find(defined.members, name, &Member::name);
  if (known != defined.members.end()) return *known;
  if (name == "portfolio") {
    throw InputError("the portfolio cannot join a race: name its members, or run it beside them");
  }
  try {
    return {parse_config(name)};
  } catch (const InputError& error) {
    std::vector<std::string> others = {"portfolio"};
    for (const Member& member : defined.members) {
      const std::string stem = member.name().substr(0, member.name().find(':'));
      if (stem != others.back()) others.push_back(stem);
    }
    throw InputError(fmt::format("{}\nThere are also races, as in a+b, and: {}{}", error.what(),
                                 fmt::join(others, ", "), suggestion(name, others)));
  }
}

/// Splits at each `+`, but not inside a defined name such as `rival:step=1e+3`.
std::vector<std::string> member_names(std::string_view race, const Definitions& defined) {
  std::vector<std::string> names;
  while (true) {
    std::size_t end = std::min(race.find('+'), race.size());
    for (const Member& member : defined.members) {
      const std::string name = member.name();
      if (race == name || race.starts_with(name + '+')) end = std::max(end, name.size());
    }
    names.emplace_back(race.substr(0, end));
    if (end == race.size()) return names;
    race.remove_prefix(end + 1);
  }
}

/// The points of the sweep `name`, or else the name itself.
std::vector<std::string> sweep_points(const std::string& name, const Definitions& defined) {
  std::vector<std::string> points;
  for (const Member& member : defined.members) {
    if (member.name() == name) return {name};
    if (member.name().starts_with(name + ':')) points.push_back(member.name());
  }
  return points.empty() ? std::vector{name} : points;
}

/// One race for each choice of a point from each sweep in it.
std::vector<std::string> swept_races(const std::string& race, const Definitions& defined) {
  std::vector<std::string> races = {""};
  const char* separator = "";
  for (const std::string& member : member_names(race, defined)) {
    std::vector<std::string> longer;
    for (const std::string& point : sweep_points(member, defined)) {
      for (const std::string& start : races)
        longer.push_back(fmt::format("{}{}{}", start, separator, point));
      if (longer.size() <= max_sweep) continue;
      throw InputError(fmt::format("'{}' stands for more than {} races", race, max_sweep));
    }
    races = std::move(longer);
    separator = "+";
  }
  return races;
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

void Definitions::add(const Definitions& others) {
  for (const Member& member : others.members) {
    const auto known = std::ranges::find(members, member.name(), &Member::name);
    if (known == members.end()) {
      members.push_back(member);
    } else if (known->solver != member.solver) {
      throw InputError(fmt::format("two suites define '{}' differently", member.name()));
    }
  }
}

RaceConfig parse_race_config(std::string_view name, const Definitions& defined) {
  RaceConfig config = {std::string(name)};
  if (name == "portfolio") return config;
  for (const std::string& member : member_names(name, defined)) {
    config.members.push_back(parse_member(member, defined));
  }
  if (config.members.size() > max_members) {
    throw InputError("a race takes at most " + std::to_string(max_members) + " members");
  }
  return config;
}

std::vector<RaceConfig> parse_race_configs(const std::string& name, const Definitions& defined) {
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
  if (!configs.empty()) return configs;
  for (const std::string& race : swept_races(name, defined)) {
    configs.push_back(parse_race_config(race, defined));
  }
  return configs;
}

}  // namespace ltlrace::portfolio
