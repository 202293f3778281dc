#include "benchmarks/reduce/reduce.h"

#include <fmt/format.h>

#include <csignal>
#include <filesystem>

#include "cli/common/formula_input.h"
#include "cli/common/measuring.h"
#include "cli/common/progress.h"
#include "engine/formats/format.h"
#include "portfolio/race/member.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

benchmarks::BenchConfig one_config(const std::string& name, const Arguments& arguments,
                                   const benchmarks::Suite& suite,
                                   benchmarks::BenchContext& context) {
  benchmarks::Settings settings = {.configs = {name}, .race_cores = 1};
  if (const auto time = arguments.get("--timeout"))
    settings.timeout = portfolio::parse_seconds(*time, "--timeout");
  if (const auto memory = arguments.get("--memory"))
    settings.memory = portfolio::parse_memory(*memory, "--memory");
  const std::vector<benchmarks::BenchConfig> configs =
      context.configs(settings.over(suite.settings));
  if (configs.size() == 1) return configs[0];
  throw InputError(fmt::format("{} stands for {} configurations: name one, such as {}", quote(name),
                               configs.size(), configs[0].race.name));
}

/// What the name of --out does not say of how it is read.
std::string flags_for(const benchmarks::Reduction& reduction, const std::string& out) {
  const ReadOptions& reading = reduction.reading;
  std::string flags;
  if (!reading.from.empty() && format_of(reduction.text, {.name = out}).name != reading.from)
    flags += " --from " + reading.from;
  if (reading.default_sort) flags += " -d " + reading.default_sort->name();
  if (reading.flexible) flags += " --flexible";
  if (reading.partial) flags += " --partial";
  if (reading.initial_zero) flags += " --initial zero";
  if (reading.property) flags += " --property " + benchmarks::shell_word(*reading.property);
  return flags.empty() ? "" : " Read it with" + flags;
}

Exit run_reduce(const Arguments& arguments) {
  const std::string out = *arguments.get("--out");
  std::error_code absent;
  if (out == "-" ||
      (std::filesystem::exists(out, absent) && !std::filesystem::is_regular_file(out, absent)))
    throw InputError("--out is written again at each step, so it must be a regular file");
  for (const char* key : {"file", "--suite"})
    protect_input(arguments, arguments.get(key).value_or(""));
  FormulaInput formula = read_formula(arguments);
  const std::size_t bytes = formula.text.size();
  const benchmarks::Suite suite = arguments.has("--suite")
                                      ? benchmarks::load_suite(*arguments.get("--suite"))
                                      : benchmarks::Suite();
  const portfolio::CoreClaim claim(
      read_count(arguments, "--cores", 1).value_or(portfolio::core_count()));
  benchmarks::BenchContext context(
      {portfolio::this_program(), LTLRACE_VERSION, claim.cores().size(), suite.defined});
  benchmarks::ReduceOptions options = {
      std::move(formula.text),
      formula.options,
      {one_config(*arguments.get("--config"), arguments, suite, context),
       one_config(arguments.get("--against").value_or("portfolio"), arguments, suite, context)},
      out,
      claim.cores()};
  if (const auto pattern = arguments.get("--match")) options.failure.match.emplace(*pattern);
  const portfolio::Interrupt interrupt;
  std::signal(SIGPIPE, SIG_IGN);
  Progress progress(0, std::nullopt, arguments.has("--quiet"));
  const benchmarks::Reduction reduction = reduce(
      options, context, interrupt.stop(), [&](const std::string& line) { progress.remark(line); });
  if (!reduction.text.empty()) {
    fmt::print("{} has {} of {}, after {}.{}\n", out, reduction.text.size(), counted(bytes, "byte"),
               counted(reduction.tests, "test"), flags_for(reduction, out));
  }
  if (!interrupt.stop().requested()) return Exit::Done;
  fmt::print(stderr, "Interrupted.{}\n", reduction.text.empty() ? "" : " To go on, reduce " + out);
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
