#include "ltlrace/monitor.h"

#include <fmt/format.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/common/formula_input.h"
#include "cli/common/limits.h"
#include "cli/common/log_input.h"
#include "cli/framework/command.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

std::string monitor_json(const v1::Outlook& outlook) {
  nlohmann::ordered_json json = {{"row", outlook.row}};
  if (!outlook.case_name.empty()) json["case"] = outlook.case_name;
  json["result"] = outlook.words();
  if (!outlook.constraint.empty()) json["constraint"] = outlook.constraint;
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

Exit run_monitor(const Arguments& arguments) {
  if (!arguments.has("--formula") && arguments.get("file").value_or("-") == "-")
    throw InputError(
        "monitor reads rows from standard input, so give the model as FILE or with -f");
  v1::MonitorOptions options = {log_options(arguments)};
  options.look_ahead = read_seconds(arguments, "--timeout").value_or(options.look_ahead);
  options.before_reading = [] { return std::fflush(stdout) == 0; };
  const bool json = arguments.get("--output-format") == "json";
  constexpr std::chrono::milliseconds longest_wait{1};
  auto flushed = portfolio::Clock::now();
  const auto print_row = [&](const v1::Outlook& outlook) {
    fmt::print("{}\n", json ? monitor_json(outlook) : std::string(outlook.words()));
    // Rows that came together do not wait for each other's answers for long.
    if (const auto now = portfolio::Clock::now(); now - flushed > longest_wait) {
      std::fflush(stdout);
      flushed = now;
    }
  };
  v1::monitor(read_formula(arguments), {"-"}, print_row, options, printing_control());
  return Exit::Done;
}

}  // namespace

Command monitor_command() {
  return {.name = "monitor",
          .summary = "Say after each CSV row on standard input whether its case can still end well",
          .options = with_formula_options(with_log_options({
              {"-t,--timeout", "SECONDS",
               "CPU time for looking ahead from one row; ? marks what it leaves open (default: 1)"},
              {.names = "-o,--output-format",
               .value = "FORMAT",
               .help = "How to print the answers; JSON adds the row and its case",
               .choices = {"readable", "json"}},
          })),
          .examples =
              {"ltlrace monitor -f 'G(wnext(x) >= x) & F(done & x <= 5)' < rows.csv",
               "tail -n +1 -f events.csv | ltlrace monitor rules.decl --case id --activity task"},
          .run = run_monitor};
}

}  // namespace ltlrace::cli
