// Event logs in XES (IEEE 1849), read as a stream.
#pragma once

#include "engine/logs/decoder.h"
#include "support/csv.h"

namespace ltlrace::logs {

/// Passes on each trace as it ends, with its events in the order of the file. An attribute `k` of
/// the trace is the attribute `case:k` of each event. Throws InputError.
void read_xes(const ByteSource& bytes, const LogOptions& options, EventDecoder& decoder,
              const CaseSink& sink);

}  // namespace ltlrace::logs
