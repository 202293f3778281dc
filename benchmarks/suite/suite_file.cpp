// Suites as TOML: settings, instances and groups. docs/reference/suites.md describes the keys.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "benchmarks/suite/tables.h"
#include "portfolio/process/input_file.h"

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
  return {"families", "files",      "configs",    "timeout", "memory",
          "repeat",   "skip_after", "race_cores", "sort",    "cpu_time",
          "flexible", "from",       "property",   "partial", "initial"};
}

TomlValue::Keys top_keys() {
  TomlValue::Keys keys = group_keys();
  keys.insert(keys.end(), {"description", "extends", "groups"});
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
  if (const auto value = table.get("initial")) {
    settings.initial_zero = value->string() == "zero";
    if (!*settings.initial_zero && value->string() != "any")
      value->fail("expected 'any' or 'zero'");
  }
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

/// Adds to what the suites that it extends have put there.
void read_top(const TomlValue& top, Suite& suite) {
  if (const auto value = top.get("description")) suite.description = value->string();
  for (const DefinitionTable& table : definition_tables) {
    const auto value = top.get(table.key);
    if (!value) continue;
    for (const TomlValue& entry : value->entries()) table.read(entry, suite);
  }
  read_variants_and_portfolios(top, suite);
  const Settings own = read_settings(top, suite);
  suite.settings = own.over(suite.settings);
  for (Group& group : suite.groups) group.settings = own.over(group.settings);
  FileFinder finder(suite.folder);
  add_group(top, finder, suite);
  if (const auto groups = top.get("groups")) {
    for (const TomlValue& group : groups->items()) {
      group.check_keys(group_keys());
      if (!add_group(group, finder, suite)) group.fail("this group has no families and no files");
    }
  }
  std::ranges::copy(finder.warnings(), std::back_inserter(suite.warnings));
}

struct SuiteFile {
  TomlValue top;
  /// Empty, or with a final slash.
  std::string folder;
};

SuiteFile extended_file(const TomlValue& value, const std::string& folder) {
  const std::string name = value.string();
  const auto builtin = std::ranges::find(builtin_suites(), name, &BuiltinSuite::name);
  if (builtin != builtin_suites().end()) return {TomlValue::parse(builtin->text, name), ""};
  const std::string path = name.starts_with('/') ? name : folder + name;
  const std::string text = value.locating_errors([&] { return portfolio::read_input_file(path); });
  return {TomlValue::parse(text, path), path.substr(0, path.rfind('/') + 1)};
}

void refuse_redefinitions(const TomlValue& top, const TomlValue& base) {
  for (const DefinitionTable& table : definition_tables) {
    const auto own = top.get(table.key);
    const auto earlier = base.get(table.key);
    if (!own || !earlier) continue;
    for (const TomlValue& entry : own->entries()) {
      if (earlier->get(entry.key()))
        entry.at_key().fail("a suite that this one extends defines it");
    }
  }
}

}  // namespace

Suite parse_suite(std::string_view text, const std::string& name, const std::string& folder,
                  const std::string& checkout, const Suite& given) {
  constexpr std::size_t longest_chain = 32;
  std::vector<SuiteFile> chain = {
      {TomlValue::parse(text, name),
       folder.empty() || folder.ends_with('/') ? folder : folder + '/'}};
  while (const auto base = chain.back().top.get("extends")) {
    if (chain.size() > longest_chain) base->fail("this suite extends itself");
    chain.push_back(extended_file(*base, chain.back().folder));
  }
  Suite suite = given;
  suite.checkout = checkout;
  for (auto file = chain.rbegin(); file != chain.rend(); ++file) {
    file->top.check_keys(top_keys());
    for (auto base = chain.rbegin(); base != file; ++base)
      refuse_redefinitions(file->top, base->top);
    suite.folder = file->folder;
    read_top(file->top, suite);
  }
  return suite;
}

}  // namespace ltlrace::benchmarks
