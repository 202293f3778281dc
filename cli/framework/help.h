// The command line described: for the terminal, for man, and for bash.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/framework/command.h"

namespace ltlrace::cli {

inline constexpr std::string_view program_description =
    "solver and benchmarking harness for LTLf modulo theories";
inline constexpr std::string_view exit_statuses =
    "0 done (UNKNOWN and timeouts included); 1 a check failed (a regression, a wrong verdict, a "
    "bad witness); 2 bad input or usage; 3 an internal fault; 130 interrupted.";

/// `ltlrace merge FILE.csv... --out FILE.csv [OPTIONS]`.
std::string synopsis(const Command& command);
/// `-t, --timeout SECONDS`.
std::string signature(const Option& option);

std::string help(const Command& command);
// These take only the commands that are to be shown.
std::string overview(const std::vector<Command>& commands);
std::string man_page(const std::vector<Command>& commands);
std::string bash_completion(const std::vector<Command>& commands);

}  // namespace ltlrace::cli
