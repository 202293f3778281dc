#include <fmt/format.h>

#include "benchmarks/run/logs.h"
#include "cli/common/formula_input.h"
#include "cli/common/limits.h"
#include "cli/common/progress.h"
#include "ltlrace/tools.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

std::string flags_for(const v1::ParseOptions& reading) {
  std::string flags;
  if (!reading.format.empty()) flags += " --from " + reading.format;
  if (reading.default_sort)
    flags += reading.default_sort == v1::Sort::Real ? " -d Real" : " -d Int";
  if (reading.flexible) flags += " --flexible";
  if (reading.partial) flags += " --partial";
  if (reading.initial_zero == true) flags += " --initial zero";
  if (reading.property) flags += " --property " + benchmarks::shell_word(*reading.property);
  return flags.empty() ? "" : " Read it with" + flags;
}

Exit run_reduce(const Arguments& arguments) {
  const v1::ReduceOptions options = {*arguments.get("--config"),
                                     *arguments.get("--out"),
                                     arguments.get("--against").value_or("portfolio"),
                                     arguments.get("--suite"),
                                     arguments.get("--match"),
                                     read_seconds(arguments, "--timeout"),
                                     read_memory(arguments),
                                     read_count(arguments, "--cores", 1)};
  const v1::Source source = read_formula(arguments);
  Progress progress(arguments.has("--quiet"));
  const v1::Reduction reduction = v1::reduce(source, options, progress.control(true));
  if (!reduction.text.empty()) {
    fmt::print("{} has {} of {}, after {}.{}\n", options.out, reduction.text.size(),
               counted(source.text().size(), "byte"), counted(reduction.tests, "test"),
               flags_for(reduction.reading));
  }
  if (!reduction.interrupted) return Exit::Done;
  fmt::print(stderr, "Interrupted.{}\n",
             reduction.text.empty() ? "" : " To go on, reduce " + options.out);
  return Exit::Interrupted;
}

}  // namespace

Command reduce_command() {
  return {
      .name = "reduce",
      .summary = "Shrink a formula while a crash, a false witness or a wrong verdict stays",
      .options = with_formula_options({
          {"--config", "CONFIG", "The configuration that fails", false, true},
          {"--suite", "SUITE", "Take solvers, back ends, variants and limits from this suite"},
          {"--against", "CONFIG", "A verdict fails if this contradicts it (default: portfolio)"},
          {"--match", "REGEX", "Keep any crash whose message matches (default: the same message)"},
          {"--out", "FILE", "Where the smallest formula goes; its extension may choose a format",
           false, true},
          {"-t,--timeout", "SECONDS", "Limit of each run (default: the suite's, else 60)"},
          {"--memory", "SIZE", "Limit of each run, as in 4G (default: 80% of RAM over the cores)"},
          {"-j,--cores", "CORES", "How many formulas to try at once (default: one on each core)"},
          {"-q,--quiet", "", "Show no progress"},
      }),
      .examples =
          {"ltlrace reduce big.ltlfmt --suite suite.toml --config rival --out small.ltlfmt",
           "ltlrace reduce big.smt2 --config pdr/z3 --against doubling/z3 --out small.smt2"},
      .run = run_reduce};
}

}  // namespace ltlrace::cli
