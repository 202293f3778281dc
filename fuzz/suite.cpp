// The suite reader either gives a suite or names a fault.
#include "benchmarks/suite/suite.h"

#include "fuzz/fuzzer.h"
#include "support/error.h"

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
