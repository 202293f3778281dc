#include "results/analysis/baseline_output.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "results/analysis/json.h"
#include "results/analysis/table.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

// A table with the sentence above it.
struct Block {
  std::string caption;
  Table table;
};

std::string ratio_cell(const std::optional<Estimate>& ratio, std::size_t both_solved) {
  if (!ratio) return "";
  std::string text = format_ratio(ratio->value);
  if (const auto& interval = ratio->interval) {
    text += fmt::format(" ({} to {})", format_ratio(interval->low), format_ratio(interval->high));
  }
  return ratio->count == both_solved ? text : fmt::format("{} on {}", text, ratio->count);
}

std::string change_cell(const std::optional<Estimate>& change) {
  if (!change) return "";
  std::string text = fmt::format("{:+.3f}", change->value);
  if (!change->interval) return text;
  return fmt::format("{} ({:+.3f} to {:+.3f})", text, change->interval->low,
                     change->interval->high);
}

Block score_block(const BaselineComparison& comparison) {
  Table table{{"config", "instances", "solved", "gained", "lost", "PAR-2 (s)", "change in PAR-2"}};
  const auto add = [&](const Standing& row, bool is_baseline) {
    const auto unless_baseline = [&](const std::string& text) { return is_baseline ? "" : text; };
    table.rows.push_back({row.config, std::to_string(row.instances), std::to_string(row.solved),
                          unless_baseline(std::to_string(row.gained.size())),
                          unless_baseline(std::to_string(row.lost.size())),
                          row.par2 ? fmt::format("{:.3f}", *row.par2) : "",
                          is_baseline ? "baseline" : change_cell(row.par2_change)});
  };
  add(comparison.baseline, true);
  for (const Standing& row : comparison.others) add(row, false);
  return {"All instances. An unsolved one costs twice the time limit.", table};
}

Block ratio_block(const BaselineComparison& comparison) {
  Table table{{"config", "both solve"}};
  for (const Standing& row : comparison.others) {
    table.rows.push_back({row.config, std::to_string(row.both_solved)});
  }
  for (std::size_t i = 0; i < ratio_metrics.size(); ++i) {
    const auto has_ratio = [&](const Standing& row) { return row.ratios.at(i).has_value(); };
    if (std::ranges::none_of(comparison.others, has_ratio)) continue;
    table.header.emplace_back(ratio_metrics.at(i).title);
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      const Standing& standing = comparison.others[row];
      table.rows[row].push_back(ratio_cell(standing.ratios.at(i), standing.both_solved));
    }
  }
  return {"Only the instances that both solve: ratios to the baseline, as geometric means.", table};
}

std::vector<std::string> closing_lines(const BaselineComparison& comparison, bool all) {
  const std::size_t most_instances = all ? SIZE_MAX : 5;
  std::vector<std::string> lines = {"In brackets: 95% confidence intervals over the instances."};
  for (const Standing& row : comparison.others) {
    for (const auto& [verb, instances] : {std::pair{"gains", &row.gained}, {"loses", &row.lost}}) {
      if (instances->empty()) continue;
      lines.push_back(
          fmt::format("{} {} {}.", row.config, verb, short_list(*instances, most_instances)));
    }
  }
  lines.insert(lines.end(), comparison.notes.begin(), comparison.notes.end());
  std::string failures;
  for (const auto& [mark, noun, found] : {std::tuple{"WRONG: ", "wrong verdict", &comparison.wrong},
                                          {"FAULT: ", "fault", &comparison.faults}}) {
    for (std::size_t i = 0; i < found->size() && (all || i < 20); ++i)
      lines.push_back(mark + found->at(i));
    if (!found->empty()) failures += fmt::format(" {}.", counted(found->size(), noun));
  }
  if (!failures.empty()) lines.push_back("FAIL." + failures);
  return lines;
}

Json estimate_json(const std::optional<Estimate>& estimate) {
  if (!estimate) return nullptr;
  const auto& interval = estimate->interval;
  return {{"value", estimate->value},
          {"low", interval ? Json(interval->low) : Json()},
          {"high", interval ? Json(interval->high) : Json()},
          {"instances", estimate->count}};
}

Json score_json(const Standing& row) {
  return {{"config", row.config},
          {"instances", row.instances},
          {"solved", row.solved},
          {"par2_s", or_null(row.par2)}};
}

}  // namespace

std::string to_text(const BaselineComparison& comparison, bool all) {
  std::string text;
  for (const Block& block : {score_block(comparison), ratio_block(comparison)}) {
    text += fmt::format("{}\n{}\n", block.caption, to_text(block.table));
  }
  for (const std::string& line : closing_lines(comparison, all)) text += one_line(line) + '\n';
  return text;
}

std::string to_markdown(const BaselineComparison& comparison, bool all) {
  std::string text = fmt::format("### ltlrace compare: against {}\n\n",
                                 escape_markdown(comparison.baseline.config));
  for (const Block& block : {score_block(comparison), ratio_block(comparison)}) {
    text += fmt::format("{}\n\n{}\n", block.caption, to_markdown(block.table));
  }
  for (const std::string& line : closing_lines(comparison, all)) {
    text += "- " + escape_markdown(line) + '\n';
  }
  return text;
}

std::string to_json(const BaselineComparison& comparison) {
  Json configs = Json::array();
  for (const Standing& row : comparison.others) {
    Json entry = score_json(row);
    entry["par2_change_s"] = estimate_json(row.par2_change);
    entry["gained"] = row.gained;
    entry["lost"] = row.lost;
    entry["both_solved"] = row.both_solved;
    for (std::size_t i = 0; i < ratio_metrics.size(); ++i) {
      entry["ratios"][ratio_metrics.at(i).key] = estimate_json(row.ratios.at(i));
    }
    configs.push_back(std::move(entry));
  }
  return dump({{"format", 1},
               {"baseline", score_json(comparison.baseline)},
               {"configs", configs},
               {"wrong", comparison.wrong},
               {"faults", comparison.faults},
               {"notes", comparison.notes}});
}

}  // namespace ltlrace::results
