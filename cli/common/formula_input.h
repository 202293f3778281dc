// How solve, check, encode and convert are given a formula: FILE, - or -f TEXT, and how to read it.
#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "ltlrace/formula.h"
#include "portfolio/process/input_file.h"

namespace ltlrace::cli {

/// Those options, then `others`. Their keys are file, --formula, --default-sort, --flexible,
/// --from, --property, --partial, --initial and --domain.
std::vector<Option> with_formula_options(std::vector<Option> others);

/// The row for `-d,--default-sort` alone, and its value.
Option sort_option();
std::optional<v1::Sort> default_sort(const Arguments& arguments);

/// The rows for --from, --property, --partial and --initial alone.
std::vector<Option> format_options();

/// The values of those rows, and of --default-sort and --flexible.
v1::ParseOptions read_parse_options(const Arguments& arguments);

/// Throws InputError if there is no formula, there are two, or the file cannot be read.
/// Throws portfolio::InputTimeout if a pipe has not ended by the deadline.
v1::Source read_formula(const Arguments& arguments, portfolio::Deadline deadline = {});

/// Prints a line on stderr, marked as a warning unless it says so itself.
void warn(const std::string& message);
/// That line, without its end.
std::string as_warning(const std::string& message);
/// Prints warnings and notes on stderr.
v1::Control printing_control();

}  // namespace ltlrace::cli
