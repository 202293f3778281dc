// How solve, check and encode are given a formula: FILE, - or -f TEXT, with -d and --flexible.
#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "engine/syntax/parse.h"

namespace ltlrace::cli {

/// The options above, then `others`. Their keys are file, --formula, --default-sort and --flexible.
std::vector<Option> with_formula_options(std::vector<Option> others);

/// The row for `-d,--default-sort` alone, and its value.
Option sort_option();
std::optional<Sort> default_sort(const Arguments& arguments);

struct FormulaInput {
  std::string text;
  ParseOptions options;
};

/// Throws InputError if there is no formula, there are two, or the file cannot be read.
FormulaInput read_formula(const Arguments& arguments);

/// Reads and parses the formula, and prints its warnings on stderr.
Problem read_problem(const Arguments& arguments);

/// Prints a line on stderr, marked as a warning unless it says so itself.
void warn(const std::string& message);

}  // namespace ltlrace::cli
