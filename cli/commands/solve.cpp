#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "cli/common/answer.h"
#include "cli/common/formula_input.h"
#include "cli/common/limits.h"
#include "cli/common/plans.h"
#include "cli/framework/command.h"
#include "portfolio/worker/domain_file.h"
#include "results/file/file.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

bool wants_json(const Arguments& arguments) { return arguments.get("--output-format") == "json"; }

v1::DecideOptions read_decide_options(const Arguments& arguments) {
  return {.config = arguments.get("--config").value_or("portfolio"),
          .time_limit = read_seconds(arguments, "--timeout"),
          .memory_limit = read_memory(arguments),
          .bound = read_count(arguments, "--bound", 0),
          .model = wants_json(arguments)      ? v1::ModelForm::Json
                   : arguments.has("--model") ? v1::ModelForm::Text
                                              : v1::ModelForm::None,
          .shortest = arguments.has("--shortest"),
          .optimize = arguments.has("--optimize"),
          .core = arguments.has("--core"),
          .certificate = arguments.has("--certificate"),
          .cores = read_count(arguments, "--cores", 1),
          .suite = arguments.get("--suite").value_or(""),
          .backend = arguments.get("--sat-backend").value_or("")};
}

[[noreturn]] void fail_to_write(std::string_view what, const std::string& path, int error) {
  throw InputError(
      fmt::format("cannot write the {} to {}: {}", what, quote(path), std::strerror(error)));
}

/// The value of `--what`. Says before any work is done that the file cannot be written, but leaves
/// it as it is.
std::optional<std::string> output_path(const Arguments& arguments, const std::string& what,
                                       const v1::ParseOptions& reading) {
  std::optional<std::string> path = arguments.get("--" + what);
  if (!path) return path;
  const std::string domain =
      reading.domain.empty() ? portfolio::domain_beside(reading.name) : reading.domain;
  for (const std::string& read : {arguments.get("file").value_or(""), domain}) {
    if (!results::same_file(*path, read)) continue;
    throw InputError("--" + what + " names the formula's own file, which it would replace");
  }
  const std::filesystem::path file = std::filesystem::absolute(path->empty() ? "." : *path);
  const bool folder = std::filesystem::is_directory(file);
  if (!folder &&
      access((std::filesystem::exists(file) ? file : file.parent_path()).c_str(), W_OK) == 0)
    return path;
  fail_to_write(what, *path, folder ? EISDIR : errno);
}

/// Without a certificate or a plan, its file stays as it is.
void write_files(const v1::Decision& decision, const AnswerForm& form) {
  const auto write_file = [](std::string_view what, const std::string& path,
                             const std::string& text) {
    if (!(std::ofstream(path, std::ios::binary) << text << std::flush))
      fail_to_write(what, path, errno);
  };
  if (form.certificate_path && decision.certificate && !decision.certificate->script.empty())
    write_file("certificate", *form.certificate_path, decision.certificate->script);
  if (!form.plan_path || decision.verdict != v1::Verdict::Sat) return;
  if (!decision.plan) return warn("no plan is written to " + quote(*form.plan_path));
  write_file("plan", *form.plan_path,
             decision.plan->text + plan_comments(*decision.plan, decision.optimal));
}

Exit exit_for(const v1::Decision& decision) {
  if (decision.interrupted) return Exit::Interrupted;
  // Output that was lost is reported at the exit.
  if (!decision.model_failure.empty() && std::ferror(stdout) == 0) {
    fmt::print(stderr, "ltlrace: the verdict stands, but its model is cut short: {}\n",
               decision.model_failure);
    return Exit::Fault;
  }
  if (decision.cause == v1::Cause::Conflict) return Exit::CheckFailed;
  return decision.cause == v1::Cause::Fault ? Exit::Fault : Exit::Done;
}

/// The time that a pipe takes to deliver the formula counts towards the limit.
v1::Source read_formula_within(const Arguments& arguments, std::optional<v1::Seconds>& limit) {
  if (!limit) return read_formula(arguments);
  const portfolio::Clock::time_point deadline =
      portfolio::Clock::now() + std::chrono::ceil<portfolio::Clock::duration>(*limit);
  v1::Source source = read_formula(arguments, deadline);
  limit = std::max<v1::Seconds>(deadline - portfolio::Clock::now(), std::chrono::nanoseconds(1));
  return source;
}

Exit answer_question(const Arguments& arguments, const v1::Source& source,
                     v1::DecideOptions options) {
  const AnswerForm form = {wants_json(arguments),
                           arguments.has("--validity"),
                           arguments.has("--stats"),
                           source.options(),
                           output_path(arguments, "certificate", source.options()),
                           output_path(arguments, "plan", source.options())};
  if (form.plan_path && source.format() != "pddl")
    throw InputError("--plan is for problems in PDDL");
  bool had_model = false;
  options.on_verdict = [&](const v1::Decision& decision) {
    write_files(decision, form);
    print_start(decision, form);
    had_model = decision.model.has_value();
  };
  options.on_model_text = print_model_text;
  const v1::Decision decision = form.validity
                                    ? v1::verify(source, {}, options, printing_control()).search
                                    : v1::decide(source, options, printing_control());
  print_end(decision, form, had_model);
  return exit_for(decision);
}

Exit run_solve(const Arguments& arguments) {
  v1::DecideOptions options = read_decide_options(arguments);
  std::optional<v1::Source> source;
  try {
    source = read_formula_within(arguments, options.time_limit);
  } catch (const portfolio::InputTimeout& late) {
    print_start({.cause = v1::Cause::Timeout,
                 .status = "timeout",
                 .detail = late.what(),
                 .config = options.config,
                 .default_sort = default_sort(arguments),
                 .statistics = {options.time_limit.value()}},
                {wants_json(arguments)});
    return Exit::Done;
  }
  return answer_question(arguments, *source, std::move(options));
}

}  // namespace

Command solve_command() {
  return {
      .name = "solve",
      .summary = "Decide whether a formula is satisfiable, or valid",
      .options = with_formula_options({
          {"--config", "CONFIG",
           "strategy/backend, a race a+b, or portfolio (the default); each may end in "
           ":OPTION=VALUE,... (see ltlrace list options)"},
          {"--suite", "FILE", "A suite whose portfolios, variants and solvers --config may name"},
          {"-t,--timeout", "SECONDS", "Wall-clock limit (default: none)"},
          {"--memory", "SIZE", "Limit for all workers together, as in 4G (default: 80% of RAM)"},
          {"-k,--bound", "BOUND", "Look only for models of at most BOUND + 1 states"},
          {"-j,--cores", "CORES", "How many cores to use (default: all)"},
          {"-m,--model", "", "Print the witness as a table"},
          {.names = "-o,--output-format",
           .value = "FORMAT",
           .help = "How to print the answer; JSON always holds the witness",
           .choices = {"readable", "json"}},
          {"-v,--validity", "",
           "Decide validity, or verify --property; a witness is then a counterexample"},
          {"--shortest", "",
           "Give a shortest model, or say that this one could not be shown to be so"},
          {"-c,--core", "", "For UNSAT, name a minimal set of top-level conjuncts that conflict"},
          {"--certificate", "FILE",
           "For UNSAT, write the reason as an SMT-LIB script that check, z3 or cvc5 confirms"},
          {"--plan", "FILE", "For a problem in PDDL, write the plan there and not to the output"},
          {"--optimize", "", "For a problem in PDDL, improve the plan's metric until the limit"},
          {"--stats", "", "Say where the time went, and how large the encoding was"},
          {"-B,--sat-backend", "BACKEND", "As in BLACK: keep the portfolio to z3 or to cvc5"},
          {"--finite", "", "As in BLACK. No effect: traces are always finite"},
          {"-s,--semi-decision", "", "As in BLACK. No effect"},
      }),
      .examples = {"ltlrace solve -m -f 'x = 0 & G(wnext(x) = x + 1) & F(x = 3)'",
                   "ltlrace solve -v -f 'G(x > 1) -> F(x > 0)'", "ltlrace solve --core spec.ltlfmt",
                   "ltlrace solve -t 10 --optimize problem.pddl --domain domain.pddl",
                   "ltlrace solve --stats --config doubling/z3:passes=none,seed=3 spec.ltlfmt",
                   "ltlrace solve --config doubling/z3+doubling/cvc5 -t 10 -o json spec.ltlfmt"},
      .run = run_solve};
}

}  // namespace ltlrace::cli
