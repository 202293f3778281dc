// Suites as TOML: settings, instances and groups. docs/suites.md describes the keys.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "benchmarks/suite/tables.h"

namespace ltlrace::benchmarks {
namespace {

struct DefinitionTable {
  std::string_view key;
  void (*read)(const TomlValue& entry, Suite& suite);
};

/// In the order of reading, so each may use the names of those above it.
constexpr std::array definition_tables = {
    DefinitionTable{"generators", read_generator},
    DefinitionTable{"solvers", read_solver},
    DefinitionTable{"backends", read_backend},
    DefinitionTable{"encodings", read_encoding},
};

TomlValue::Keys group_keys() {
  return {"families",   "files", "configs",  "timeout",  "memory", "repeat",   "skip_after",
          "race_cores", "sort",  "cpu_time", "flexible", "from",   "property", "partial"};
}

TomlValue::Keys top_keys() {
  TomlValue::Keys keys = group_keys();
  keys.insert(keys.end(), {"description", "groups"});
  for (const DefinitionTable& table : definition_tables) keys.push_back(table.key);
  keys.insert(keys.end(), {"variants", "portfolios"});
  return keys;
}

Settings read_settings(const TomlValue& table, const Suite& suite) {
  Settings settings = {.repeat = read_count(table, "repeat", 1),
                       .skip_after = read_count(table, "skip_after", 0),
                       .race_cores = read_count(table, "race_cores", 1)};
  if (const auto value = table.get("configs")) {
    for (const TomlValue& item : value->items()) {
      const std::string& name = settings.configs.emplace_back(item.string());
      item.locating_errors([&] { portfolio::parse_race_configs(name, suite.defined); });
    }
  }
  if (const auto value = table.get("sort")) settings.sort = read_sort(*value);
  if (const auto value = table.get("flexible")) settings.flexible = value->boolean();
  if (const auto value = table.get("from")) settings.from = read_format(*value, Use::Reading);
  if (const auto value = table.get("property")) settings.property = value->string();
  if (const auto value = table.get("partial")) settings.partial = value->boolean();
  if (const auto value = table.get("timeout")) settings.timeout = read_seconds(*value);
  if (const auto value = table.get("cpu_time")) settings.cpu_time = read_seconds(*value);
  if (const auto value = table.get("memory")) {
    settings.memory = portfolio::parse_memory(value->word(), value->place());
  }
  return settings;
}

std::vector<FamilySizes> read_family(const TomlValue& entry, const Suite& suite) {
  const std::vector<const Family*> own = suite.own_families();
  if (std::ranges::count(group_keys(), entry.key()) != 0 &&
      std::ranges::count(own, entry.key(), &Family::name) == 0) {
    entry.at_key().fail(fmt::format("'{}' is no family: move it above [families]", entry.key()));
  }
  entry.at_key().locating_errors([&] { find_families(entry.key(), own); });
  std::string text = entry.key() + '=';
  for (const TomlValue& item : entry.items()) text += item.word() + ',';
  text.pop_back();
  return entry.locating_errors([&] { return parse_family_sizes(text, own); });
}

/// Returns false, and adds nothing, if the table names no instances.
bool add_group(const TomlValue& table, FileFinder& finder, Suite& suite) {
  Group group = {read_settings(table, suite).over(suite.settings)};
  if (const auto listed = table.get("families")) {
    if (!listed->is_table())
      listed->fail(R"(expected a table, as in families = { counter = "1..5" })");
    for (const TomlValue& entry : listed->entries())
      std::ranges::move(read_family(entry, suite), std::back_inserter(group.families));
  }
  if (const auto listed = table.get("files")) {
    for (const TomlValue& item : listed->items()) {
      const std::string target = item.string();
      item.locating_errors([&] { finder.add(target, group.files); });
    }
  }
  if (group.empty()) return false;
  suite.groups.push_back(std::move(group));
  return true;
}

}  // namespace

Suite parse_suite(std::string_view text, const std::string& name, const std::string& folder,
                  const std::string& checkout) {
  const TomlValue top = TomlValue::parse(text, name);
  top.check_keys(top_keys());
  Suite suite = {.folder = folder.empty() || folder.ends_with('/') ? folder : folder + '/',
                 .checkout = checkout};
  if (const auto value = top.get("description")) suite.description = value->string();
  for (const DefinitionTable& table : definition_tables) {
    const auto value = top.get(table.key);
    if (!value) continue;
    for (const TomlValue& entry : value->entries()) table.read(entry, suite);
  }
  read_variants_and_portfolios(top, suite);
  suite.settings = read_settings(top, suite);
  FileFinder finder(suite.folder);
  add_group(top, finder, suite);
  if (const auto groups = top.get("groups")) {
    for (const TomlValue& group : groups->items()) {
      group.check_keys(group_keys());
      if (!add_group(group, finder, suite)) group.fail("this group has no families and no files");
    }
  }
  suite.warnings = finder.warnings();
  return suite;
}

}  // namespace ltlrace::benchmarks
