#include "results/analysis/compare_output.h"

#include <fmt/format.h>

#include <map>

#include "results/analysis/json.h"
#include "results/analysis/judge.h"
#include "results/analysis/statistics.h"
#include "results/analysis/table.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

// GitHub takes comments of up to 65,536 characters.
constexpr std::size_t most_markdown_rows = 100;
constexpr std::size_t most_markdown_bytes = 50'000;
constexpr std::size_t most_reason_bytes = 200;

std::string cell(const std::optional<MedianTime>& time) {
  return time ? (time->is_bound ? "> " : "") + format_seconds(time->seconds) : "";
}

std::string cell(const std::optional<std::uint64_t>& effort) {
  return effort ? std::to_string(*effort) : "";
}

std::string shortened(const std::string& text) {
  if (text.size() <= most_reason_bytes) return text;
  std::size_t end = most_reason_bytes;
  while (end > 0 && (text[end] & 0xC0) == 0x80) --end;
  return text.substr(0, end) + "...";
}

Table table_of(const Comparison& comparison, bool all) {
  Table table{
      {"change", "instance", "config", "why", "old time", "new time", "old effort", "new effort"},
      4};
  if (comparison.compares_memory) table.header.insert(table.header.end(), {"old MB", "new MB"});
  for (const Finding& f : comparison.findings) {
    if (f.change == Change::Same && !all) continue;
    table.rows.push_back({std::string(name(f.change)), f.instance, f.config, shortened(f.reason),
                          cell(f.old_time), cell(f.new_time), cell(f.old_effort),
                          cell(f.new_effort)});
    if (!comparison.compares_memory) continue;
    for (const std::optional<double>& peak : {f.old_peak_mb, f.new_peak_mb}) {
      table.rows.back().push_back(peak ? fmt::format("{:.1f}", *peak) : "");
    }
  }
  return table;
}

std::string tally(const Comparison& comparison) {
  std::map<Change, std::size_t> counts;
  for (const Finding& finding : comparison.findings) ++counts[finding.change];
  std::string text;
  for (const auto& [change, count] : counts) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, name(change));
  }
  return fmt::format("{}: {}.", counted(comparison.findings.size(), "case"), text);
}

std::string mean_change(std::string_view what, const std::vector<double>& ratios) {
  const std::optional<Estimate> mean = estimate_geometric_mean(ratios);
  if (!mean) return "";
  return fmt::format(" {} {} over {}.", what, percent_change(1, mean->value),
                     counted(mean->count, "case"));
}

// The notes, after the overall change in the cases that were tested.
std::vector<std::string> remarks(const Comparison& comparison) {
  const std::string means =
      mean_change("Effort", comparison.effort_ratios) + mean_change("Time", comparison.time_ratios);
  std::vector<std::string> lines = comparison.notes;
  if (!means.empty()) lines.insert(lines.begin(), "Geometric means:" + means);
  return lines;
}

std::string_view headline(Outcome outcome) {
  if (outcome == Outcome::CannotTell) return "CANNOT TELL";
  return outcome == Outcome::Pass ? "PASS" : "FAIL";
}

Json side(const std::optional<MedianTime>& time, const std::optional<std::uint64_t>& effort,
          const std::optional<double>& peak_mb) {
  return {{"time_s", time ? Json(time->seconds) : Json()},
          {"time_is_bound", time && time->is_bound},
          {"effort", or_null(effort)},
          {"peak_mb", or_null(peak_mb)}};
}

Json benchmark_list(const Comparison& comparison) {
  Json list = Json::array();
  for (const Finding& f : comparison.findings) {
    const auto add = [&](const char* what, const char* unit, const Json& value) {
      list.push_back({{"name", fmt::format("{} {} {}", f.instance, f.config, what)},
                      {"unit", unit},
                      {"value", value}});
    };
    if (f.new_time && !f.new_time->is_bound) add("time", "s", f.new_time->seconds);
    if (f.new_effort) add("effort", "steps", *f.new_effort);
    if (comparison.compares_memory && f.new_peak_mb) add("memory", "MB", *f.new_peak_mb);
  }
  return list;
}

}  // namespace

std::string to_text(const Comparison& comparison, bool all) {
  const Table table = table_of(comparison, all);
  std::string text = table.rows.empty() ? "" : to_text(table) + '\n';
  for (const std::string& line : remarks(comparison)) text += one_line(line) + '\n';
  return text + fmt::format("{}. {}\n", headline(comparison.outcome), tally(comparison));
}

std::string to_markdown(const Comparison& comparison, bool all) {
  std::string text = fmt::format("### ltlrace compare: {}\n\n{}\n\n", headline(comparison.outcome),
                                 tally(comparison));
  Table table = table_of(comparison, all);
  const std::size_t rows = table.rows.size();
  if (!all && rows > most_markdown_rows) table.rows.resize(most_markdown_rows);
  while (!all && to_markdown(table).size() > most_markdown_bytes) table.rows.pop_back();
  if (rows > 0) text += to_markdown(table) + '\n';
  if (rows > table.rows.size()) {
    text += fmt::format("- The table shows the worst {} of {} changes.\n", table.rows.size(), rows);
  }
  for (const std::string& line : remarks(comparison)) text += "- " + escape_markdown(line) + '\n';
  return text;
}

std::string to_json(const Comparison& comparison) {
  Json cases = Json::array();
  for (const Finding& f : comparison.findings) {
    cases.push_back({{"instance", f.instance},
                     {"config", f.config},
                     {"change", name(f.change)},
                     {"fails", fails(f.change)},
                     {"reason", f.reason},
                     {"old", side(f.old_time, f.old_effort, f.old_peak_mb)},
                     {"new", side(f.new_time, f.new_effort, f.new_peak_mb)},
                     {"p_value", or_null(f.p_value)}});
  }
  Json solver_changes = Json::array();
  for (const auto& [was, is] : comparison.solver_changes) {
    solver_changes.push_back({{"old", was}, {"new", is}});
  }
  return dump({{"format", 1},
               {"outcome", name(comparison.outcome)},
               {"notes", comparison.notes},
               {"solver_changes", solver_changes},
               {"cases", cases},
               {"benchmarks", benchmark_list(comparison)}});
}

std::string to_benchmark_list(const Comparison& comparison) {
  return dump(benchmark_list(comparison));
}

}  // namespace ltlrace::results
