// [solvers.NAME]: an outside solver.
#include "benchmarks/suite/tables.h"

namespace ltlrace::benchmarks {
namespace {

std::string read_pattern(const TomlValue& entry, std::string_view key) {
  const auto value = entry.get(key);
  if (!value) return {};
  std::string text = value->string();
  value->locating_errors([&] { const portfolio::Pattern checked(text); });
  return text;
}

}  // namespace

void read_solver(const TomlValue& entry, Suite& suite) {
  check_config_name(entry, "solver");
  entry.check_keys({"command", "stdin", "sat", "unsat", "unknown", "version"});
  const auto command = entry.get("command");
  if (!command) entry.fail("this solver has no command");
  const auto input = entry.get("stdin");
  portfolio::OutsideSolver solver = {.name = entry.key(),
                                     .command = read_command(*command, suite),
                                     .reads_input = input && input->boolean(),
                                     .sat = read_pattern(entry, "sat"),
                                     .unsat = read_pattern(entry, "unsat"),
                                     .unknown = read_pattern(entry, "unknown")};
  if (solver.sat.empty() && solver.unsat.empty()) {
    entry.fail(R"(this solver needs patterns, as in sat = "^SAT" and unsat = "^UNSAT")");
  }
  command->locating_errors([&] { solver.check_placeholders(); });
  if (const auto value = entry.get("version")) solver.version_command = read_command(*value, suite);
  define_member(entry, {solver}, suite);
}

}  // namespace ltlrace::benchmarks
