// The worker's side of v1::Monitor.
#pragma once

#include <unordered_map>

#include "library/questions/monitoring/monitor.h"
#include "ltlrace/monitor.h"

namespace ltlrace::library {

/// Turns rows of named values into those of a table. Each function throws InputError.
class RowMonitor {
 public:
  RowMonitor(const v1::Source& source, const v1::MonitorOptions& options,
             const v1::Control& control);

  v1::Outlook step(const v1::Row& row, const v1::Control& control);

 private:
  void read_header(const v1::Row& first);

  const v1::Source source_;
  /// That of the current call.
  const v1::Control* control_;
  monitoring::Monitor monitor_;
  /// By title, the positions of the cells.
  std::unordered_map<std::string, std::size_t> columns_;
  CsvRow row_;
};

}  // namespace ltlrace::library
