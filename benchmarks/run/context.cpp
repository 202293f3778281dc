// What is settled before the first run: the configurations, their limits, and the machine.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <set>
#include <sstream>

#include "benchmarks/run/run.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

using portfolio::OutsideSolver;
using portfolio::RaceConfig;

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

/// ARM kernels give only a part number.
std::string cpu_model() {
  const std::string info = portfolio::read_small_file("/proc/cpuinfo");
  for (const std::string_view key : {"model name", "CPU part"}) {
    std::istringstream lines(info);
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with(key)) return std::string(trim(line.substr(line.find(':') + 1)));
    }
  }
  return "unknown";
}

std::string first_line(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (!trim(line).empty()) return one_line(trim(line).substr(0, 100));
  }
  return {};
}

std::string ask_version(const OutsideSolver& solver) {
  if (solver.version_command.empty()) return solver.name;
  const portfolio::Capture said =
      portfolio::capture({.command = solver.version_command, .time = portfolio::Seconds(30)});
  if (said.termination.cause != portfolio::ExitCause::Exited) {
    throw InputError(fmt::format("the version command of the solver '{}' failed: {}", solver.name,
                                 describe(said.termination)));
  }
  return solver.name + ": " + to_utf8(first_line(said.output + '\n' + said.errors));
}

}  // namespace

BenchContext::BenchContext(std::string program, std::string version, std::size_t cores,
                           portfolio::Definitions defined)
    : program_(std::move(program)),
      version_(std::move(version)),
      cores_(cores),
      defined_(std::move(defined)),
      host_(host_name()),
      cpu_(cpu_model()) {}

std::vector<BenchConfig> BenchContext::configs(const Settings& settings) {
  const std::uint64_t share = portfolio::default_memory() / cores_ / portfolio::megabyte;
  const portfolio::Limits limits = {settings.timeout.value_or(default_timeout),
                                    settings.memory.value_or(share * portfolio::megabyte)};
  const std::size_t widest = std::min(cores_, settings.race_cores.value_or(cores_));
  std::vector<BenchConfig> all;
  std::set<std::string> seen;
  for (const std::string& name : settings.over({.configs = {"portfolio"}}).configs) {
    for (const RaceConfig& race : portfolio::parse_race_configs(name, defined_)) {
      if (!seen.insert(race.name).second) continue;
      all.push_back({race, limits, race.cores(widest), settings.sort, solver_version(race)});
    }
  }
  return all;
}

std::string BenchContext::solver_version(const RaceConfig& race) {
  std::set<std::string> versions;
  if (race.is_portfolio()) {
    versions = {version_of(Backend::Z3), version_of(Backend::Cvc5), version_of(Backend::Cadical)};
  }
  for (const portfolio::Member& member : race.members) {
    const auto* config = std::get_if<Config>(&member.solver);
    versions.insert(config != nullptr ? version_of(config->backend)
                                      : version_of(std::get<OutsideSolver>(member.solver)));
  }
  std::string text;
  for (const std::string& one : versions) text += (text.empty() ? "" : " + ") + one;
  return text;
}

const std::string& BenchContext::version_of(Backend backend) {
  std::string& known = backend_versions_[backend];
  if (known.empty()) known = fmt::format("{} {}", name(backend), version(backend));
  return known;
}

const std::string& BenchContext::version_of(const OutsideSolver& outside) {
  std::string& known = outside_versions_[outside.name];
  if (!known.empty()) return known;
  if (!portfolio::find_program(outside.command[0])) {
    throw InputError(fmt::format("cannot run the solver '{}': there is no executable file '{}'",
                                 outside.name, outside.command[0]));
  }
  return known = ask_version(outside);
}

}  // namespace ltlrace::benchmarks
