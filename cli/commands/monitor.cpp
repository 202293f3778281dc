#include "library/questions/monitoring/monitor.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/common/formula_input.h"
#include "cli/common/log_input.h"
#include "cli/framework/command.h"
#include "support/input_size.h"

namespace ltlrace::cli {
namespace {

std::string monitor_json(const monitoring::Answer& answer, std::uint64_t row) {
  nlohmann::ordered_json json = {{"row", row}};
  if (!answer.case_name.empty()) json["case"] = answer.case_name;
  json["result"] = answer.outlook.words();
  if (!answer.outlook.constraint.empty()) json["constraint"] = answer.outlook.constraint;
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

/// The answers so far are written out before each wait for input. A piece ends with a line, so
/// that the first has the whole header.
std::string await_rows(const std::string& name) {
  if (std::fflush(stdout) != 0) return {};
  std::string text;
  while (text.size() < max_formula_bytes) {
    const std::string piece = read_piece(STDIN_FILENO, name);
    text += piece;
    if (piece.empty() || piece.find_first_of("\r\n") != std::string::npos) return text;
  }
  throw InputError(name + ": error: a row is longer than the limit of 256 MB");
}

Exit run_monitor(const Arguments& arguments) {
  if (!arguments.has("--formula") && arguments.get("file").value_or("-") == "-")
    throw InputError(
        "monitor reads rows from standard input, so give the model as FILE or with -f");
  monitoring::Options options{
      .log = log_options(arguments), .strict = arguments.has("--strict"), .on_warning = warn};
  if (const auto limit = arguments.get("--timeout"))
    options.limit = portfolio::parse_seconds(*limit, "--timeout");
  const FormulaInput model = read_formula(arguments);
  monitoring::Monitor monitor(model.text, model.options, options);
  const bool json = arguments.get("--output-format") == "json";
  constexpr std::chrono::milliseconds longest_wait{1};
  auto flushed = portfolio::Clock::now();
  const auto answer_row = [&](const CsvRow& row) {
    const std::optional<monitoring::Answer> answer = monitor.read(row);
    if (!answer) return;
    fmt::print("{}\n",
               json ? monitor_json(*answer, row.number) : std::string(answer->outlook.words()));
    // Rows that came together do not wait for each other's answers for long.
    if (const auto now = portfolio::Clock::now(); now - flushed > longest_wait) {
      std::fflush(stdout);
      flushed = now;
    }
  };
  read_csv([&] { return await_rows(options.name); }, options.name, answer_row,
           monitor.expected_titles());
  monitor.finish();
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
