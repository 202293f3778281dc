// [solvers.NAME]: an outside solver, or a sweep over its parameters.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "benchmarks/suite/tables.h"
#include "portfolio/outside/pattern.h"
#include "results/file/columns.h"

namespace ltlrace::benchmarks {
namespace {

using portfolio::AnswerSigns;
using portfolio::OutsideSolver;
using portfolio::Placeholders;
using portfolio::setup_list;
using portfolio::setup_word;

bool read_flag(const TomlValue& entry, std::string_view key) {
  const auto value = entry.get(key);
  return value && value->boolean();
}

std::vector<TomlValue> entries_of(const TomlValue& entry, std::string_view key) {
  const auto table = entry.get(key);
  return table ? table->entries() : std::vector<TomlValue>();
}

portfolio::Pattern read_pattern(const TomlValue& value) {
  const std::string text = value.string();
  return value.locating_errors([&] { return portfolio::Pattern(text); });
}

/// `taken` holds the exit statuses of the other answers.
AnswerSigns read_signs(const TomlValue& entry, const std::string& answer, std::vector<int>& taken) {
  AnswerSigns signs;
  if (const auto value = entry.get(answer)) {
    read_pattern(*value);
    signs.pattern = value->string();
  }
  const auto statuses = entry.get(answer + "_exit");
  if (!statuses) return signs;
  for (const TomlValue& item : statuses->items()) {
    const std::size_t status = portfolio::parse_count(item.word(), item.place(), 0);
    if (status > 255) item.fail("an exit status is at most 255");
    if (std::ranges::count(taken, status) != 0) item.fail("this exit status has a meaning already");
    taken.push_back(signs.exit_statuses.emplace_back(static_cast<int>(status)));
  }
  return signs;
}

void read_answers(const TomlValue& entry, OutsideSolver& solver) {
  std::vector<int> taken;
  solver.sat = read_signs(entry, "sat", taken);
  solver.unsat = read_signs(entry, "unsat", taken);
  solver.unknown = read_signs(entry, "unknown", taken);
  if (solver.sat == AnswerSigns() && solver.unsat == AnswerSigns()) {
    entry.fail(R"(this solver needs patterns, as in sat = "^SAT" and unsat = "^UNSAT", or exit )"
               "statuses, as in sat_exit = 10 and unsat_exit = 20");
  }
  if (const auto value = entry.get("error")) {
    read_pattern(*value);
    solver.error = value->string();
  }
  solver.answers_on_stderr = read_flag(entry, "stderr");
  solver.prints_witness = entry.get("witness") ? read_flag(entry, "witness") : solver.is_planner();
  for (const TomlValue& column : entries_of(entry, "columns")) {
    if (const auto fault = results::fault_of_added_title(column.key()))
      column.at_key().fail(*fault);
    if (read_pattern(column).groups() == 0) {
      column.fail(
          R"x(put the cell's part of the pattern in brackets, as in "conflicts: ([0-9]+)")x");
    }
    solver.columns.emplace_back(column.key(), column.string());
  }
}

void read_input_keys(const TomlValue& entry, OutsideSolver& solver) {
  solver.reads_input = read_flag(entry, "stdin");
  // A planner is given problems in PDDL as they are.
  if (const auto value = entry.get("format"))
    solver.format = read_format(*value, value->string() == "pddl" ? Use::Reading : Use::Writing);
  if (const auto value = entry.get("extension")) {
    solver.extension = value->string();
    if (!solver.extension.starts_with('.')) solver.extension.insert(0, ".");
    if (solver.extension.size() < 2 || solver.extension.size() > 64 ||
        solver.extension.find('/') != std::string::npos) {
      value->fail(R"(this is no extension of a file, as ".smt2" is)");
    }
  }
  for (const TomlValue& variable : entries_of(entry, "env")) {
    if (variable.key().empty() ||
        variable.key().find_first_of(std::string("={\0", 3)) != std::string::npos) {
      variable.at_key().fail("this cannot be the name of an environment variable");
    }
    solver.environment.push_back(variable.key() + '=' + sweep_word(variable));
  }
}

bool is_used(const OutsideSolver& solver, const std::string& name) {
  const auto uses = [&](const std::string& word) { return portfolio::has_placeholder(word, name); };
  return std::ranges::any_of(solver.command, uses) || std::ranges::any_of(solver.environment, uses);
}

void read_parameters(const SweepPoint& point, OutsideSolver& solver) {
  const Placeholders reserved =
      placeholders_of(OutsideSolver{.name = {}, .command = {}, .format = solver.format}, {});
  for (const TomlValue& value : point.values) {
    const std::string& name = value.key();
    if (name != "seed" && reserved.contains(name)) {
      value.at_key().fail(
          fmt::format("{{{}}} has a meaning already: give the parameter another name", name));
    }
    if (!is_used(solver, name)) {
      value.at_key().fail(
          fmt::format("this parameter is never used: write {{{}}} in the command or in env", name));
    }
    solver.parameters.emplace(name, sweep_word(value));
  }
}

void check_words(const TomlValue& entry, const OutsideSolver& solver) {
  const Placeholders known = placeholders_of(solver, {});
  const auto check = [&](std::string_view key, const std::vector<std::string>& words) {
    for (const std::string& word : words) {
      entry.get(key)->locating_errors([&] { portfolio::check_placeholders(word, known); });
    }
  };
  check("command", solver.command);
  check("env", solver.environment);
  if (solver.reads_input || is_used(solver, "file")) return;
  entry.get("command")->fail(
      R"(this solver is never given the formula: add "{file}", or stdin = true)");
}

/// The order of the keys in the file does not matter to it. Nor do `version` and `columns`, which
/// change no run.
std::string describe_setup(const OutsideSolver& solver) {
  std::string text = "command=" + setup_list(solver.command);
  for (const auto& [name, value] : solver.parameters)
    text += fmt::format(" {}={}", setup_word(name), setup_word(value));
  std::vector<std::string> environment = solver.environment;
  std::ranges::sort(environment);
  if (!environment.empty()) text += " env=" + setup_list(environment);
  for (const auto& [key, signs] :
       {std::pair{"sat", &solver.sat}, {"unsat", &solver.unsat}, {"unknown", &solver.unknown}}) {
    if (!signs->pattern.empty()) text += fmt::format(" {}={}", key, setup_word(signs->pattern));
    if (!signs->exit_statuses.empty())
      text += fmt::format(" {}_exit={}", key, fmt::join(signs->exit_statuses, ","));
  }
  if (solver.error) text += " error=" + setup_word(*solver.error);
  if (!solver.format.empty()) text += " format=" + solver.format;
  if (!solver.extension.empty()) text += " extension=" + setup_word(solver.extension);
  if (solver.reads_input) text += " stdin";
  if (solver.answers_on_stderr) text += " stderr";
  if (solver.prints_witness) text += " witness";
  return text;
}

}  // namespace

void read_solver(const TomlValue& entry, Suite& suite) {
  check_config_name(entry, "solver");
  entry.check_keys({"command", "stdin", "format", "extension", "env", "parameters", "sat", "unsat",
                    "unknown", "sat_exit", "unsat_exit", "unknown_exit", "stderr", "witness",
                    "error", "columns", "version"});
  const auto command = entry.get("command");
  if (!command) entry.fail("this solver has no command");
  OutsideSolver common = {entry.key(), read_words(*command)};
  read_input_keys(entry, common);
  read_answers(entry, common);
  if (const auto value = entry.get("version")) common.version_command = read_words(*value);
  const auto parameters = entry.get("parameters");
  for (const SweepPoint& point :
       parameters ? read_sweep(*parameters) : std::vector<SweepPoint>(1)) {
    OutsideSolver solver = common;
    solver.name += point.suffix;
    read_parameters(point, solver);
    solver.description = describe_setup(solver);
    if (!solver.parameters.contains("checkout")) {
      fill_checkout(solver.command, *command, suite);
      fill_checkout(solver.environment, entry, suite);
      fill_checkout(solver.version_command, entry, suite);
    }
    check_words(entry, solver);
    // A parameter may choose the program.
    solver.command[0] =
        program_path(portfolio::fill_placeholders(solver.command[0], solver.parameters), suite);
    for (std::string& word : solver.version_command)
      word = portfolio::fill_placeholders(word, solver.parameters);
    if (!solver.version_command.empty())
      solver.version_command[0] = program_path(solver.version_command[0], suite);
    define_member(entry, {std::move(solver)}, suite);
  }
}

}  // namespace ltlrace::benchmarks
