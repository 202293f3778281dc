#include "benchmarks/tune/candidates.h"

#include <algorithm>

#include "benchmarks/run/run.h"
#include "support/error.h"

namespace ltlrace::benchmarks {
namespace {

bool is_name_of(const std::string& name, const Config& config,
                const portfolio::Definitions& defined) try {
  const portfolio::Plan members = portfolio::parse_race_config(name, defined).members;
  const Config* named = members.size() == 1 ? std::get_if<Config>(&members[0].solver) : nullptr;
  if (named == nullptr) return false;
  Config relabelled = config;
  relabelled.label = named->label;
  return relabelled == *named;
} catch (const InputError&) {
  return false;
}

/// In a variant of a portfolio, a member's name does not show the options that it was given.
std::string own_name(const portfolio::Member& member, const portfolio::Definitions& defined) {
  const Config* config = std::get_if<Config>(&member.solver);
  return config == nullptr || is_name_of(member.name(), *config, defined) ? member.name()
                                                                          : config->spelling();
}

std::vector<std::string> values_to_try(const OptionInfo& option, const std::string& present) {
  if (!option.is_number()) return {option.values.begin(), option.values.end()};
  const std::uint64_t number = std::stoull(present);
  return {std::to_string(std::max(option.least, number / 2)),
          std::to_string(std::min(option.most, number * 2))};
}

}  // namespace

std::vector<std::string> candidates_of(const Suite& suite) {
  std::vector<std::string> names;
  for (const Group& group : suite.groups) {
    for (const portfolio::RaceConfig& race : races_of(group.settings, suite.defined)) {
      for (const portfolio::Member& member : race.members) {
        const std::string name = own_name(member, suite.defined);
        if (std::ranges::count(names, name) == 0) names.push_back(name);
      }
    }
  }
  return names;
}

std::vector<std::string> neighbours_of(const std::string& name,
                                       const portfolio::Definitions& defined) {
  const portfolio::Member member = portfolio::parse_race_config(name, defined).members.at(0);
  const Config* config = std::get_if<Config>(&member.solver);
  std::vector<std::string> names;
  // A variant may hold more than a spelling can say.
  if (config == nullptr || !is_name_of(config->spelling(), *config, defined)) return names;
  const Options options(config->strategy, config->options);
  for (const OptionInfo& option : option_table()) {
    // The best seed for some instances is no better on others.
    if (!option.belongs_to(config->strategy) || option.name == "seed" || !option.has_effect)
      continue;
    const std::string key(option.name);
    const std::string& present = options.value(key);
    for (const std::string& value : values_to_try(option, present)) {
      Config neighbour = *config;
      neighbour.set(key, value);
      if (value != present && is_name_of(neighbour.spelling(), neighbour, defined))
        names.push_back(neighbour.spelling());
    }
  }
  return names;
}

}  // namespace ltlrace::benchmarks
