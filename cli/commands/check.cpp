#include <fmt/format.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "cli/common/conformance.h"
#include "cli/common/formula_input.h"
#include "cli/common/limits.h"
#include "cli/common/log_input.h"
#include "cli/common/plans.h"
#include "cli/framework/command.h"
#include "portfolio/process/stop.h"
#include "results/file/file.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

/// Ends the program with UNCHECKED unless it goes in time. No solver call need heed an interrupt.
class CheckTimer {
 public:
  explicit CheckTimer(std::optional<v1::Seconds> limit) {
    if (!limit) return;
    const timespec time = portfolio::to_timespec(*limit);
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

void print_report(const Arguments& arguments, const v1::CheckReport& report) {
  const bool json = arguments.get("--output-format") == "json";
  if (report.log)
    return fmt::print("{}",
                      (json ? conformance_json : conformance_text)(report.status, *report.log));
  if (json) return fmt::print("{}", check_json(report));
  std::string remark = report.detail;
  if (report.plan) remark = length_and_metric(*report.plan) + (remark.empty() ? "" : "; ") + remark;
  fmt::print("{}{}\n", status_word(report.status), remark.empty() ? "" : " (" + remark + ")");
}

v1::CheckReport check_into_file(const std::string& path, const v1::Source& source,
                                const v1::Evidence& log, v1::CheckOptions options) {
  if (results::same_file(path, log.name) || results::same_file(path, source.options().name))
    throw InputError("--cases " + path + " would replace a file that is checked");
  v1::CheckReport report;
  results::File(path).replace([&](const results::File::TextSink& write) {
    write(case_titles());
    options.on_case = [&](const v1::CaseResult& result) { write(case_line(result)); };
    report = v1::check(source, log, options, printing_control());
  });
  return report;
}

v1::CheckReport run_chosen_check(const Arguments& arguments) {
  const std::optional<std::string> certificate = arguments.get("--certificate");
  const std::optional<std::string> cases = arguments.get("--cases");
  const v1::Evidence evidence = {certificate.value_or(arguments.get("--trace").value_or("-"))};
  if (certificate && cases) throw InputError("a certificate has no cases or columns");
  if (evidence.name == "-" && !arguments.has("--formula") &&
      arguments.get("file").value_or("-") == "-") {
    throw InputError(fmt::format("the {} and the formula cannot both come from standard input",
                                 certificate ? "certificate" : "witness"));
  }
  v1::CheckOptions options = {read_seconds(arguments, "--timeout"), arguments.has("--validity"),
                              log_options(arguments)};
  if (certificate && !options.time_limit) options.time_limit = v1::default_certificate_limit;
  const CheckTimer timer(options.time_limit);
  const v1::Source source = read_formula(arguments);
  if (certificate) return v1::check_certificate(source, evidence, options, printing_control());
  return cases ? check_into_file(*cases, source, evidence, options)
               : v1::check(source, evidence, options, printing_control());
}

Exit run_check(const Arguments& arguments) {
  if (arguments.has("--trace") == arguments.has("--certificate")) {
    throw InputError("check needs either --trace or --certificate\nSee `ltlrace check --help`.");
  }
  const v1::CheckReport report = run_chosen_check(arguments);
  print_report(arguments, report);
  return report.status == v1::Acceptance::Accepted ? Exit::Done : Exit::CheckFailed;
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
