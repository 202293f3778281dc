// How check and monitor are given a log, and told what its columns mean.
#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "engine/logs/event_log.h"

namespace ltlrace::cli {

/// `others`, and then --case, --activity, --time, --decimal and --strict.
std::vector<Option> with_log_options(std::vector<Option> others);
logs::LogOptions log_options(const Arguments& arguments);

/// Nothing unless the path is that of a regular file, which can be read in pieces and again.
std::optional<logs::LogSource> open_log_file(const std::string& path);

/// What one read gives. Throws InputError.
std::string read_piece(int descriptor, const std::string& name);

}  // namespace ltlrace::cli
