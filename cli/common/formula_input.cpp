#include "cli/common/formula_input.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "engine/formats/format.h"
#include "portfolio/process/input_file.h"
#include "support/error.h"

namespace ltlrace::cli {

Option sort_option() {
  return {.names = "-d,--default-sort",
          .value = "SORT",
          .help = "Sort of undeclared variables (default: Real with a decimal or a /, else Int)",
          .choices = {"Int", "Real"}};
}

std::optional<v1::Sort> default_sort(const Arguments& arguments) {
  const auto name = arguments.get("--default-sort");
  if (!name) return std::nullopt;
  return *name == "Real" ? v1::Sort::Real : v1::Sort::Int;
}

std::vector<Option> format_options() {
  return {{.names = "--from",
           .value = "FORMAT",
           .help = "The format of the input (default: by the extension, else ltlfmt)",
           .choices = format_names()},
          {"--property", "FORMULA", "A formula in our syntax that a model must satisfy too"},
          {"--partial", "", "Let a run of a data Petri net end in any marking"},
          {.names = "--initial",
           .value = "VALUE",
           .help = "What a net's variables start with, if it does not say (default: any)",
           .choices = {"any", "zero"}}};
}

std::vector<Option> with_formula_options(std::vector<Option> others) {
  std::vector<Option> options = {
      {"file", "FILE", "The formula's file, or - for standard input"},
      {"-f,--formula", "TEXT", "The formula itself, instead of a file"},
      sort_option(),
      {"--flexible", "", "Let functions and predicates change from state to state"}};
  for (Option& option : format_options()) options.push_back(std::move(option));
  options.push_back({"--domain", "FILE",
                     "The domain of a problem in PDDL (default: domain.pddl, beside it or above)"});
  for (Option& option : others) options.push_back(std::move(option));
  return options;
}

v1::ParseOptions read_parse_options(const Arguments& arguments) {
  v1::ParseOptions options = {.default_sort = default_sort(arguments),
                              .flexible = arguments.has("--flexible"),
                              .format = arguments.get("--from").value_or(""),
                              .property = arguments.get("--property"),
                              .partial = arguments.has("--partial")};
  if (const auto initial = arguments.get("--initial")) options.initial_zero = *initial == "zero";
  return options;
}

v1::Source read_formula(const Arguments& arguments, portfolio::Deadline deadline) {
  const auto file = arguments.get("file");
  const auto text = arguments.get("--formula");
  const auto input = [&](std::string bytes, const std::string& name) {
    v1::ParseOptions options = read_parse_options(arguments);
    options.name = name;
    options.domain = arguments.get("--domain").value_or("");
    return v1::Source(std::move(bytes), std::move(options));
  };
  if (file && text) {
    throw InputError("there are two formulas, the file '" + *file +
                     "' and -f: give one, and put quotes around the whole text of -f. A property "
                     "of the file goes after --property");
  }
  if (text) return input(*text, "formula");
  if (file && file->find_first_of("(&|=<>! ") != std::string::npos &&
      access(file->c_str(), F_OK) != 0 && errno == ENOENT) {
    throw InputError("there is no file '" + *file + "'; for a formula, write -f before it");
  }
  if (file && *file != "-") return input(portfolio::read_input_file(*file, deadline), *file);
  if (!file && isatty(STDIN_FILENO) != 0) {
    throw InputError("no formula: give a FILE, -f TEXT, or - to type it on standard input");
  }
  return input(portfolio::read_standard_input(deadline), "<stdin>");
}

std::string as_warning(const std::string& message) {
  const bool marked =
      message.find("warning: ") != std::string::npos || message.find("note: ") != std::string::npos;
  return (marked ? "" : "warning: ") + message;
}

void warn(const std::string& message) { std::fprintf(stderr, "%s\n", as_warning(message).c_str()); }

v1::Control printing_control() {
  return {.on_warning = warn,
          .on_note = [](const std::string& line) { std::fprintf(stderr, "%s\n", line.c_str()); }};
}

}  // namespace ltlrace::cli
