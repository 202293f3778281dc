// How solve, check, encode and convert are given a formula: FILE, - or -f TEXT, and how to read it.
#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "engine/formats/input.h"
#include "portfolio/process/input_file.h"

namespace ltlrace::cli {

/// Those options, then `others`. Their keys are file, --formula, --default-sort, --flexible,
/// --from, --property, --partial, --initial and --domain.
std::vector<Option> with_formula_options(std::vector<Option> others);

/// The row for `-d,--default-sort` alone, and its value.
Option sort_option();
std::optional<Sort> default_sort(const Arguments& arguments);

/// The rows for --from, --property, --partial and --initial alone.
std::vector<Option> format_options();

struct FormulaInput {
  std::string text;
  ReadOptions options;
};

/// Throws InputError if there is no formula, there are two, or the file cannot be read.
/// Throws portfolio::InputTimeout if a pipe has not ended by the deadline.
FormulaInput read_formula(const Arguments& arguments, portfolio::Deadline deadline = {});

/// Parses the formula, and prints its warnings on stderr.
Input read_problem(const FormulaInput& formula);

/// Prints a line on stderr, marked as a warning unless it says so itself.
void warn(const std::string& message);

}  // namespace ltlrace::cli
