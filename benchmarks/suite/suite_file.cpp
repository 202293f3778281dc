// Suites as TOML. docs/suites.md describes the keys.
#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "benchmarks/suite/suite.h"
#include "portfolio/race/race_config.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/suggestion.h"

namespace ltlrace::benchmarks {
namespace {

using Keys = std::vector<std::string_view>;
using Strings = std::vector<std::string>;

Keys group_keys(Keys more = {}) {
  more.insert(more.end(), {"families", "files", "configs", "timeout", "memory", "repeat",
                           "skip_after", "race_cores", "sort"});
  return more;
}

std::string joined(const Keys& keys) {
  std::string text;
  for (const std::string_view key : keys)
    text += fmt::format("{}{}", text.empty() ? "" : ", ", key);
  return text;
}

/// A table is sorted by key, but users expect the order that they wrote.
std::vector<std::pair<const toml::key*, const toml::node*>> entries(const toml::table& table) {
  std::vector<std::pair<const toml::key*, const toml::node*>> all;
  for (const auto& [key, node] : table) all.emplace_back(&key, &node);
  std::ranges::sort(all, [](const auto& a, const auto& b) {
    return a.first->source().begin < b.first->source().begin;
  });
  return all;
}

class Reader {
 public:
  Reader(std::string name, std::string folder)
      : name_(std::move(name)), folder_(std::move(folder)), finder_(folder_) {}

  Suite read(std::string_view text) {
    const toml::table top = parse_toml(text);
    check_keys(top, group_keys({"description", "solvers", "groups"}));
    if (const auto* node = top.get("description")) suite_.description = string(*node);
    if (const auto* node = top.get("solvers")) read_solvers(table(*node));
    suite_.settings = settings(top);
    add_group(top);
    if (const auto* node = top.get("groups")) read_groups(*node);
    return std::move(suite_);
  }

 private:
  std::string place(const toml::source_region& source) const {
    return fmt::format("{}:{}:{}", name_, source.begin.line, source.begin.column);
  }

  [[noreturn]] void fail(const toml::source_region& source, std::string_view message) const {
    throw InputError(fmt::format("{}: {}", place(source), message));
  }

  /// Calls `action`, and gives its errors the place.
  template <class Action>
  auto at(const toml::source_region& source, const Action& action) const {
    try {
      return action();
    } catch (const InputError& error) {
      fail(source, error.what());
    }
  }

  toml::table parse_toml(std::string_view text) const {
    try {
      return toml::parse(text);
    } catch (const toml::parse_error& error) {
      const bool range = error.description().find("floating-point") != std::string_view::npos;
      fail(error.source(), fmt::format("this is not TOML: {}{}", error.description(),
                                       range ? "\nA range goes in quotes, as in \"1..5\"." : ""));
    }
  }

  void check_keys(const toml::table& table, const Keys& known) const {
    for (const auto& [key, node] : entries(table)) {
      if (std::ranges::count(known, key->str()) != 0) continue;
      fail(key->source(), fmt::format("unknown key '{}'{}\nThe keys here are: {}", key->str(),
                                      suggestion(key->str(), known), joined(known)));
    }
  }

  const toml::table& table(const toml::node& node) const {
    if (!node.is_table())
      fail(node.source(), "expected a table: [name], then lines of key = value");
    return *node.as_table();
  }

  std::string string(const toml::node& node) const {
    if (!node.is_string()) fail(node.source(), "expected a string, in quotes");
    const std::string& text = node.as_string()->get();
    if (text.find('\0') != std::string::npos) fail(node.source(), "this string holds a NUL");
    return text;
  }

  /// A number or a string, as the command line would give it.
  std::string word(const toml::node& node) const {
    if (node.is_integer()) return std::to_string(node.as_integer()->get());
    if (node.is_floating_point()) return fmt::format("{}", node.as_floating_point()->get());
    if (!node.is_string()) fail(node.source(), "expected a number, or a string in quotes");
    return string(node);
  }

  /// One value stands for a list of one.
  std::vector<const toml::node*> items(const toml::node& node) const {
    if (!node.is_array()) return {&node};
    if (node.as_array()->empty()) fail(node.source(), "this list is empty");
    std::vector<const toml::node*> all;
    for (const toml::node& item : *node.as_array()) all.push_back(&item);
    return all;
  }

  Strings command(const toml::node& node) const {
    if (!node.is_array()) {
      fail(node.source(), R"(no shell reads a command, so write a list: ["solver", "{file}"])");
    }
    Strings words;
    for (const toml::node* item : items(node)) words.push_back(string(*item));
    const bool relative = words[0].find('/') != std::string::npos && !words[0].starts_with('/');
    if (relative) words[0] = folder_ + words[0];
    return words;
  }

  std::string pattern(const toml::table& solver, std::string_view key) const {
    const toml::node* node = solver.get(key);
    if (node == nullptr) return {};
    std::string text = string(*node);
    at(node->source(), [&] { const portfolio::Pattern checked(text); });
    return text;
  }

  void read_solvers(const toml::table& solvers) {
    for (const auto& [key, node] : entries(solvers)) {
      const std::string name(key->str());
      if (name.empty() || name == "portfolio" || name == "all" || name == "members" ||
          name.find_first_of("+/*") != std::string::npos) {
        fail(key->source(),
             "a solver's name must not be empty, all, members or portfolio, or hold + / or *");
      }
      suite_.solvers.push_back(solver(name, table(*node)));
      outside_solvers_.push_back(suite_.solvers.back().program);
    }
  }

  Solver solver(const std::string& name, const toml::table& fields) const {
    check_keys(fields, {"command", "stdin", "sat", "unsat", "unknown", "version"});
    const toml::node* words = fields.get("command");
    if (words == nullptr) fail(fields.source(), "this solver has no command");
    const toml::node* input = fields.get("stdin");
    if (input != nullptr && !input->is_boolean()) fail(input->source(), "expected true or false");
    Solver solver = {{.name = name,
                      .command = command(*words),
                      .reads_input = input != nullptr && input->as_boolean()->get(),
                      .sat = pattern(fields, "sat"),
                      .unsat = pattern(fields, "unsat"),
                      .unknown = pattern(fields, "unknown")}};
    if (solver.program.sat.empty() && solver.program.unsat.empty()) {
      fail(fields.source(),
           R"(this solver needs patterns, as in sat = "^SAT" and unsat = "^UNSAT")");
    }
    at(words->source(), [&] { solver.program.check_placeholders(); });
    if (const auto* node = fields.get("version")) solver.version_command = command(*node);
    return solver;
  }

  std::optional<std::size_t> count(const toml::table& fields, std::string_view key,
                                   std::size_t least) const {
    const toml::node* node = fields.get(key);
    if (node == nullptr) return std::nullopt;
    return portfolio::parse_count(word(*node), place(node->source()), least);
  }

  Sort sort(const toml::node& node) const {
    const std::string name = string(node);
    if (name != "Int" && name != "Real") fail(node.source(), R"(the sort is "Int" or "Real")");
    return name == "Int" ? Sort::integer() : Sort::real();
  }

  Strings configs(const toml::node& node) const {
    Strings names;
    for (const toml::node* item : items(node)) {
      names.push_back(string(*item));
      at(item->source(), [&] { portfolio::parse_race_configs(names.back(), outside_solvers_); });
    }
    return names;
  }

  Settings settings(const toml::table& fields) const {
    Settings settings = {.repeat = count(fields, "repeat", 1),
                         .skip_after = count(fields, "skip_after", 0),
                         .race_cores = count(fields, "race_cores", 1)};
    if (const auto* node = fields.get("configs")) settings.configs = configs(*node);
    if (const auto* node = fields.get("sort")) settings.sort = sort(*node);
    if (const auto* node = fields.get("timeout")) {
      settings.timeout = portfolio::parse_seconds(word(*node), place(node->source()));
    }
    if (const auto* node = fields.get("memory")) {
      settings.memory = portfolio::parse_memory(word(*node), place(node->source()));
    }
    return settings;
  }

  FamilySizes family(const toml::key& key, const toml::node& node) const {
    if (std::ranges::count(group_keys(), key.str()) != 0) {
      fail(key.source(), fmt::format("'{}' is no family: move it above [families]", key.str()));
    }
    at(key.source(), [&] { find_family(key.str()); });
    std::string text = std::string(key.str()) + '=';
    for (const toml::node* item : items(node)) text += word(*item) + ',';
    text.pop_back();
    return at(node.source(), [&] { return parse_family_sizes(text); });
  }

  bool add_group(const toml::table& fields) {
    Group group = {settings(fields).over(suite_.settings)};
    if (const auto* listed = fields.get("families")) {
      if (!listed->is_table()) {
        fail(listed->source(), R"(expected a table, as in families = { counter = "1..5" })");
      }
      for (const auto& [key, node] : entries(table(*listed))) {
        group.families.push_back(family(*key, *node));
      }
    }
    if (const auto* listed = fields.get("files")) {
      for (const toml::node* item : items(*listed)) {
        const std::string target = string(*item);
        at(item->source(), [&] { finder_.add(target, group.files); });
      }
    }
    if (group.empty()) return false;
    suite_.groups.push_back(std::move(group));
    return true;
  }

  void read_groups(const toml::node& node) {
    for (const toml::node* item : items(node)) {
      check_keys(table(*item), group_keys());
      if (!add_group(table(*item))) fail(item->source(), "this group has no families and no files");
    }
  }

  std::string name_;
  std::string folder_;
  FileFinder finder_;
  std::vector<portfolio::OutsideSolver> outside_solvers_;
  Suite suite_;
};

}  // namespace

Suite parse_suite(std::string_view text, const std::string& name, const std::string& folder) {
  std::string buffer;
  Reader reader(name, folder.empty() || folder.ends_with('/') ? folder : folder + '/');
  std::string lines(decode(text, name, buffer));
  // TOML has no place for a CR on its own, so it can only end a line.
  if (lines.find('\n') == std::string::npos) std::ranges::replace(lines, '\r', '\n');
  return reader.read(lines);
}

}  // namespace ltlrace::benchmarks
