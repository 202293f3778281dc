// What the commands that make runs have in common.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "ltlrace/bench.h"

namespace ltlrace::cli {

/// `own`, then the options for configurations, limits and the result file.
std::vector<Option> with_measuring_options(std::vector<Option> own, bool needs_out = true);
/// The same without these, which mean nothing to the command.
std::vector<Option> with_measuring_options_but(std::vector<Option> own,
                                               const std::vector<std::string>& left_out);

/// Of those options, as far as the command has them.
v1::BenchOptions read_measuring_options(const Arguments& arguments);

/// Prints the table, and says where the rows are and what failed.
Exit print_bench_report(const v1::BenchReport& report, const std::string& out);

}  // namespace ltlrace::cli
