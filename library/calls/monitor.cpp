#include "library/calls/monitor.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/logs/header.h"
#include "library/calls/common.h"
#include "library/calls/evidence.h"
#include "library/interface/table.h"
#include "support/input_size.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

monitoring::Options monitor_options(const v1::MonitorOptions& options, const std::string& name,
                                    logs::WarningSink on_warning) {
  return {to_internal(options.log), options.log.strict, valid_time(options.look_ahead).value(),
          name, std::move(on_warning)};
}

/// A piece ends with a line, so that the first has the whole header.
std::string await_rows(const ByteSource& pieces, const std::string& name) {
  std::string text;
  while (text.size() < max_formula_bytes) {
    const std::string piece = pieces();
    text += piece;
    if (piece.empty() || piece.find_first_of("\r\n") != std::string::npos) return text;
  }
  throw InputError(name + ": error: a row is longer than the limit of 256 MB");
}

/// As the reader compares titles, where none matches exactly.
std::string folded_title(std::string_view title) { return lower_case(witness::title_text(title)); }

}  // namespace

RowMonitor::RowMonitor(const v1::Source& source, const v1::MonitorOptions& options,
                       const v1::Control& control)
    : source_(source),
      control_(&control),
      monitor_(source_.text(), reading_of(source),
               monitor_options(options, "rows",
                               [this](const std::string& message) { warn(*control_, message); })) {}

void RowMonitor::read_header(const v1::Row& first) {
  std::vector<std::string> titles;
  titles.reserve(first.size());
  for (const auto& cell : first) titles.push_back(cell.first);
  for (const std::string& title : monitor_.optional_titles()) {
    const auto matches = [&](const auto& cell) {
      return folded_title(cell.first) == folded_title(title);
    };
    if (std::ranges::none_of(first, matches)) titles.push_back(title);
  }
  row_ = blank_row(titles.size());
  for (std::size_t i = 0; i < titles.size(); ++i) {
    row_.cells[i + 1] = titles[i];
    columns_.emplace(titles[i], i + 1);
  }
  monitor_.read(row_);
}

v1::Outlook RowMonitor::step(const v1::Row& row, const v1::Control& control) {
  control_ = &control;
  if (row_.number == 0) read_header(row);
  ++row_.number;
  for (std::string& cell : row_.cells) cell.clear();
  std::vector<bool> given(row_.cells.size());
  const auto fail = [&](const std::string& name, const char* why) {
    throw InputError(fmt::format("rows: row {}: error: {} {}", row_.number, quote(name), why));
  };
  for (const auto& [name, value] : row) {
    if (const auto column = columns_.find(name); column != columns_.end()) {
      if (given[column->second]) fail(name, "is given twice");
      given[column->second] = true;
      row_.cells[column->second] = cell_of(value);
      continue;
    }
    std::vector<std::string> read = monitor_.expected_titles();
    read.insert(read.end(), {"activity", "time", "timestamp"});
    if (std::ranges::count(read, folded_title(name), folded_title) > 0)
      fail(name, "may matter, so the first row must have it too, spelt alike");
  }
  return monitor_.read(row_).value();
}

}  // namespace ltlrace::library

namespace ltlrace::v1 {

void monitor(const Source& source, const Evidence& rows,
             const std::function<void(const Outlook&)>& on_row, const MonitorOptions& options,
             const Control& control) {
  const library::OpenEvidence evidence(rows);
  const std::string& name = evidence.name();
  monitoring::Monitor monitor(source.text(), library::reading_of(source),
                              library::monitor_options(options, name, control.on_warning));
  const auto answer = [&](const CsvRow& row) {
    const std::optional<Outlook> outlook = monitor.read(row);
    if (outlook && on_row) on_row(*outlook);
  };
  if (rows.table) {
    library::rows_of(*rows.table).for_each(answer, std::nullopt);
  } else {
    const ByteSource pieces = evidence.pieces();
    const auto next = [&] {
      return options.before_reading && !options.before_reading()
                 ? ""
                 : library::await_rows(pieces, name);
    };
    read_csv(next, name, answer, monitor.expected_titles());
  }
  monitor.finish();
}

}  // namespace ltlrace::v1
