// [generators.NAME]: a family of the user's own.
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
  if (std::ranges::count(families(), name, &Family::name) != 0) {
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
void refuse_misspelt_size(const TomlValue& source, std::string_view text) {
  for (std::size_t open = text.find('{'); open != std::string_view::npos;) {
    const std::size_t close = text.find_first_of("{}", open + 1);
    const std::string_view inside = text.substr(open + 1, close - open - 1);
    const auto has = [&](const char* signs) {
      return inside.find_first_of(signs) != std::string_view::npos;
    };
    const bool arithmetic =
        inside.find_first_not_of("nN0123456789 +-*/^%().") == std::string_view::npos;
    if (arithmetic && has("nN") && inside != "n" && (has("+-*/^%") || trim(inside).size() == 1)) {
      source.fail("only {n} stands for the size, not {" + std::string(inside) +
                  "}: put any arithmetic outside, as in ({n} + 1)");
    }
    open = text.find('{', open + 1);
  }
}

void read_source(const TomlValue& entry, const Suite& suite, Generator& generator) {
  const auto text = entry.get("template");
  const auto command = entry.get("command");
  if (text.has_value() == command.has_value())
    entry.fail("a generator has either a template or a command");
  const TomlValue& source = text ? *text : *command;
  if (text) generator.text = text->string();
  refuse_misspelt_size(source, generator.text);
  if (command) generator.command = read_command(*command, suite);
  bool uses_size = portfolio::has_placeholder(generator.text, "n");
  for (std::size_t i = 1; i < generator.command.size(); ++i) {
    source.locating_errors([&] {
      portfolio::check_placeholders(generator.command[i], {{"n", ""}});
    });
    uses_size |= portfolio::has_placeholder(generator.command[i], "n");
  }
  if (!uses_size) source.fail("this gives the same formula at every size: write {n} for the size");
}

}  // namespace

void read_generator(const TomlValue& entry, Suite& suite) {
  check_family_name(entry);
  entry.check_keys(
      {"template", "command", "verdict", "sort", "from", "least", "timeout", "description"});
  Generator generator;
  generator.name = entry.key();
  generator.folder = suite.folder;
  generator.least = read_count(entry, "least", 0).value_or(0);
  read_source(entry, suite, generator);
  if (const auto value = entry.get("verdict")) generator.verdict = read_verdict(*value);
  if (const auto value = entry.get("sort")) generator.given_sort = read_sort(*value);
  if (const auto value = entry.get("from")) generator.from = read_format(*value, Use::Reading);
  if (const auto value = entry.get("timeout")) generator.timeout = read_seconds(*value);
  if (const auto value = entry.get("description")) generator.summary = value->string();
  suite.generators.push_back(std::make_shared<const Generator>(std::move(generator)));
}

}  // namespace ltlrace::benchmarks
