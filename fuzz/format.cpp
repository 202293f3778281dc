// Whatever a reader of another tool's format accepts, every writer refuses or writes as text that
// reads back. LTLRACE_FUZZED_FORMAT names the reader.
#include "engine/formats/format.h"
#include "fuzz/fuzzer.h"
#include "support/error.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  Input input;
  try {
    input = read_input(fuzz::text_of(data, size), {.from = LTLRACE_FUZZED_FORMAT});
  } catch (const InputError&) {
    return 0;
  }
  // One writer for each input, so that most of the time goes to the reader.
  const std::vector<std::string> targets = format_names(Use::Writing);
  const std::string& target = targets[size % targets.size()];
  std::string text;
  try {
    text = convert(input.problem, target).text;
  } catch (const InputError&) {
    return 0;
  }
  constexpr std::size_t longest_reread = 100'000;
  if (text.size() <= longest_reread) read_input(text, {.from = target});
  return 0;
}
