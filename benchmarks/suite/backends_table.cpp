// [backends.NAME]: an SMT-LIB 2 solver's program, on which strategies can run.
#include <algorithm>
#include <cctype>

#include "benchmarks/suite/tables.h"

namespace ltlrace::benchmarks {

void read_backend(const TomlValue& entry, Suite& suite) {
  const std::string& name = entry.key();
  const auto is_plain = [](unsigned char c) {
    return c < 128 && (std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.');
  };
  if (name.empty() || !std::ranges::all_of(name, is_plain)) {
    entry.at_key().fail("a back end's name is made of letters, digits, '-', '_' and '.'");
  }
  if (name == "z3" || name == "cvc5" || name == "cadical") {
    entry.at_key().fail("'" + name + "' is the linked solver; call this one '" + name +
                        "-new', say");
  }
  entry.check_keys({"command"});
  const auto command = entry.get("command");
  if (!command) entry.fail(R"(this back end has no command, as in command = ["z3", "-in"])");
  suite.defined.backends.push_back({name, read_command(*command, suite)});
}

}  // namespace ltlrace::benchmarks
