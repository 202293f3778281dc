#include "cli/common/formula_input.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "portfolio/process/input_file.h"
#include "support/error.h"

namespace ltlrace::cli {

Option sort_option() {
  return {.names = "-d,--default-sort",
          .value = "SORT",
          .help = "Sort of undeclared variables (default: Real with a decimal or a /, else Int)",
          .choices = {"Int", "Real"}};
}

std::optional<Sort> default_sort(const Arguments& arguments) {
  const auto name = arguments.get("--default-sort");
  if (!name) return std::nullopt;
  return *name == "Real" ? Sort::real() : Sort::integer();
}

std::vector<Option> with_formula_options(std::vector<Option> others) {
  others.insert(others.begin(),
                {{"file", "FILE", "The formula's file, or - for standard input"},
                 {"-f,--formula", "TEXT", "The formula itself, instead of a file"},
                 sort_option(),
                 {"--flexible", "", "Let functions and predicates change from state to state"}});
  return others;
}

FormulaInput read_formula(const Arguments& arguments) {
  const auto file = arguments.get("file");
  const auto text = arguments.get("--formula");
  const auto options = [&](const std::string& name) {
    return ParseOptions{name, default_sort(arguments), arguments.has("--flexible")};
  };
  if (file && text) {
    throw InputError("there are two formulas, the file '" + *file +
                     "' and -f: give one, and put quotes around the whole text of -f");
  }
  if (text) return {*text, options("formula")};
  if (file && file->find_first_of("(&|=<>! ") != std::string::npos &&
      access(file->c_str(), F_OK) != 0 && errno == ENOENT) {
    throw InputError("there is no file '" + *file + "'; for a formula, write -f before it");
  }
  if (file && *file != "-") return {portfolio::read_input_file(*file), options(*file)};
  if (!file && isatty(STDIN_FILENO) != 0) {
    throw InputError("no formula: give a FILE, -f TEXT, or - to type it on standard input");
  }
  return {portfolio::read_standard_input(), options("<stdin>")};
}

Problem read_problem(const Arguments& arguments) {
  const FormulaInput input = read_formula(arguments);
  Problem problem = parse(input.text, input.options);
  for (const std::string& warning : problem.warnings) warn(warning);
  return problem;
}

void warn(const std::string& message) {
  const bool marked = message.find("warning: ") != std::string::npos;
  std::fprintf(stderr, "%s%s\n", marked ? "" : "warning: ", message.c_str());
}

}  // namespace ltlrace::cli
