#include "portfolio/race/race_config.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fnmatch.h>

#include <algorithm>
#include <map>
#include <set>

#include "portfolio/race/portfolio_table.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::portfolio {
namespace {

constexpr Features typical = {.integers = true, .shifts = true};

Member parse_member(std::string_view name, const Definitions& defined);

const RaceConfig& default_portfolio() {
  static const RaceConfig parsed = [] {
    const TomlValue top = TomlValue::parse(default_portfolio_text(), "portfolio.toml");
    std::map<std::string, std::vector<RaceConfig>> known;  // Every `solve` waits for this.
    const auto single = [&](const std::string& name) {
      if (!known.contains(name)) known[name] = {{name, {parse_member(name, {})}}};
      return known[name];
    };
    RaceConfig config = read_portfolio_with(top.get("portfolios").value().entries().at(0), single);
    config.is_default = true;
    return config;
  }();
  return parsed;
}

/// Nothing unless `name` is that of a portfolio, with or without options.
std::optional<RaceConfig> portfolio_named(std::string_view name, const Definitions& defined) {
  const auto find = [&](std::string_view wanted) {
    return std::ranges::find(defined.portfolios, wanted, &RaceConfig::name);
  };
  if (find(name) != defined.portfolios.end()) return *find(name);
  const std::string stem(name.substr(0, name.find(':')));
  if (stem != "portfolio" && find(stem) == defined.portfolios.end()) return std::nullopt;
  RaceConfig config = stem == "portfolio" ? default_portfolio() : *find(stem);
  OptionValues given = Spelling::parse(name).options;
  for (auto& [option, value] : given) {
    config.set(option, value);
    value = config.options.at(option);
  }
  config.name = Spelling{stem, given}.str();
  return config;
}

/// When it races and at what priority, in the keys of a portfolio's table.
std::string schedule_of(const Member& member) {
  std::string text;
  for (const std::string& condition : member.conditions) text += " when=" + setup_word(condition);
  if (member.attempt) text += " attempt=true";
  if (member.delay.count() > 0) text += fmt::format(" delay={}ms", member.delay.count());
  if (member.nice > 0) text += fmt::format(" nice={}", member.nice);
  if (const auto& later = member.demotion) {
    text += fmt::format(" nice={} head_start={}ms", later->nice, later->after.count());
    if (later->pause.count() > 0) text += fmt::format(" pause={}ms", later->pause.count());
  }
  return text;
}

Member with_options(Config config, const OptionValues& options) {
  for (const auto& [option, value] : options) config.set(option, value);
  config.check_solver_options();
  return {std::move(config)};
}

Member parse_member(std::string_view name, const Definitions& defined) {
  const auto known = std::ranges::find(defined.members, name, &Member::name);
  if (known != defined.members.end()) return *known;
  const Spelling spelling = Spelling::parse(name);
  std::optional<Config> config;
  try {
    config = parse_config(spelling.name, defined.backends, defined.encodings);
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

}  // namespace

bool RaceConfig::is_portfolio() const { return std::ranges::any_of(members, &Member::listed); }

Plan RaceConfig::plan(const Features& features, std::size_t cores, Shape shape) const {
  return is_portfolio() ? select_members(members, features, cores, shape) : members;
}

void RaceConfig::move_to(Backend backend) {
  const std::vector<Config> possible = all_configs();
  std::erase_if(members, [&](const Member& member) {
    const Config moved = {std::get<Config>(member.solver).strategy, backend};
    return std::ranges::count(possible, moved) == 0;
  });
  for (Member& member : members) {
    auto& config = std::get<Config>(member.solver);
    config = {config.strategy, backend};
    if (!options.empty()) config.label = config.name();
    for (const auto& [option, value] : options) {
      if (config.takes(option)) config.set(option, value);
    }
  }
}

void RaceConfig::set(const std::string& option, const std::string& value) {
  std::set<Backend> tried;  // To try a solver's option takes some milliseconds.
  for (Member& member : members) {
    auto* config = std::get_if<Config>(&member.solver);
    if (config == nullptr || !config->takes(option)) continue;
    config->label = config->name();
    config->set(option, value);
    if (tried.insert(config->backend).second) config->check_solver_options();
    options[option] = config->options.at(option);
  }
  if (!tried.empty()) return;
  std::vector<std::string_view> known;
  for (const OptionInfo& info : option_table()) known.push_back(info.name);
  std::erase(known, option);
  throw InputError(fmt::format("no member of the portfolio has the option {}{}", quote(option),
                               suggestion(option, known)));
}

std::size_t RaceConfig::cores(std::size_t available) const {
  const std::size_t most = is_default ? plan(typical, available).size() : members.size();
  return std::min(available, most);
}

std::string RaceConfig::setup() const {
  if (is_default) return options.empty() ? "" : Spelling{"portfolio", options}.str();
  if (members.size() == 1 && !is_portfolio()) return members[0].setup();
  std::vector<std::string> parts;
  for (const Member& member : members) {
    // A portfolio's name does not say who its members are.
    const std::string own =
        member.setup().empty() && member.listed ? member.name() : member.setup();
    if (own.empty()) continue;
    parts.push_back((own == member.name() ? own : member.name() + ": " + own) +
                    schedule_of(member));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

bool RaceConfig::has_outside_solver() const {
  return std::ranges::any_of(members, [](const Member& member) {
    return std::holds_alternative<OutsideSolver>(member.solver);
  });
}

RaceConfig RaceConfig::without_outside_solvers() const {
  RaceConfig own = *this;
  std::erase_if(own.members, [](const Member& member) { return member.outside() != nullptr; });
  return own.members.empty() ? default_portfolio() : own;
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
  for (const UserProgram& encoding : others.encodings) {
    if (std::ranges::count(encodings, encoding) > 0) continue;
    if (std::ranges::count(encodings, encoding.name, &UserProgram::name) > 0)
      throw InputError(
          fmt::format("two suites define the encoding '{}' differently", encoding.name));
    encodings.push_back(encoding);
  }
  for (const Member& member : others.members) {
    const bool alike = std::ranges::count(members, member.solver, &Member::solver) != 0;
    if (is_new(member.name(), alike)) members.push_back(member);
  }
  for (const RaceConfig& variant : others.portfolios) {
    const bool alike = std::ranges::count(portfolios, variant) != 0;
    if (is_new(variant.name, alike)) portfolios.push_back(variant);
  }
}

RaceConfig parse_race_config(std::string_view name, const Definitions& defined) {
  RaceConfig config;
  const std::vector<std::string> parts = member_names(name, defined);
  // With the options in one order, so that equal races have one name.
  std::vector<std::string> spelt;
  for (const std::string& part : parts) {
    const std::optional<RaceConfig> portfolio = portfolio_named(part, defined);
    if (portfolio && parts.size() == 1) return *portfolio;
    const Plan members = portfolio ? portfolio->members : Plan{parse_member(part, defined)};
    config.members.insert(config.members.end(), members.begin(), members.end());
    spelt.push_back(portfolio ? portfolio->name : members[0].name());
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
    for (const Member& member : default_portfolio().plan(typical, max_members)) {
      configs.push_back({member.name(), {{member.solver}}});
    }
    return configs;
  }
  const std::string stem = name.substr(0, name.find(':'));
  const std::string pattern = stem == "all" ? "*" : stem;
  for (const Config& config : all_configs(defined.backends, defined.encodings)) {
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
