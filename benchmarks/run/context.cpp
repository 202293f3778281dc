#include "benchmarks/run/context.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <set>
#include <span>
#include <sstream>

#include "portfolio/race/run.h"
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
  std::vector<std::string> environment = environment_of(solver, placeholders_of(solver, {}));
  const portfolio::Capture said = portfolio::capture({.command = solver.version_command,
                                                      .time = portfolio::Seconds(30),
                                                      .environment = std::move(environment)});
  if (said.termination.cause != portfolio::ExitCause::Exited) {
    throw InputError(fmt::format("the version command of the solver '{}' failed: {}", solver.name,
                                 describe(said.termination)));
  }
  return solver.name + ": " + to_utf8(first_line(said.output + '\n' + said.errors));
}

std::string digest_of_files(const std::vector<std::string>& paths) {
  std::string digest = results::digest("");
  std::string block(65536, '\0');
  for (const std::string& path : paths) {
    std::ifstream file(path, std::ios::binary);
    while (file.read(block.data(), std::ssize(block)).gcount() > 0) {
      digest = results::digest(digest.append(block, 0, static_cast<std::size_t>(file.gcount())));
    }
  }
  return digest;
}

}  // namespace

std::string cpu_limit_word(const portfolio::Limits& limits) {
  return limits.cpu_time ? fmt::format("{}{}", cpu_limit_key, limits.cpu_time->count()) : "";
}

BenchContext::BenchContext(ContextOptions options)
    : options_(std::move(options)),
      host_(host_name()),
      cpu_(cpu_model()),
      loader_(options_.cores) {}

std::vector<BenchConfig> BenchContext::configs(const Settings& settings) {
  std::vector<BenchConfig> all;
  for (const RaceConfig& race : races_of(settings, options_.defined))
    all.push_back(config_of(race, settings));
  return all;
}

BenchConfig BenchContext::config_of(const RaceConfig& race, const Settings& settings) {
  const std::size_t cores = options_.cores;
  const std::uint64_t share = portfolio::default_memory() / cores / portfolio::megabyte;
  // A limit on CPU time that the default timeout always overtook would be no limit.
  const portfolio::Seconds twice_cpu = 2 * settings.cpu_time.value_or(portfolio::Seconds());
  BenchConfig config = {
      .race = race,
      .limits = {settings.timeout.value_or(std::max(default_timeout, twice_cpu)),
                 settings.memory.value_or(share * portfolio::megabyte), settings.cpu_time},
      .cores = race.cores(std::min(cores, settings.race_cores.value_or(cores))),
      .reading = {.default_sort = settings.sort,
                  .flexible = settings.flexible.value_or(false),
                  .from = settings.from.value_or(""),
                  .property = settings.property,
                  .partial = settings.partial.value_or(false),
                  .initial_zero = settings.initial_zero.value_or(false)},
      .solver_version = solver_version(race)};
  config.setup = setup_of(config);
  for (const portfolio::Member& member : race.members) {
    if (member.outside() == nullptr) continue;
    for (const auto& [title, pattern] : member.outside()->columns) {
      if (std::ranges::count(added_columns_, title) == 0) added_columns_.push_back(title);
    }
  }
  return config;
}

std::string BenchContext::setup_of(const BenchConfig& config) {
  std::string setup = config.race.setup();
  for (const portfolio::Member& member : config.race.members) {
    const std::vector<std::string>& command = member.outside() != nullptr
                                                  ? member.outside()->command
                                                  : std::get<Config>(member.solver).program.command;
    if (!command.empty()) setup += " build=" + build_of(command);
  }
  const std::string limit = cpu_limit_word(config.limits);
  return setup + (setup.empty() || limit.empty() ? "" : " ") + limit;
}

/// A solver that is rebuilt often keeps its command and its version. Other files count too: the
/// first operand, which is an interpreter's script, and any executable, which a wrapper runs.
const std::string& BenchContext::build_of(const std::vector<std::string>& command) {
  const std::size_t program = portfolio::program_position(command);
  std::vector<std::string> files = {portfolio::find_program(command[program]).value_or("")};
  bool first_operand = true;
  for (const std::string& word : std::span(command).subspan(program + 1)) {
    std::error_code absent;
    if (word.starts_with('-')) continue;
    const bool is_script =
        std::exchange(first_operand, false) && std::filesystem::is_regular_file(word, absent);
    if (is_script || (word.find('/') != std::string::npos && portfolio::find_program(word)))
      files.push_back(word);
  }
  std::string& known = builds_[files];
  return known.empty() ? known = digest_of_files(files) : known;
}

std::string BenchContext::solver_version(const RaceConfig& race) {
  std::set<std::string> versions;
  for (const portfolio::Member& member : race.members) {
    const auto* config = std::get_if<Config>(&member.solver);
    versions.insert(config != nullptr ? version_of(*config)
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

const std::string& BenchContext::version_of(const Config& config) {
  if (config.backend != Backend::Piped) return version_of(config.backend);
  // Once for each choice of options, which the program must accept.
  std::string& known = program_versions_[{config.program.name, config.options}];
  if (!known.empty()) return known;
  return known = config.program.name + ": " + portfolio::identify_backend(config, options_.program);
}

const std::string& BenchContext::version_of(const OutsideSolver& outside) {
  std::string& known = outside_versions_[outside.name];
  if (!known.empty()) return known;
  if (!portfolio::find_program(outside.command[0])) {
    throw InputError(fmt::format("cannot run the solver '{}': there is no executable file '{}'",
                                 outside.name, outside.command[0]));
  }
  return known = options_.dry_run ? outside.name : ask_version(outside);
}

}  // namespace ltlrace::benchmarks
