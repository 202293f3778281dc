#include "results/figures/tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>

#include "results/file/error.h"
#include "results/file/verdicts.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

constexpr std::string_view no_value = "–";

// With three digits at least, but no exponent and no decimals for a count.
std::string amount_text(double value, const TableOptions& options, bool is_count = false) {
  if (options.for_programs) return fmt::format("{:.15g}", std::round(value * 1e6) / 1e6);
  if (is_count && value == std::floor(value)) return fmt::format("{:.0f}", value);
  const int decimals =
      value <= 0 ? 0 : 2 - static_cast<int>(std::floor(std::log10(value * 1.0005)));
  return fmt::format("{:.{}f}", value, std::clamp(decimals, 0, 4));
}

std::string cost_text(std::optional<double> value, const TableOptions& options) {
  if (!value) return std::string(options.for_programs ? "" : no_value);
  return amount_text(*value, options, options.metric.unit.empty());
}

// A family's largest size may be 10^15.
std::string size_text(std::uint64_t size, const TableOptions& options) {
  constexpr std::array digits = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = std::to_string(size);
  const std::size_t power = text.size() - 1;
  if (options.for_programs || power < 6 || text != '1' + std::string(power, '0')) return text;
  return fmt::format("10{}{}", power < 10 ? "" : digits.at(power / 10), digits.at(power % 10));
}

std::string cost_title(const Metric& metric) {
  return metric.is_wall_time() ? "time (s)" : metric.title_with_unit();
}

void add_title(Table& table, const std::string& group, const std::string& title) {
  table.groups.resize(table.header.size());
  table.groups.push_back(group);
  table.header.push_back(title);
}

// A cell that competes for bold type with others. The least rank is the best.
struct Entrant {
  std::pair<double, double> rank;
  std::size_t row;
  std::size_t column;
};

// Cells that show the same as the best one tie with it.
void embolden_best(Table& table, const std::vector<Entrant>& entrants, std::size_t rivals) {
  if (entrants.empty() || rivals < 2) return;
  const Entrant best = std::ranges::min(entrants, {}, &Entrant::rank);
  for (const auto& [rank, row, column] : entrants) {
    if (rank.first == best.rank.first &&
        table.rows[row][column] == table.rows[best.row][best.column])
      table.bold.emplace(row, column);
  }
}

// Of the cell that is added next to the last row.
Entrant next_cell(const Table& table, double rank, double tie_break = 0) {
  return {{rank, tie_break}, table.rows.size() - 1, table.rows.back().size()};
}

std::size_t count_solved(const CaseList& cases) {
  return static_cast<std::size_t>(std::ranges::count_if(cases, &CaseResult::is_solved));
}

bool has_crash(const CaseResult* one) {
  return one->sample.find([](const Record& run) {
    return run.status == Status::Error || fault_of(run);
  }) != nullptr;
}

std::string verdict_text(const CaseList& cases) {
  std::string text;
  for (const Status verdict : {Status::Sat, Status::Unsat}) {
    if (std::ranges::count(cases, verdict, &CaseResult::status) > 0)
      text += (text.empty() ? "" : ", ") + std::string(name(verdict));
  }
  return text;
}

std::string folder_of(const std::string& instance) {
  const std::size_t end = instance.rfind('/');
  return end == std::string::npos ? "" : instance.substr(0, end + 1);
}

// A file goes by its folder, less the part that all folders start with.
std::map<std::string, std::vector<CaseList>, decltype(&naturally_before)> by_family_or_folder(
    const Cases& cases) {
  std::optional<std::string> shared;
  for (const CaseList& instance : cases.instances()) {
    const Record& run = instance.front()->run();
    if (!run.family.empty()) continue;
    const std::string folder = folder_of(run.instance);
    const std::string parent = folder_of(folder.substr(0, folder.size() - 1));
    if (!shared) shared = parent;
    while (!parent.starts_with(*shared)) shared = folder_of(shared->substr(0, shared->size() - 1));
  }
  std::map<std::string, std::vector<CaseList>, decltype(&naturally_before)> groups(
      naturally_before);
  for (const CaseList& instance : cases.instances()) {
    std::string name = instance.front()->run().family;
    if (name.empty()) {
      name = folder_of(instance.front()->run().instance).substr(shared.value_or("").size());
      name = name.size() < 2 ? "files" : name.substr(0, name.size() - 1);
    }
    groups[name].push_back(instance);
  }
  return groups;
}

void add_family_row(Table& table, const std::string& title, const std::vector<CaseList>& instances,
                    const std::vector<std::string>& configs, const TableOptions& options) {
  table.rows.push_back({title, std::to_string(instances.size())});
  std::vector<Entrant> counts;
  std::vector<Entrant> costs;
  for (const std::string& config : configs) {
    CaseList own;
    for (const CaseList& instance : instances)
      std::ranges::copy(cases_of(instance, config), std::back_inserter(own));
    const std::size_t solved = count_solved(own);
    std::optional<double> total = solved > 0 ? std::optional(0.0) : std::nullopt;
    for (const CaseResult* one : own) {
      if (!one->is_solved()) continue;
      const std::optional<double> cost = one->value(options.metric);
      total = total && cost ? std::optional(*total + *cost) : std::nullopt;
    }
    if (solved > 0) counts.push_back(next_cell(table, -double(solved)));
    table.rows.back().push_back(own.empty() ? cost_text({}, options) : std::to_string(solved));
    if (total) costs.push_back(next_cell(table, -double(solved), *total));
    table.rows.back().push_back(cost_text(total, options));
  }
  // A lower cost is better only among those that solve the most.
  std::erase_if(costs, [&](const Entrant& cost) {
    return cost.rank.first > std::ranges::min(counts, {}, &Entrant::rank).rank.first;
  });
  embolden_best(table, counts, configs.size());
  embolden_best(table, costs, configs.size());
}

// The value, and then its ends in one cell or in two.
void add_range(std::vector<std::string>& row, const std::optional<Interval>& range,
               const std::function<std::string(double)>& text, bool for_programs) {
  const std::string low = range ? text(range->low) : "";
  const std::string high = range ? text(range->high) : "";
  if (for_programs) return void(row.insert(row.end(), {low, high}));
  row.push_back(range ? fmt::format("[{}, {}]", low, high) : "");
}

void add_range_titles(Table& table, const std::string& group, const char* title,
                      bool for_programs) {
  if (!for_programs) return add_title(table, group, title);
  add_title(table, group, "low");
  add_title(table, group, "high");
}

}  // namespace

Table scores_table(const Cases& cases, const TableOptions& options) {
  const auto par2_of = [](const CaseResult& one) { return one.sample.par2(); };
  const CaseList best = cases.virtual_best(par2_of);
  std::vector<std::pair<std::string, CaseList>> rows;
  for (const std::string& config : cases.configs())
    rows.emplace_back(config, cases.of_config(config));
  std::ranges::stable_sort(rows, {}, [](const auto& row) { return mean_par2(row.second); });
  std::map<std::string, std::size_t> unique;
  for (CaseList solvers : cases.instances()) {
    std::erase_if(solvers, [&](const CaseResult* one) {
      return !one->is_solved() || !cases.is_ranked(one->run().config);
    });
    if (solvers.size() == 1) ++unique[solvers[0]->run().config];
  }
  if (!best.empty()) rows.emplace_back("virtual best", best);
  Table table{{"configuration", "instances", "solved", "sat", "unsat", "timeouts", "other",
               "crashes", "wrong", "PAR-2 (s)", "fastest", "unique"}};
  table.summary_rows = best.empty() ? 0 : 1;
  std::vector<Entrant> counts;
  std::vector<Entrant> times;
  for (const auto& entry : rows) {
    const CaseList& own = entry.second;
    const auto count = [&](Status status) {
      return std::ranges::count(own, status, &CaseResult::status);
    };
    const std::size_t row = table.rows.size();
    const bool is_config = row < cases.configs().size();
    const bool ranked = is_config && cases.is_ranked(entry.first);
    table.rows.push_back(
        {entry.first, std::to_string(own.size()), std::to_string(count_solved(own)),
         std::to_string(count(Status::Sat)), std::to_string(count(Status::Unsat)),
         std::to_string(count(Status::Timeout)),
         std::to_string(count(Status::Unknown) + count(Status::Memout) + count(Status::Skipped)),
         std::to_string(std::ranges::count_if(own, has_crash)),
         std::to_string(count(Status::Wrong)),
         options.for_programs ? amount_text(mean_par2(own), options)
                              : fmt::format("{:.3f}", mean_par2(own)),
         ranked ? std::to_string(count_solved(cases_of(best, entry.first))) : "",
         ranked ? std::to_string(unique[entry.first]) : ""});
    if (!is_config) continue;
    counts.push_back({{-double(count_solved(own)), 0}, row, 2});
    times.push_back({{0, mean_par2(own)}, row, 9});
  }
  embolden_best(table, counts, counts.size());
  embolden_best(table, times, times.size());
  if (options.for_programs) return table;
  // A paper has no room for columns that say nothing.
  for (const std::size_t column : {11U, 10U, 8U, 7U, 6U}) {
    const auto is_blank = [&](const auto& row) {
      return row[column].empty() || row[column] == "0";
    };
    if (std::ranges::all_of(table.rows, is_blank)) remove_column(table, column);
  }
  return table;
}

Table families_table(const Cases& cases, const TableOptions& options) {
  Table table{{"family", "instances"}};
  for (const std::string& config : cases.configs()) {
    add_title(table, config, "solved");
    add_title(table, config, cost_title(options.metric));
  }
  for (const auto& [name, instances] : by_family_or_folder(cases))
    add_family_row(table, name, instances, cases.configs(), options);
  if (table.rows.size() == 1) return table;
  add_family_row(table, "total", cases.instances(), cases.configs(), options);
  table.summary_rows = 1;
  return table;
}

Table instances_table(const Cases& cases, const TableOptions& options) {
  Table table{{"instance", "verdict"}, 2};
  const std::string title = cost_title(options.metric);
  for (const std::string& config : cases.configs()) {
    if (!options.for_programs && !options.spread) {
      add_title(table, title, config);
      continue;
    }
    if (options.for_programs) add_title(table, config, "status");
    add_title(table, config, title);
    if (options.spread) add_range_titles(table, config, "range", options.for_programs);
  }
  for (const CaseList& instance : cases.instances()) {
    table.rows.push_back({instance.front()->run().instance, verdict_text(instance)});
    std::vector<std::string>& row = table.rows.back();
    std::vector<Entrant> costs;
    for (const std::string& config : cases.configs()) {
      const CaseResult* one = case_of(instance, config);
      const bool is_solved = one != nullptr && one->is_solved();
      const std::string status(one != nullptr ? name(one->status) : "");
      const std::optional<double> cost = is_solved ? one->value(options.metric) : std::nullopt;
      if (options.for_programs) row.push_back(status);
      if (cost) costs.push_back(next_cell(table, 0, *cost));
      const bool shows_status = one != nullptr && !is_solved && !options.for_programs;
      row.push_back(shows_status ? status : cost_text(cost, options));
      if (!options.spread) continue;
      add_range(
          row, cost ? one->spread(options.metric) : std::nullopt,
          [&](double value) { return cost_text(value, options); }, options.for_programs);
    }
    embolden_best(table, costs, cases.configs().size());
  }
  return table;
}

Table frontiers_table(const Cases& cases, const TableOptions& options) {
  Table table{{"family", "verdict"}, 2};
  for (const std::string& config : cases.configs()) {
    add_title(table, config, "N");
    add_title(table, config, cost_title(options.metric));
    if (options.for_programs) add_title(table, config, "next N");
  }
  for (const auto& [family, all] : cases.families()) {
    std::vector<std::string>& row = table.rows.emplace_back(std::vector{family, verdict_text(all)});
    std::vector<Entrant> sizes;
    for (const std::string& config : cases.configs()) {
      const auto [last, next] = reach_of(cases_of(all, config));
      const auto size = [](const CaseResult* one) { return one->run().n.value_or(0); };
      if (last == nullptr) {
        row.insert(row.end(), 2, cost_text({}, options));
      } else {
        sizes.push_back(next_cell(table, -double(size(last))));
        const bool is_open = next == nullptr && !options.for_programs;
        row.push_back(
            fmt::format("{}{}", is_open ? "≥\u00A0" : "", size_text(size(last), options)));
        row.push_back(cost_text(last->value(options.metric), options));
      }
      if (options.for_programs) row.push_back(next != nullptr ? std::to_string(size(next)) : "");
    }
    embolden_best(table, sizes, cases.configs().size());
  }
  if (table.rows.empty()) throw Error("no run is of a family with sizes, so there is no frontier");
  return table;
}

Table baseline_table(const BaselineComparison& comparison, const TableOptions& options) {
  const auto* metric = std::ranges::find(ratio_metrics, options.metric.key, &Metric::key);
  if (metric == ratio_metrics.end()) {
    throw Error("against a baseline, --metric is wall_s, effort, terms or peak_mb, not " +
                quote(options.metric.key));
  }
  Table table{{"configuration", "solved", "gained", "lost"}};
  add_title(table, "PAR-2 (s)", "mean");
  add_title(table, "PAR-2 (s)", "change");
  add_range_titles(table, "PAR-2 (s)", "95% CI", options.for_programs);
  const std::string group = metric->title + " ratio";
  add_title(table, group, "instances");
  add_title(table, group, "mean");
  add_range_titles(table, group, "95% CI", options.for_programs);
  const auto add_estimate = [&](const std::optional<Estimate>& estimate, auto for_people) {
    const auto text = [&](double value) {
      return options.for_programs ? amount_text(value, options) : for_people(value);
    };
    table.rows.back().push_back(estimate ? text(estimate->value) : "");
    add_range(table.rows.back(), estimate ? estimate->interval : std::nullopt, text,
              options.for_programs);
  };
  std::vector<Standing> rows = comparison.others;
  rows.insert(rows.begin(), comparison.baseline);
  for (const Standing& row : rows) {
    const bool is_baseline = table.rows.empty();
    const auto count = [&](std::size_t number) {
      return is_baseline ? "" : std::to_string(number);
    };
    const auto ratio = row.ratios.at(static_cast<std::size_t>(metric - ratio_metrics.begin()));
    table.rows.push_back(
        {row.config, std::to_string(row.solved), count(row.gained.size()), count(row.lost.size()),
         row.par2 ? fmt::format("{:.{}f}", *row.par2, options.for_programs ? 6 : 3) : ""});
    add_estimate(is_baseline ? std::nullopt : row.par2_change,
                 [](double change) { return fmt::format("{:+.3f}", change); });
    table.rows.back().push_back(count(ratio ? ratio->count : 0));
    add_estimate(is_baseline ? std::nullopt : ratio, format_ratio);
  }
  return table;
}

}  // namespace ltlrace::results
