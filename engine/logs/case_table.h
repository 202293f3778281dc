// The cases of a table whose rows may interleave them.
#pragma once

#include "engine/logs/event_log.h"
#include "engine/logs/event_table.h"

namespace ltlrace::logs {

/// Reads the source twice. Passes on each case, with its events in the order of their times, once
/// at least `block_rows` rows have followed its last. Throws InputError.
void read_case_table(const LogSource& source, const LogOptions& options, EventDecoder& decoder,
                     const CaseSink& sink, const WarningSink& warn, std::size_t block_rows = 8'192);

}  // namespace ltlrace::logs
