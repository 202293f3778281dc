#include <fmt/format.h>

#include <cstring>
#include <filesystem>
#include <fstream>

#include "cli/common/analysis.h"
#include "cli/common/formula_input.h"
#include "cli/framework/command.h"
#include "engine/formats/assemble.h"
#include "engine/formats/format.h"
#include "results/file/file.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

constexpr const char* default_analysis_limit = "30";
constexpr std::size_t longest_trace_name = 100;

/// `Response[Order, Pay]` gives `Response_Order_Pay`.
std::string trace_stem(std::string_view name) {
  std::string stem;
  for (const char letter : word_characters(name)) {
    if (letter != '_' || (!stem.empty() && stem.back() != '_')) stem += letter;
  }
  stem.resize(std::min(stem.size(), longest_trace_name));
  if (stem.ends_with('_')) stem.pop_back();
  return stem.empty() ? "requirement" : stem;
}

/// Says before any work is done that the traces could not be kept.
void make_trace_folder(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError(fmt::format("cannot make the folder {}: {}", quote(folder), error.message()));
}

std::vector<std::string> write_traces(const requirements::Report& report, const std::string& folder,
                                      const std::string& model) {
  std::vector<std::string> paths;
  Names stems;
  for (const requirements::RequirementReport& requirement : report.requirements) {
    const std::string stem = stems.claim(trace_stem(requirement.name));
    std::string& path = paths.emplace_back();
    if (!requirement.trace) continue;
    path = std::filesystem::path(folder) / (stem + '.' + requirement.trace->extension);
    if (results::same_file(path, model))
      throw InputError("the trace " + quote(path) + " would replace the file that is analyzed");
    if (!(std::ofstream(path, std::ios::binary) << requirement.trace->text << std::flush))
      throw InputError(fmt::format("cannot write {}: {}", quote(path), std::strerror(errno)));
  }
  return paths;
}

std::string answer_on_net(const Arguments& arguments, const FormulaInput& input,
                          const portfolio::Setup& setup) {
  if (arguments.has("--traces"))
    throw InputError("--traces is for requirements, but " + input.options.name + " is a net");
  const soundness::Soundness answer = soundness::analyze_net(input.text, input.options, setup);
  for (const std::string& warning : answer.warnings) warn(warning);
  return arguments.get("--output-format") == "json" ? soundness_json(answer, input.options)
                                                    : soundness_text(answer);
}

std::string answer_on_requirements(const Arguments& arguments, const FormulaInput& input,
                                   const portfolio::Setup& setup) {
  using requirements::TraceFormat;
  const std::optional<std::string> folder = arguments.get("--traces");
  std::optional<TraceFormat> format;
  if (folder) {
    make_trace_folder(*folder);
    format = arguments.get("--trace-format") == "xes" ? TraceFormat::Xes : TraceFormat::Csv;
  }
  const requirements::Report report =
      requirements::analyze_requirements(input.text, input.options, setup, format);
  for (const std::string& warning : report.warnings) warn(warning);
  std::vector<std::string> traces;
  if (folder) traces = write_traces(report, *folder, input.options.name);
  return arguments.get("--output-format") == "json" ? requirements_json(report, traces)
                                                    : requirements_text(report, traces);
}

Exit run_analyze(const Arguments& arguments) {
  if (arguments.has("--trace-format") && !arguments.has("--traces"))
    throw InputError("--trace-format needs --traces, which names the folder");
  portfolio::Setup setup = {.program = portfolio::this_program(), .wait_for_cleanup = false};
  if (const auto memory = arguments.get("--memory"))
    setup.limits.memory = portfolio::parse_memory(*memory, "--memory");
  const portfolio::Seconds limit = portfolio::parse_seconds(
      arguments.get("--timeout").value_or(default_analysis_limit), "--timeout");
  const FormulaInput input = read_formula(arguments);
  setup.limits.time = limit;
  const portfolio::Interrupt interrupt;
  setup.stop = &interrupt.stop();
  const bool is_net = format_of(input.text, input.options).content == Content::Net;
  fmt::print("{}", is_net ? answer_on_net(arguments, input, setup)
                          : answer_on_requirements(arguments, input, setup));
  return setup.stop->requested() ? Exit::Interrupted : Exit::Done;
}

}  // namespace

Command analyze_command() {
  return {
      .name = "analyze",
      .summary = "Decide whether a net is sound, or look for flaws in requirements",
      .options = with_formula_options({
          {"-t,--timeout", "SECONDS",
           "Wall-clock limit; what is open by then is listed as undecided (default: 30)"},
          {"--memory", "SIZE", "Limit for all workers together, as in 4G (default: 80% of RAM)"},
          {.names = "-o,--output-format",
           .value = "FORMAT",
           .help = "How to print the answer",
           .choices = {"readable", "json"}},
          {"--traces", "DIR", "Write there a trace that exercises each requirement"},
          {.names = "--trace-format",
           .value = "FORMAT",
           .help = "The format of those traces; XES is for Declare models (default: csv)",
           .choices = {"csv", "xes"}},
      }),
      .examples = {"ltlrace analyze --initial zero process.pnml",
                   "ltlrace analyze rules.decl --traces tests --trace-format xes",
                   "ltlrace analyze -o json requirements.ltlfmt"},
      .run = run_analyze};
}

}  // namespace ltlrace::cli
