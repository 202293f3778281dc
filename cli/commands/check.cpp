#include <fmt/format.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "cli/common/conformance.h"
#include "cli/common/formula_input.h"
#include "cli/common/log_input.h"
#include "cli/common/plans.h"
#include "cli/framework/command.h"
#include "engine/certificate/check.h"
#include "engine/formats/format.h"
#include "engine/formats/witness/format.h"
#include "engine/logs/detection.h"
#include "engine/logs/log.h"
#include "engine/solve.h"
#include "portfolio/process/input_file.h"
#include "portfolio/process/stop.h"
#include "results/file/file.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

/// A certificate is someone else's script, which a solver may never settle.
constexpr const char* default_certificate_limit = "5min";

/// Ends the program with UNCHECKED unless it goes in time. No solver call need heed an interrupt.
class CheckTimer {
 public:
  explicit CheckTimer(const std::optional<std::string>& limit) {
    if (!limit) return;
    const timespec time = portfolio::to_timespec(portfolio::parse_seconds(*limit, "--timeout"));
    std::signal(SIGALRM, give_up);
    const itimerval once = {{}, {time.tv_sec, std::max<suseconds_t>(time.tv_nsec / 1000, 1)}};
    setitimer(ITIMER_REAL, &once, nullptr);
  }
  CheckTimer(const CheckTimer&) = delete;
  CheckTimer& operator=(const CheckTimer&) = delete;
  ~CheckTimer() {
    const itimerval never = {};
    setitimer(ITIMER_REAL, &never, nullptr);
  }

 private:
  static void give_up(int /*signal*/) {
    portfolio::write_all(STDOUT_FILENO, "UNCHECKED (timeout; --timeout sets the limit)\n");
    _exit(static_cast<int>(Exit::CheckFailed));
  }
};

portfolio::Evidence read_evidence(const Arguments& arguments, const std::string& path,
                                  const std::string& what) {
  if (path == "-" && !arguments.has("--formula") && arguments.get("file").value_or("-") == "-") {
    throw InputError("the " + what + " and the formula cannot both come from standard input");
  }
  return portfolio::Evidence(path);
}

/// The answer says how its formula was read, unless the command line does.
Input read_problem_of(const AnswerHeader& header, const Arguments& arguments) {
  FormulaInput formula = read_formula(arguments);
  ReadOptions& options = formula.options;
  if (!options.default_sort) options.default_sort = header.default_sort;
  if (options.from.empty()) options.from = header.from;
  if (!options.property) options.property = header.property;
  options.flexible |= header.flexible;
  options.partial |= header.partial;
  if (!arguments.has("--initial")) options.initial_zero = header.initial_zero;
  return read_problem(formula);
}

std::string subject_of(const Input& input) {
  return input.property ? "the property" : "the formula";
}

CheckResult check_counterexample(Input& input, const Witness& witness) {
  Problem& problem = input.problem;
  const Term formula = problem.formula;
  const std::vector<Conjunct> conjuncts = problem.conjuncts;
  negate(input);
  CheckResult result = check(problem, witness);
  if (result.status == CheckStatus::Accepted) return result;
  problem.formula = formula;
  problem.conjuncts = conjuncts;
  if (check(problem, witness).status != CheckStatus::Accepted) return result;
  return {CheckStatus::Rejected,
          subject_of(input) + " holds on this trace, so it is no counterexample"};
}

bool prints_json(const Arguments& arguments) { return arguments.get("--output-format") == "json"; }

Exit exit_for(CheckStatus status) {
  return status == CheckStatus::Accepted ? Exit::Done : Exit::CheckFailed;
}

Exit report(const Arguments& arguments, const CheckResult& result, const std::string& remark) {
  const bool accepted = result.status == CheckStatus::Accepted;
  if (prints_json(arguments)) {
    fmt::print("{}", check_json(result));
  } else {
    fmt::print("{}{}\n", status_word(result.status),
               accepted ? remark : " (" + result.detail + ")");
  }
  return exit_for(result.status);
}

bool asks_for_cases(const Arguments& arguments) {
  return std::ranges::any_of(std::array{"--case", "--activity", "--time", "--cases", "--strict"},
                             [&](const char* flag) { return arguments.has(flag); });
}

Exit run_conformance(const Arguments& arguments, const logs::LogSource& log) {
  if (arguments.has("--validity"))
    throw InputError("-v is for one trace, but " + log.name + " is a log of cases");
  const FormulaInput model = read_formula(arguments);
  conformance::Options options{log_options(arguments), arguments.has("--strict"), {}, warn};
  conformance::Report answer;
  const auto run = [&] {
    answer = conformance::check_log(model.text, model.options, log, options);
  };
  if (const auto path = arguments.get("--cases")) {
    if (results::same_file(*path, log.name) || results::same_file(*path, model.options.name))
      throw InputError("--cases " + *path + " would replace a file that is checked");
    results::File(*path).replace([&](const results::File::TextSink& write) {
      write(case_titles());
      options.on_case = [&](const conformance::CaseResult& result) { write(case_line(result)); };
      run();
    });
  } else {
    run();
  }
  fmt::print("{}", prints_json(arguments) ? conformance_json(answer) : conformance_text(answer));
  return exit_for(answer.status());
}

Exit run_certificate_check(const Arguments& arguments, const std::string& path) {
  const CheckTimer timer(arguments.get("--timeout").value_or(default_certificate_limit));
  const portfolio::Evidence evidence = read_evidence(arguments, path, "certificate");
  const std::string_view script = evidence.text();
  Input input = read_problem(read_formula(arguments));
  const bool validity = arguments.has("--validity");
  if (validity) negate(input);
  Effort effort;
  return report(arguments,
                check_certificate(input.problem, script, path == "-" ? "<stdin>" : path, effort),
                validity ? " (" + subject_of(input) + " is valid)" : " (the formula has no model)");
}

Exit run_check(const Arguments& arguments) {
  if (arguments.has("--trace") == arguments.has("--certificate")) {
    throw InputError("check needs either --trace or --certificate\nSee `ltlrace check --help`.");
  }
  if (const auto certificate = arguments.get("--certificate")) {
    if (asks_for_cases(arguments)) throw InputError("a certificate has no cases or columns");
    return run_certificate_check(arguments, *certificate);
  }
  const std::string path = arguments.get("--trace").value_or("-");
  const std::string name = path == "-" ? "<stdin>" : path;
  const CheckTimer timer(arguments.get("--timeout"));
  // A file of cases is streamed. Anything else is read whole.
  const auto has_cases = [&](const logs::LogSource& log) {
    return asks_for_cases(arguments) || logs::is_event_log(log);
  };
  const std::optional<logs::LogSource> file = open_log_file(path);
  if (file && has_cases(*file)) return run_conformance(arguments, *file);
  const portfolio::Evidence evidence = read_evidence(arguments, path, "witness");
  const std::string_view trace = evidence.text();
  if (const logs::LogSource piped = logs::source_in_memory(name, trace); !file && has_cases(piped))
    return run_conformance(arguments, piped);
  if (is_plan(arguments, trace, name)) {
    const CheckResult result = check_plan(arguments, trace, name);
    return report(arguments, result, " (" + result.detail + ")");
  }
  const bool recorded = is_log(trace, name);
  if (!recorded && arguments.has("--decimal")) {
    throw InputError("--decimal is for a log in CSV, but " + name + " is taken for JSON");
  }
  const AnswerHeader header = recorded ? AnswerHeader() : read_answer_header(trace, name);
  Input input = read_problem_of(header, arguments);
  Problem& problem = input.problem;
  problem.warnings.clear();
  Witness witness = recorded ? read_log(trace, name, input, log_options(arguments).decimal_sign)
                             : read_witness(trace, name, problem);
  for (const std::string& warning : problem.warnings) warn(warning);
  settle_helpers(input, witness);
  const bool counterexample = header.result == "NOT VALID" || arguments.has("--validity");
  const CheckResult result =
      counterexample ? check_counterexample(input, witness) : check(problem, witness);
  return report(arguments, result,
                counterexample ? " (" + subject_of(input) + " is false on this trace)" : "");
}

}  // namespace

Command check_command() {
  return {
      "check",
      "Check a witness, a recorded log or a certificate against a formula",
      with_formula_options(with_log_options(
          {{"-t,--trace", "FILE",
            "A witness as `solve -o json` writes it, a log in CSV or XES, or - for standard input"},
           {"--certificate", "FILE",
            "In place of a trace: a certificate as `solve --certificate` writes it"},
           {"--timeout", "SECONDS",
            "Wall-clock limit (default: 5min for a certificate, else none)"},
           {"-v,--validity", "", "Expect a counterexample, or a certificate of VALID"},
           {.names = "-o,--output-format",
            .value = "FORMAT",
            .help = "How to print the answer",
            .choices = {"readable", "json"}},
           {"--cases", "FILE", "Write there each case's result and first deviation, as CSV"}})),
      {"ltlrace check -t witness.json spec.ltlf",
       "ltlrace check -t log.csv -f 'G(request -> F[0,3] reply)'",
       "ltlrace check -t log.xes.gz rules.decl --cases results.csv",
       "ltlrace check -t log.csv process.pnml --case id --activity task",
       "ltlrace check --certificate proof.smt2 spec.ltlf",
       "ltlrace solve -o json -f 'F(x > 3)' | ltlrace check -t - -f 'F(x > 3)'"},
      run_check};
}

}  // namespace ltlrace::cli
