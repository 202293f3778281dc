#include "ltlrace/results.h"

#include "library/internal.h"
#include "results/file/columns.h"
#include "results/file/reader.h"

namespace ltlrace::v1 {
namespace {

std::map<std::string, std::string> cells_of(const results::Record& record) {
  std::map<std::string, std::string> cells(record.added.begin(), record.added.end());
  for (const results::Column& column : results::columns()) {
    // A formatted text has the apostrophe that guards it from spreadsheets.
    const auto* text = std::get_if<std::string results::Record::*>(&column.member);
    std::string cell = text != nullptr ? record.**text : format_cell(record, column);
    if (!cell.empty()) cells.emplace(column.name, std::move(cell));
  }
  return cells;
}

Run run_of(const results::Record& record) {
  return {.instance = record.instance,
          .family = record.family,
          .n = record.n,
          .config = record.config,
          .repetition = record.repetition,
          .status = std::string(name(record.status)),
          .wall_s = record.wall_s,
          .cpu_s = record.cpu_s,
          .peak_mb = record.peak_mb,
          .effort = record.effort,
          .timeout_s = record.timeout_s,
          .cells = cells_of(record)};
}

}  // namespace

std::vector<Run> read_results(const std::string& path) {
  std::vector<Run> runs;
  library::translating_errors([&] {
    results::read_records(path, [&](results::Record&& row) { runs.push_back(run_of(row)); });
  });
  return runs;
}

}  // namespace ltlrace::v1
