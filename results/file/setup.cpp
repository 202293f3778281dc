#include "results/file/setup.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "results/file/columns.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

std::optional<std::string> difference_in(std::string_view column, const Record& first,
                                         const Record& second) {
  if (agree(first, second, column)) return std::nullopt;
  const std::vector<std::string> cells = contrasted_cells({&first, &second}, column);
  return fmt::format("{}: {} and {}", column, cells[0], cells[1]);
}

// Takes off the whole words that all texts begin with, and those that they end with.
void drop_shared_words(std::vector<std::string>& texts) {
  const auto all = [&](auto test) { return std::ranges::all_of(texts, test); };
  const std::string first = texts.front();
  std::size_t head = 0;
  for (std::size_t at = first.find(' '); at != std::string::npos; at = first.find(' ', at + 1)) {
    const std::string_view start(first.data(), at + 1);
    if (!all([&](const std::string& text) { return text.starts_with(start); })) break;
    head = start.size();
  }
  std::size_t tail = 0;
  for (std::size_t at = first.rfind(' '); at != std::string::npos && at > head;
       at = first.rfind(' ', at - 1)) {
    const std::string_view end = std::string_view(first).substr(at);
    if (!all([&](auto& text) { return text.size() > head + end.size() && text.ends_with(end); }))
      break;
    tail = end.size();
  }
  for (std::string& text : texts) {
    text = (head > 0 ? "... " : "") + text.substr(head, text.size() - head - tail) +
           (tail > 0 ? " ..." : "");
  }
}

}  // namespace

std::string with_sorted_options(std::string_view config) {
  const auto split = [](std::string_view text, char separator) {
    std::vector<std::string> parts(1);
    for (const char c : text)
      c == separator ? void(parts.emplace_back()) : parts.back().push_back(c);
    return parts;
  };
  // What tells two programs of one name apart follows in brackets.
  const std::size_t end = std::min(config.find(" ["), config.size());
  std::vector<std::string> members = split(config.substr(0, end), '+');
  for (std::string& member : members) {
    const std::size_t colon = member.find(':');
    if (colon == std::string::npos) continue;
    std::vector<std::string> options = split(std::string_view(member).substr(colon + 1), ',');
    std::ranges::sort(options);
    member = fmt::format("{}:{}", member.substr(0, colon), fmt::join(options, ","));
  }
  return fmt::format("{}{}", fmt::join(members, "+"), config.substr(end));
}

bool agree(const Record& first, const Record& second, std::string_view column) {
  return std::visit([&](auto member) { return first.*member == second.*member; },
                    find_column(column)->member);
}

std::vector<std::string> contrasted_cells(const std::vector<const Record*>& records,
                                          std::string_view column) {
  constexpr std::size_t longest_whole = 40;
  std::vector<std::string> cells;
  for (const Record* record : records) {
    const std::string cell = parse_added(format_cell(*record, *find_column(column)));
    cells.push_back(cell.empty() ? "(none)" : cell);
  }
  if (std::ranges::any_of(cells, [](auto& cell) { return cell.size() > longest_whole; })) {
    drop_shared_words(cells);
  }
  return cells;
}

std::vector<std::string> differences(const Record& first, const Record& second,
                                     std::span<const std::string_view> columns) {
  std::vector<std::string> found;
  for (const std::string_view column : columns) {
    if (auto difference = difference_in(column, first, second)) found.push_back(*difference);
  }
  return found;
}

void SetupCheck::add(const Record& record) {
  const auto known = configs_.find(record.config);
  if (known == configs_.end()) return void(configs_.emplace(record.config, Seen{record}));
  Seen& seen = known->second;
  const auto check = [&](std::string_view column) {
    if (seen.differences.contains(column)) return;
    if (auto found = difference_in(column, seen.first, record)) seen.differences[column] = *found;
  };
  for (const std::string_view column : program_columns) check(column);
  for (const std::string_view column : condition_columns) check(column);
}

std::vector<std::string> SetupCheck::warnings() const {
  std::map<std::string, std::vector<std::string>> configs_by_difference;
  for (const auto& [config, seen] : configs_) {
    for (const auto& entry : seen.differences)
      configs_by_difference[entry.second].push_back(config);
  }
  std::vector<std::string> lines;
  lines.reserve(configs_by_difference.size());
  for (const auto& [difference, configs] : configs_by_difference) {
    lines.push_back(fmt::format("the runs of {} differ in {}", short_list(configs, 3), difference));
  }
  return lines;
}

}  // namespace ltlrace::results
