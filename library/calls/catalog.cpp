// What there is to measure.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

#include "benchmarks/suite/suite.h"
#include "engine/solve.h"
#include "library/calls/common.h"
#include "ltlrace/bench.h"
#include "results/analysis/table.h"

namespace ltlrace::library {
namespace {

using results::Table;

Table family_table() {
  Table table = {{"family", "sort", "verdict", "what it is"}};
  for (const Family& family : families()) {
    const char* verdict = family.verdict == Verdict::Sat ? "sat" : "unsat";
    table.rows.push_back({family.name, std::string(family.sort),
                          family.verdict ? verdict : "varies", family.summary});
  }
  return table;
}

Table config_table() {
  Table table = {{"config", "procedure"}};
  table.rows.push_back({"portfolio", "the default: a race chosen for the formula and the cores"});
  for (const Config& config : all_configs()) {
    table.rows.push_back({config.name(), std::string(config.summary())});
  }
  return table;
}

Table options_table() {
  Table table = {{"option", "strategies", "values", "default", "what it does"}};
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
  Table table = {{"suite", "what it runs"}};
  for (const benchmarks::BuiltinSuite& suite : benchmarks::builtin_suites()) {
    const std::string name(suite.name);
    table.rows.push_back({name, benchmarks::load_suite(name).description});
  }
  return table;
}

}  // namespace
}  // namespace ltlrace::library

namespace ltlrace::v1 {

std::vector<Row> catalog(const std::string& what, const Control& /*control*/) {
  library::require_choice(what, "families configs options suites", "what to list");
  const results::Table table = what == "families"  ? library::family_table()
                               : what == "configs" ? library::config_table()
                               : what == "options" ? library::options_table()
                                                   : library::suite_table();
  std::vector<Row> rows;
  for (const std::vector<std::string>& cells : table.rows) {
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < cells.size(); ++i) row.emplace_back(table.header[i], cells[i]);
  }
  return rows;
}

void generate_instances(const std::vector<std::string>& families,
                        const std::function<void(const Instance&)>& on_instance,
                        const GenerateOptions& options, const Control& control) {
  const benchmarks::Suite suite =
      options.suite ? benchmarks::load_suite(*options.suite) : benchmarks::Suite();
  std::vector<FamilySizes> requests;
  for (const std::string& text : families)
    std::ranges::move(parse_family_sizes(text, suite.own_families()), std::back_inserter(requests));
  std::uint64_t total = 0;
  for (const FamilySizes& request : requests) total += request.sizes.size();
  std::uint64_t done = 0;
  for (const auto& [family, sizes] : requests) {
    for (const std::size_t n : sizes) {
      const std::string name = instance_name(*family, n);
      library::announce(control, {"generating", done++, total, name});
      const std::string text = benchmarks::generate_text(*family, n);
      if (on_instance)
        on_instance({name, (options.expect ? expectation_line(*family) : "") + text});
    }
  }
}

}  // namespace ltlrace::v1
