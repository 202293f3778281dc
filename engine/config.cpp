#include "engine/config.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/strategies/strategy.h"
#include "engine/transform/pass.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace {
namespace {

bool is_solver_option(std::string_view option) { return option.find('.') != std::string::npos; }

std::string prefix_of(const Config& config) { return std::string(config.backend_name()) + "."; }

}  // namespace

Spelling Spelling::parse(std::string_view text) {
  std::size_t end = text.find(':');
  Spelling spelling{std::string(text.substr(0, end)), {}};
  while (end != std::string_view::npos) {
    const std::size_t start = end + 1;
    end = text.find(',', start);
    const std::string_view item = text.substr(start, end - start);
    const std::size_t sign = item.find('=');
    if (sign == std::string_view::npos) {
      throw InputError(fmt::format("in {}, {} is no option: write NAME=VALUE, with commas between",
                                   quote(text), quote(item)));
    }
    const std::string_view option = trim(item.substr(0, sign));
    if (!spelling.options.emplace(option, trim(item.substr(sign + 1))).second) {
      throw InputError(fmt::format("in {}, {} is set twice", quote(text), quote(option)));
    }
  }
  return spelling;
}

std::string Spelling::str() const {
  std::string text = name;
  char separator = ':';
  for (const auto& [option, value] : options) {
    text += fmt::format("{}{}={}", std::exchange(separator, ','), option, value);
  }
  return text;
}

std::string_view Config::backend_name() const {
  return backend == Backend::Piped ? program.name : ltlrace::name(backend);
}

std::string Config::spelling() const {
  return Spelling{fmt::format("{}/{}", encoding ? encoding.name : strategy, backend_name()),
                  options}
      .str();
}

std::string_view Config::summary() const {
  return encoding ? "An encoding that a suite defines" : strategy_named(strategy).summary;
}

bool Config::takes(std::string_view option) const {
  if (encoding && !is_solver_option(option)) {
    const bool pass = option == "passes" || std::ranges::count(passes(), option, &Pass::name) > 0;
    return option == "seed" || (pass && encoding.format == "vmt");
  }
  return option.starts_with(prefix_of(*this)) || find_option(strategy, option) != nullptr;
}

void Config::set(const std::string& option, const std::string& value) {
  if (!is_solver_option(option)) {
    if (encoding && !takes(option)) {
      throw InputError(fmt::format(
          R"({} is no option of an encoding: it has seed, the solver's own, and with format = "vmt" the passes)",
          quote(option)));
    }
    options[option] = checked_value(strategy, option, value);
    return;
  }
  if (!takes(option)) {
    throw InputError(fmt::format("{} is no option of {}: the solver's own begin with '{}'",
                                 quote(option), spelling(), prefix_of(*this)));
  }
  // The spelling must read back, also within a race.
  if (option.find_first_of(",+=") != std::string::npos ||
      value.find_first_of(",+") != std::string::npos || value.empty()) {
    throw InputError(
        fmt::format("the option {} needs a value, without a comma or a plus sign", quote(option)));
  }
  options[option] = value;
}

SolverSettings Config::solver_settings() const {
  SolverSettings settings;
  for (const auto& [option, value] : options) {
    if (option == "seed" && value != "none") {
      settings.seed = static_cast<std::uint32_t>(std::stoul(value));
    } else if (is_solver_option(option)) {
      settings.options.emplace(option.substr(prefix_of(*this).size()), value);
    }
  }
  return settings;
}

void Config::check_solver_options() const { validate(backend, solver_settings()); }

std::vector<Config> all_configs(std::span<const SolverProgram> programs,
                                std::span<const UserProgram> encodings) {
  std::vector<Config> configs;
  for (const Strategy& strategy : strategies()) {
    configs.push_back({std::string(strategy.name), Backend::Z3});
    if (strategy.runs_on_cvc5) configs.push_back({std::string(strategy.name), Backend::Cvc5});
    if (strategy.runs_on_cadical) configs.push_back({std::string(strategy.name), Backend::Cadical});
    // What runs on cvc5 needs nothing of Z3's own.
    if (!strategy.runs_on_cvc5) continue;
    for (const SolverProgram& program : programs) {
      configs.push_back(
          {.strategy = std::string(strategy.name), .backend = Backend::Piped, .program = program});
    }
  }
  for (const UserProgram& encoding : encodings) {
    for (const Backend backend : {Backend::Z3, Backend::Cvc5, Backend::Cadical})
      configs.push_back({.strategy = "doubling", .backend = backend, .encoding = encoding});
    for (const SolverProgram& program : programs)
      configs.push_back({.strategy = "doubling",
                         .backend = Backend::Piped,
                         .program = program,
                         .encoding = encoding});
  }
  return configs;
}

Config parse_config(std::string_view spelling, std::span<const SolverProgram> programs,
                    std::span<const UserProgram> encodings) {
  const Spelling parts = Spelling::parse(spelling);
  std::vector<std::string> names;
  for (Config& config : all_configs(programs, encodings)) {
    if (names.emplace_back(config.name()) != parts.name) continue;
    for (const auto& [option, value] : parts.options) config.set(option, value);
    return std::move(config);
  }
  const std::string on_z3 = parts.name + "/z3";
  const std::string hint = std::ranges::count(names, on_z3) > 0
                               ? "; add a solver, as in '" + on_z3 + "'"
                               : suggestion(parts.name, names);
  throw InputError(fmt::format("there is no configuration '{}'{}\nThe configurations are: {}",
                               parts.name, hint, fmt::join(names, ", ")));
}

}  // namespace ltlrace
