// [generators.NAME]: a family of the user's own.
#include <fmt/format.h>

#include <algorithm>

#include "benchmarks/suite/tables.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

void check_family_name(const TomlValue& entry) {
  const std::string& name = entry.key();
  if (name.empty() || name.find_first_of("=/") != std::string::npos) {
    entry.at_key().fail("a generator's name must not be empty, or hold = or /");
  }
  const auto taken = std::ranges::find(families(), name, &Family::name);
  if (taken != families().end() && !taken->yields_name) {
    entry.at_key().fail("'" + name + "' is a built-in family: give yours another name");
  }
}

Verdict read_verdict(const TomlValue& value) {
  const std::string word = lower_case(value.string());
  if (word != "sat" && word != "unsat") {
    value.fail(R"(the verdict is "sat" or "unsat"; leave it out if it varies or is not known)");
  }
  return word == "sat" ? Verdict::Sat : Verdict::Unsat;
}

/// Our syntax reads `{N}` or `{n+1}` as a variable's name, so the family would silently be another.
void refuse_near_misses(const TomlValue& source, std::string_view text, const std::string& name) {
  const std::string lower = lower_case(name);
  for (std::size_t open = text.find('{'); open != std::string_view::npos;) {
    const std::size_t close = text.find_first_of("{}", open + 1);
    const std::string_view inside = text.substr(open + 1, close - open - 1);
    std::string rest = lower_case(inside);
    const bool has_name = rest.find(lower) != std::string::npos;
    for (std::size_t at = 0; (at = rest.find(lower)) != std::string::npos;)
      rest.erase(at, lower.size());
    const bool arithmetic = rest.find_first_not_of("n0123456789 +-*/^%().") == std::string::npos &&
                            rest.find_first_of("+-*/^%") != std::string::npos;
    if (has_name && inside != name && (arithmetic || lower_case(trim(inside)) == lower)) {
      source.fail(
          fmt::format("only {{{0}}} stands for {1}, not {{{2}}}: put any arithmetic outside, as in "
                      "({{{0}}} + 1)",
                      name, name == "n" ? "the size" : "this parameter", inside));
    }
    open = text.find('{', open + 1);
  }
}

bool has_use_for(const Generator& generator, const std::string& name) {
  const auto uses = [&](const std::string& word) { return portfolio::has_placeholder(word, name); };
  return uses(generator.text) ||
         (!generator.command.empty() &&
          std::any_of(generator.command.begin() + 1, generator.command.end(), uses));
}

/// Reads the template or the command, with one value for each parameter.
void read_source(const TomlValue& entry, const SweepPoint& point, const Suite& suite,
                 Generator& generator) {
  const auto text = entry.get("template");
  const auto command = entry.get("command");
  if (text.has_value() == command.has_value())
    entry.fail("a generator has either a template or a command");
  const TomlValue& source = text ? *text : *command;
  if (text) generator.text = text->string();
  if (command) generator.command = read_command(*command, suite);
  refuse_near_misses(source, generator.text, "n");
  for (const TomlValue& value : point.values) {
    const std::string& name = value.key();
    if (name.empty() || lower_case(name) == "n")
      value.at_key().fail("{n} is the size: give the parameter another name");
    refuse_near_misses(source, generator.text, name);
    if (!has_use_for(generator, name))
      value.at_key().fail(
          fmt::format("this parameter is never used: write {{{}}} in the {}", name, source.key()));
    generator.parameters.emplace(name, sweep_word(value));
  }
  portfolio::Placeholders known = generator.parameters;
  known.emplace("n", "");
  for (std::size_t i = 1; i < generator.command.size(); ++i)
    source.locating_errors([&] { portfolio::check_placeholders(generator.command[i], known); });
  if (!has_use_for(generator, "n"))
    source.fail("this gives the same formula at every size: write {n} for the size");
}

}  // namespace

void read_generator(const TomlValue& entry, Suite& suite) {
  check_family_name(entry);
  entry.check_keys({"template", "command", "parameters", "verdict", "sort", "from", "least",
                    "timeout", "description"});
  Generator generator;
  generator.name = entry.key();
  generator.folder = suite.folder;
  generator.least = read_count(entry, "least", 0).value_or(0);
  if (const auto value = entry.get("verdict")) generator.verdict = read_verdict(*value);
  if (const auto value = entry.get("sort")) generator.given_sort = read_sort(*value);
  if (const auto value = entry.get("from")) generator.from = read_format(*value, Use::Reading);
  if (const auto value = entry.get("timeout")) generator.timeout = read_seconds(*value);
  if (const auto value = entry.get("description")) generator.summary = value->string();
  const auto parameters = entry.get("parameters");
  for (const SweepPoint& point :
       parameters ? read_sweep(*parameters) : std::vector<SweepPoint>(1)) {
    auto swept = std::make_shared<Generator>(generator);
    swept->name += point.suffix;
    if (std::ranges::count(suite.own_families(), swept->name, &Family::name) != 0)
      entry.at_key().fail(fmt::format("'{}' is defined twice", swept->name));
    read_source(entry, point, suite, *swept);
    suite.generators.push_back(std::move(swept));
  }
}

}  // namespace ltlrace::benchmarks
