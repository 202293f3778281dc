#include <algorithm>
#include <cctype>
#include <cstdio>

#include "cli/framework/command.h"
#include "ltlrace/bench.h"
#include "results/analysis/table.h"

namespace ltlrace::cli {
namespace {

/// Titles are in capitals, so that the shell completion can tell them from names.
std::string catalog_text(const std::string& what) {
  const std::vector<v1::Row> rows = v1::catalog(what);
  results::Table table = {{}, rows.at(0).size()};
  for (const auto& cell : rows[0]) {
    std::string& title = table.header.emplace_back(cell.first);
    std::ranges::transform(title, title.begin(),
                           [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
  }
  for (const v1::Row& row : rows) {
    std::vector<std::string>& cells = table.rows.emplace_back();
    for (const auto& cell : row) cells.push_back(cell.second.str());
  }
  return to_text(table);
}

Exit run_list(const Arguments& arguments) {
  const auto what = arguments.get("what");
  const std::string text = what ? catalog_text(*what)
                                : catalog_text("families") + '\n' + catalog_text("configs") + '\n' +
                                      catalog_text("suites");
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
