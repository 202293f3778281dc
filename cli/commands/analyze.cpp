#include <fmt/format.h>

#include "cli/common/analysis.h"
#include "cli/common/formula_input.h"
#include "cli/common/limits.h"
#include "cli/framework/command.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

Exit run_analyze(const Arguments& arguments) {
  if (arguments.has("--trace-format") && !arguments.has("--traces"))
    throw InputError("--trace-format needs --traces, which names the folder");
  v1::AnalyzeOptions options = {.memory_limit = read_memory(arguments),
                                .trace_format = arguments.get("--trace-format").value_or(""),
                                .trace_folder = arguments.get("--traces")};
  options.time_limit = read_seconds(arguments, "--timeout").value_or(options.time_limit);
  const v1::Source source = read_formula(arguments);
  const v1::Analysis analysis = v1::analyze(source, options, printing_control());
  fmt::print("{}", arguments.get("--output-format") == "json"
                       ? analysis_json(analysis, source.options())
                       : analysis_text(analysis, arguments.has("--traces")));
  return analysis.interrupted ? Exit::Interrupted : Exit::Done;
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
