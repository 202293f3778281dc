// A log of cases, in XES or CSV, plain or gzipped. docs/reference/logs.md has the rules.
#pragma once

#include <string_view>

#include "engine/logs/event.h"
#include "support/csv.h"

namespace ltlrace::logs {

struct LogSource {
  /// What messages call it.
  std::string name;
  /// Starts from the first byte each time. Pieces are 64 KB, but for the last.
  std::function<ByteSource()> open;
  /// In place of `open`, for a table that is in memory as cells.
  RowSource rows = {};
};

/// The bytes must outlive the source.
LogSource source_in_memory(std::string name, std::string_view bytes);

/// Whether it is the standard title for the cases or the activities.
bool is_event_title(std::string_view cell);
/// Whether its bytes are XES, or a table with such a title. Throws InputError.
bool is_event_log(const LogSource& source);

/// Passes on each case, and keeps none that has ended. Throws InputError, also if there is none.
void read_cases(const LogSource& source, const Schema& schema, const LogOptions& options,
                const CaseSink& sink, const WarningSink& warn);

}  // namespace ltlrace::logs
