// Writes a model of a Declare model's formula as an event log of one case.
#pragma once

#include <functional>

#include "engine/formats/declare/meaning.h"
#include "library/questions/requirements/requirements.h"

namespace ltlrace::requirements {

/// `meaning` is that of the bytes. The writer needs its symbols, and gives only a log that `check`
/// accepts.
std::function<std::optional<Trace>(const Witness&, TraceFormat)> declare_log_writer(
    std::string_view bytes, const declare::Meaning& meaning);

}  // namespace ltlrace::requirements
