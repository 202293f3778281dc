#include "portfolio/race/race_config.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fnmatch.h>

#include <algorithm>

#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::portfolio {
namespace {

constexpr Features typical = {.integers = true, .shifts = true};

bool names_portfolio(std::string_view name, const Definitions& defined) {
  return name == "portfolio" || name.starts_with("portfolio:") ||
         std::ranges::count(defined.portfolios, name, &RaceConfig::name) != 0;
}

/// The portfolio's members for any formula.
std::vector<Config> possible_members() {
  std::vector<Config> configs;
  for (const Features& features : {typical, Features()}) {
    for (const Member& member : default_plan(features, max_members)) {
      configs.push_back(std::get<Config>(member.solver));
    }
  }
  return configs;
}

Member with_options(Config config, const OptionValues& options) {
  for (const auto& [option, value] : options) config.set(option, value);
  config.check_solver_options();
  return {std::move(config)};
}

Member parse_member(std::string_view name, const Definitions& defined) {
  const auto known = std::ranges::find(defined.members, name, &Member::name);
  if (known != defined.members.end()) return *known;
  if (names_portfolio(name, defined)) {
    throw InputError("the portfolio cannot join a race: name its members, or run it beside them");
  }
  const Spelling spelling = Spelling::parse(name);
  std::optional<Config> config;
  try {
    config = parse_config(spelling.name, defined.backends);
  } catch (const InputError& error) {
    std::vector<std::string> others = {"portfolio"};
    for (const std::string& other : defined.names()) {
      const std::string stem = other.substr(0, other.find(':'));
      if (stem != others.back()) others.push_back(stem);
    }
    throw InputError(fmt::format("{}\nThere are also races, as in a+b, and: {}{}", error.what(),
                                 fmt::join(others, ", "), suggestion(name, others)));
  }
  return with_options(*config, spelling.options);
}

/// Splits at each `+`, but not inside a defined name such as `rival:step=1e+3`.
std::vector<std::string> member_names(std::string_view race, const Definitions& defined) {
  std::vector<std::string> names;
  while (true) {
    std::size_t end = std::min(race.find('+'), race.size());
    for (const std::string& name : defined.names()) {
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
  for (const std::string& other : defined.names()) {
    if (other == name) return {name};
    if (other.starts_with(name + ':')) points.push_back(other);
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
  Plan chosen = default_plan(features, cores, limit);
  if (backend) chosen = moved_to(*backend, chosen);
  for (Member& member : chosen) {
    auto& config = std::get<Config>(member.solver);
    config.label = config.name();
    for (const auto& [option, value] : options) {
      if (config.takes(option)) config.set(option, value);
    }
  }
  return chosen;
}

void RaceConfig::set(const std::string& option, const std::string& value) {
  bool taken = false;
  for (const Config& config : possible_members()) {
    if (!config.takes(option)) continue;
    options[option] =
        std::get<Config>(with_options(config, {{option, value}}).solver).options.at(option);
    taken = true;
  }
  if (taken) return;
  std::vector<std::string_view> known;
  for (const OptionInfo& info : option_table()) known.push_back(info.name);
  std::erase(known, option);
  throw InputError(fmt::format("no member of the portfolio has the option {}{}", quote(option),
                               suggestion(option, known)));
}

std::size_t RaceConfig::cores(std::size_t available) const {
  return std::min(available, plan(typical, available).size());
}

std::string RaceConfig::setup() const {
  if (is_portfolio()) return options.empty() ? "" : Spelling{"portfolio", options}.str();
  if (members.size() == 1) return members[0].setup();
  std::vector<std::string> parts;
  for (const Member& member : members) {
    const std::string own = member.setup();
    if (!own.empty()) parts.push_back(own == member.name() ? own : member.name() + ": " + own);
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

bool RaceConfig::has_outside_solver() const {
  return std::ranges::any_of(members, [](const Member& member) {
    return std::holds_alternative<OutsideSolver>(member.solver);
  });
}

std::vector<std::string> Definitions::names() const {
  std::vector<std::string> all;
  all.reserve(members.size() + portfolios.size());
  for (const Member& member : members) all.push_back(member.name());
  for (const RaceConfig& variant : portfolios) all.push_back(variant.name);
  return all;
}

void Definitions::add(const Definitions& others) {
  const auto is_new = [&](const std::string& name, bool known_alike) {
    if (known_alike || std::ranges::count(names(), name) == 0) return !known_alike;
    throw InputError(fmt::format("two suites define '{}' differently", name));
  };
  for (const SolverProgram& program : others.backends) {
    const auto known = std::ranges::find(backends, program.name, &SolverProgram::name);
    if (known == backends.end()) {
      backends.push_back(program);
    } else if (*known != program) {
      throw InputError(
          fmt::format("two suites define the back end '{}' differently", program.name));
    }
  }
  for (const Member& member : others.members) {
    const bool alike = std::ranges::count(members, member.solver, &Member::solver) != 0;
    if (is_new(member.name(), alike)) members.push_back(member);
  }
  for (const RaceConfig& variant : others.portfolios) {
    const bool alike = std::ranges::any_of(portfolios, [&](const RaceConfig& known) {
      return known.name == variant.name && known.options == variant.options;
    });
    if (is_new(variant.name, alike)) portfolios.push_back(variant);
  }
}

RaceConfig parse_race_config(std::string_view name, const Definitions& defined) {
  RaceConfig config = {std::string(name)};
  const std::vector<std::string> members = member_names(name, defined);
  if (members.size() == 1 && names_portfolio(name, defined)) {
    const auto known = std::ranges::find(defined.portfolios, name, &RaceConfig::name);
    if (known != defined.portfolios.end()) return *known;
    for (const auto& [option, value] : Spelling::parse(name).options) config.set(option, value);
    config.name = Spelling{"portfolio", config.options}.str();
    return config;
  }
  std::vector<std::string>
      spelt;  // With the options in one order, so that equal races have one name.
  spelt.reserve(members.size());
  for (const std::string& member : members) {
    spelt.push_back(config.members.emplace_back(parse_member(member, defined)).name());
  }
  config.name = fmt::format("{}", fmt::join(spelt, "+"));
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
  const std::string stem = name.substr(0, name.find(':'));
  const std::string pattern = stem == "all" ? "*" : stem;
  for (const Config& config : all_configs(defined.backends)) {
    if (name.find('+') != std::string::npos ||
        fnmatch(pattern.c_str(), config.name().c_str(), 0) != 0)
      continue;
    const Member member = with_options(config, Spelling::parse(name).options);
    configs.push_back({member.name(), {member}});
  }
  if (!configs.empty()) return configs;
  for (const std::string& race : swept_races(name, defined)) {
    configs.push_back(parse_race_config(race, defined));
  }
  return configs;
}

}  // namespace ltlrace::portfolio
