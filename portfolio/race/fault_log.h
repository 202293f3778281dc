// A race answers although a member fails, so a test would not notice the fault. It reads this log.
#pragma once

#include <string_view>

namespace ltlrace::portfolio {

/// If a member's `detail` tells of an internal fault, or of the crash of one of our own workers,
/// appends it to the file that $LTLRACE_FAULT_LOG names. Does nothing without that variable.
void log_if_fault(std::string_view member, std::string_view detail);

}  // namespace ltlrace::portfolio
