// [variants.NAME]: a configuration with options, or one for each combination of listed values.
#include "benchmarks/suite/tables.h"

namespace ltlrace::benchmarks {
namespace {

/// Sets each option of the point, with errors at its place in the file.
template <class Configurable>
void set_options(const SweepPoint& point, Configurable& config) {
  for (const TomlValue& value : point.values) {
    if (value.is_table()) {
      value.fail(R"(write a solver's option in quotes, as in "z3.smt.relevancy" = 0)");
    }
    const std::string word = sweep_word(value);
    value.locating_errors([&] { config.set(value.key(), word); });
  }
}

void set_preprocess(const TomlValue& command, const UserProgram& program,
                    portfolio::RaceConfig& race) {
  if (race.has_outside_solver())
    command.fail(
        "only our own strategies and encodings take a preprocessor, and no outside solver");
  for (portfolio::Member& member : race.members) {
    auto& config = std::get<Config>(member.solver);
    if (config.preprocess) command.fail("the configuration has a preprocessor already");
    config.preprocess = program;
  }
  race.is_default = false;  // So that its setup names the program.
}

}  // namespace

void read_variant(const TomlValue& entry, Suite& suite) {
  check_config_name(entry, "variant");
  entry.check_keys({"config", "options", "preprocess"});
  const auto base = entry.get("config");
  if (!base) entry.fail(R"(this variant has no config, as in config = "doubling/z3")");
  const std::string base_name = base->string();
  portfolio::RaceConfig race =
      base->locating_errors([&] { return portfolio::parse_race_config(base_name, suite.defined); });
  if (!race.is_portfolio() && (race.members.size() > 1 || race.has_outside_solver())) {
    base->fail("a variant is of one configuration or of a portfolio; a race may then name it");
  }
  if (const auto command = entry.get("preprocess"))
    set_preprocess(*command, {entry.key(), read_user_command(*command, suite, false)}, race);
  const auto options = entry.get("options");
  for (const SweepPoint& point : options ? read_sweep(*options) : std::vector<SweepPoint>(1)) {
    const std::string name = entry.key() + point.suffix;
    if (race.is_portfolio()) {
      portfolio::RaceConfig variant = race;
      variant.name = name;
      set_options(point, variant);
      define_portfolio(entry, std::move(variant), suite);
      continue;
    }
    Config variant = std::get<Config>(race.members[0].solver);
    variant.label = name;
    set_options(point, variant);
    options.value_or(entry).locating_errors([&] { variant.check_solver_options(); });
    define_member(entry, {variant}, suite);
  }
}

}  // namespace ltlrace::benchmarks
