#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdio>

#include "benchmarks/suite/suite.h"
#include "cli/framework/command.h"
#include "engine/solve.h"
#include "results/analysis/table.h"

namespace ltlrace::cli {
namespace {

using results::Table;

// Titles are in capitals, so that the shell completion can tell them from names.

Table family_table() {
  Table table = {{"FAMILY", "SORT", "VERDICT", "WHAT IT IS"}, 4};
  for (const Family& family : families()) {
    const char* verdict = family.verdict == Verdict::Sat ? "sat" : "unsat";
    table.rows.push_back({family.name, std::string(family.sort),
                          family.verdict ? verdict : "varies", family.summary});
  }
  return table;
}

Table config_table() {
  Table table = {{"CONFIG", "PROCEDURE"}, 2};
  table.rows.push_back({"portfolio", "the default: a race chosen for the formula and the cores"});
  for (const Config& config : all_configs()) {
    table.rows.push_back({config.name(), std::string(config.summary())});
  }
  return table;
}

Table options_table() {
  Table table = {{"OPTION", "STRATEGIES", "VALUES", "DEFAULT", "WHAT IT DOES"}, 5};
  for (const OptionInfo& option : option_table()) {
    const std::string owners = option.strategies.empty() ? "all"
                               : option.group == "passes"
                                   ? "all but tree"
                                   : fmt::format("{}", fmt::join(option.strategies, ", "));
    table.rows.push_back(
        {std::string(option.name), owners, option.describe_values(),
         option.group.empty() ? std::string(option.values[0]) : fmt::format("by {}", option.group),
         std::string(option.help)});
  }
  for (const Backend backend : {Backend::Z3, Backend::Cvc5, Backend::Cadical}) {
    table.rows.push_back({fmt::format("{}.NAME", name(backend)),
                          fmt::format("all on {}", name(backend)), "its own", "its own",
                          "Goes to the solver"});
  }
  return table;
}

Table suite_table() {
  Table table = {{"SUITE", "WHAT IT RUNS"}, 2};
  for (const benchmarks::BuiltinSuite& suite : benchmarks::builtin_suites()) {
    const std::string name(suite.name);
    table.rows.push_back({name, benchmarks::load_suite(name).description});
  }
  return table;
}

Exit run_list(const Arguments& arguments) {
  const auto what = arguments.get("what");
  std::string text;
  for (const auto& [name, table] : {std::pair{"families", &family_table},
                                    {"configs", &config_table},
                                    {"suites", &suite_table},
                                    {"options", &options_table}}) {
    if (what ? what == name : table != &options_table)
      text += (text.empty() ? "" : "\n") + to_text(table());
  }
  std::fputs(text.c_str(), stdout);
  return Exit::Done;
}

}  // namespace

Command list_command() {
  return {.name = "list",
          .summary = "List the families, the configurations, their options or the built-in suites",
          .options = {{.names = "what",
                       .value = "WHAT",
                       .help = "What to list (default: all but the options)",
                       .choices = {"families", "configs", "options", "suites"}}},
          .examples = {"ltlrace list families", "ltlrace list configs", "ltlrace list options"},
          .run = run_list};
}

}  // namespace ltlrace::cli
