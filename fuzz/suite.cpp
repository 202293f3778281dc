// The suite reader either gives a suite or names a fault.
#include "benchmarks/suite/suite.h"

#include "engine/solve.h"
#include "fuzz/fuzzer.h"
#include "support/error.h"

namespace ltlrace {

// Stand-ins for the table of strategies, which would bring in the whole engine and both solvers.

std::string Config::name() const { return strategy + (backend == Backend::Z3 ? "/z3" : "/cvc5"); }

std::vector<Config> all_configs() {
  return {{"unravel", Backend::Z3}, {"unravel", Backend::Cvc5}, {"doubling", Backend::Z3}};
}

Config parse_config(std::string_view name) {
  for (const Config& config : all_configs()) {
    if (config.name() == name) return config;
  }
  throw InputError("there is no such configuration");
}

}  // namespace ltlrace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  const std::string text = fuzz::text_of(data, size);
  // A suite that lists `/` or `..` would have us walk the whole disk.
  const auto has = [&](const char* part) { return text.find(part) != std::string::npos; };
  if (has("files") && (has("/") || has("..") || has("\\"))) return 0;
  try {
    benchmarks::parse_suite(text, "input", "fuzz/seeds/");
  } catch (const InputError&) {
  }
  return 0;
}
