// [encodings.NAME]: a user's program that prints the query for each bound.
#include <algorithm>
#include <filesystem>

#include "benchmarks/suite/tables.h"
#include "engine/strategies/strategy.h"
#include "portfolio/outside/placeholders.h"

namespace ltlrace::benchmarks {

std::vector<std::string> read_user_command(const TomlValue& value, const Suite& suite,
                                           bool takes_bound) {
  std::vector<std::string> words = read_command(value, suite);
  portfolio::Placeholders known = {{"file", ""}};
  if (takes_bound) known.emplace("k", "");
  for (std::string& word : words) {
    value.locating_errors([&] { portfolio::check_placeholders(word, known); });
    // As the script in ["python3", "encode.py"] is.
    std::error_code unreadable;
    if (&word != words.data() && !word.starts_with('/') &&
        std::filesystem::is_regular_file(suite.folder + word, unreadable))
      word.insert(0, suite.folder);
  }
  return words;
}

void read_encoding(const TomlValue& entry, Suite& suite) {
  check_config_name(entry, "encoding");
  const std::string& name = entry.key();
  if (name.find_first_of(":?[") != std::string::npos)
    entry.at_key().fail("an encoding's name must not hold : or ? or [");
  if (std::ranges::count(strategies(), name, &Strategy::name) > 0)
    entry.at_key().fail("'" + name + "' is a built-in strategy; choose another name");
  if (std::ranges::count(suite.defined.encodings, name, &UserProgram::name) > 0)
    entry.at_key().fail("'" + name + "' is defined twice");
  entry.check_keys({"command", "format"});
  const auto command = entry.get("command");
  if (!command)
    entry.fail(
        R"(this encoding has no command, as in command = ["python3", "encode.py", "{file}", "{k}"])");
  UserProgram program{name, read_user_command(*command, suite, true)};
  if (const auto format = entry.get("format")) {
    program.format = format->string();
    if (program.format != "ltlfmt" && program.format != "vmt")
      format->fail(R"(an encoding's format is "ltlfmt" or "vmt")");
  }
  suite.defined.encodings.push_back(std::move(program));
}

}  // namespace ltlrace::benchmarks
