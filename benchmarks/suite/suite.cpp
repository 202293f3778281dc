#include "benchmarks/suite/suite.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

#include "portfolio/process/input_file.h"
#include "results/analysis/choice.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

template <class Value>
void fill(std::optional<Value>& value, const std::optional<Value>& other) {
  if (!value) value = other;
}

/// A built-in name comes first, so that it means the same in every folder: ./ci is the folder.
std::optional<Suite> suite_named(const std::string& target, const std::string& checkout,
                                 const Suite& given) {
  const auto builtin = std::ranges::find(builtin_suites(), target, &BuiltinSuite::name);
  if (builtin != builtin_suites().end()) return parse_suite(builtin->text, target, {}, {}, given);
  if (!lower_case(target).ends_with(".toml")) return std::nullopt;
  const std::string folder = target.substr(0, target.rfind('/') + 1);
  return parse_suite(portfolio::read_input_file(target), target, folder, checkout, given);
}

std::string suite_suggestion(const std::string& word) {
  std::vector<std::string_view> names;
  for (const BuiltinSuite& suite : builtin_suites()) names.push_back(suite.name);
  return suggestion(word, names);
}

/// A word that is no file may be a misspelt suite, or a family without its flag.
void require_file(const std::string& target) {
  struct stat status {};
  if (stat(target.c_str(), &status) == 0 || errno != ENOENT || is_pattern(target)) return;
  std::string hint;
  const std::string_view start = std::string_view(target).substr(0, target.find('='));
  if (std::ranges::find(families(), start, &Family::name) != families().end()) {
    hint = fmt::format("; for the family, write --family {}", target);
  } else {
    hint = suite_suggestion(target);
  }
  throw InputError(fmt::format("there is no suite, file or folder '{}'{}", target, hint));
}

void add_generators(const Suite& suite, Suite& all) {
  for (const auto& generator : suite.generators) {
    for (const auto& known : all.generators) {
      if (known->name != generator->name || known->makes_same_instances(*generator)) continue;
      throw InputError(
          fmt::format("two suites define the generator '{}' differently", known->name));
    }
    if (std::ranges::count(all.generators, generator) == 0) all.generators.push_back(generator);
  }
}

/// Drops the instances that do not match, and returns whether any are left.
bool apply_filters(const std::vector<std::string>& filters, Suite& suite) {
  for (Group& group : suite.groups) {
    std::erase_if(group.files, [&](const FormulaFile& file) {
      return !results::passes_filter(filters, file.name, "");
    });
    for (FamilySizes& sweep : group.families) {
      std::erase_if(sweep.sizes, [&](std::size_t n) {
        return !results::passes_filter(filters, instance_name(*sweep.family, n),
                                       sweep.family->name);
      });
    }
    std::erase_if(group.families, [](const FamilySizes& sweep) { return sweep.sizes.empty(); });
  }
  std::erase_if(suite.groups, [](const Group& group) { return group.empty(); });
  return !suite.groups.empty();
}

}  // namespace

std::vector<const Family*> Suite::own_families() const {
  std::vector<const Family*> own;
  own.reserve(generators.size());
  for (const auto& generator : generators) own.push_back(generator.get());
  return own;
}

Settings Settings::over(const Settings& others) const {
  Settings settings = *this;
  if (configs.empty()) settings.configs = others.configs;
  fill(settings.timeout, others.timeout);
  fill(settings.memory, others.memory);
  fill(settings.repeat, others.repeat);
  fill(settings.skip_after, others.skip_after);
  fill(settings.race_cores, others.race_cores);
  fill(settings.sort, others.sort);
  fill(settings.cpu_time, others.cpu_time);
  fill(settings.flexible, others.flexible);
  fill(settings.from, others.from);
  fill(settings.property, others.property);
  fill(settings.partial, others.partial);
  fill(settings.initial_zero, others.initial_zero);
  return settings;
}

Suite load_suite(const std::string& name, const Suite& given) {
  if (std::optional<Suite> suite = suite_named(name, {}, given)) return std::move(*suite);
  throw InputError(fmt::format("'{}' is neither a built-in suite nor a .toml file{}", name,
                               suite_suggestion(name)));
}

Suite select(const Selection& selection) {
  Suite all = selection.given;
  Group loose;
  FileFinder finder;
  for (const std::string& target : selection.targets) {
    if (std::optional<Suite> suite = suite_named(target, selection.checkout, selection.given)) {
      std::ranges::move(suite->groups, std::back_inserter(all.groups));
      all.defined.add(suite->defined);
      add_generators(*suite, all);
      std::ranges::move(suite->warnings, std::back_inserter(all.warnings));
      loose.settings = suite->settings;
    } else {
      require_file(target);
      finder.add(target, loose.files);
    }
  }
  std::ranges::copy(finder.warnings(), std::back_inserter(all.warnings));
  for (const std::string& text : selection.families)
    std::ranges::move(parse_family_sizes(text, all.own_families()),
                      std::back_inserter(loose.families));
  if (!loose.empty()) all.groups.push_back(std::move(loose));
  for (Group& group : all.groups)
    group.settings = selection.settings.over(group.settings).over(selection.fallback);
  if (!selection.filters.empty() && !all.groups.empty() && !apply_filters(selection.filters, all)) {
    throw InputError(fmt::format("no instance matches --filter {}; --dry-run lists them all",
                                 quote(selection.filters[0])));
  }
  return all;
}

}  // namespace ltlrace::benchmarks
