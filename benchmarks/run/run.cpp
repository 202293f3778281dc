#include "benchmarks/run/run.h"

#include <fmt/format.h>

#include <fstream>
#include <set>
#include <sstream>

#include "support/text.h"

namespace ltlrace::benchmarks {

std::string Instance::name() const {
  return file != nullptr ? file->name : instance_name(*family, n);
}

std::vector<Instance> instances_of(const Group& group) {
  std::vector<Instance> instances;
  for (const FamilySizes& sweep : group.families) {
    for (const std::size_t n : sweep.sizes) instances.push_back({sweep.family, n});
  }
  for (const FormulaFile& file : group.files) instances.push_back({.file = &file});
  return instances;
}

std::vector<portfolio::RaceConfig> races_of(const Settings& settings,
                                            const portfolio::Definitions& defined) {
  std::vector<portfolio::RaceConfig> races;
  std::set<std::string> seen;
  for (const std::string& name : settings.over({.configs = {"portfolio"}}).configs) {
    for (portfolio::RaceConfig& race : portfolio::parse_race_configs(name, defined)) {
      if (seen.insert(race.name).second) races.push_back(std::move(race));
    }
  }
  return races;
}

std::string Run::title() const {
  const std::string again = repetition == 1 ? "" : fmt::format(", repetition {}", repetition);
  return one_line(fmt::format("{}, {}{}", instance.name(), config->race.name, again));
}

ReadOptions Run::read_options() const {
  ReadOptions options = config->reading;
  options.name = instance.name();
  if (instance.is_built_in()) {
    return {.name = options.name, .flexible = options.flexible, .property = options.property};
  }
  const Generator* generator = instance.generator();
  const std::optional<Sort> own =
      generator != nullptr ? generator->given_sort : instance.file->sort;
  if (own) options.default_sort = own;
  if (instance.file != nullptr) options.domain = instance.file->domain;
  if (generator != nullptr && !generator->from.empty()) options.from = generator->from;
  return options;
}

std::string Run::digest_suffix() const {
  const ReadOptions options = read_options();
  std::string suffix;
  if (options.default_sort) suffix += "-" + options.default_sort->name();
  if (options.flexible) suffix += "-flexible";
  if (!options.from.empty()) suffix += "-" + options.from;
  if (options.partial) suffix += "-partial";
  if (options.initial_zero) suffix += "-zero";
  if (options.property) suffix += "-" + results::digest(*options.property);
  // If it cannot be read, the run says so.
  if (std::ifstream domain(options.domain, std::ios::binary); domain) {
    std::ostringstream text;
    text << domain.rdbuf();
    suffix += "-" + results::digest(text.str());
  }
  return suffix;
}

std::optional<Verdict> Run::listed_verdict() const {
  const ReadOptions options = read_options();
  if (options.property || options.partial || options.initial_zero) return std::nullopt;
  if (instance.file != nullptr) return instance.file->expected;
  const bool of_rigid_functions =
      instance.is_built_in() && instance.family->verdict == Verdict::Unsat;
  return options.flexible && of_rigid_functions ? std::nullopt : instance.family->verdict;
}

}  // namespace ltlrace::benchmarks
