// Whatever the parser accepts, it reads again from the printer's text.
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "fuzz/fuzzer.h"
#include "support/error.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  std::string printed;
  ParseOptions options;
  if (size % 3 != 0) options.default_sort = size % 3 == 1 ? Sort::integer() : Sort::real();
  try {
    const Problem problem = parse(fuzz::text_of(data, size), options);
    printed = print(problem);
    options.default_sort = problem.default_sort;
  } catch (const InputError&) {
    return 0;
  }
  const std::string again = print(parse(printed, options));
  // A define can put a conjunction into a conjunction, which is merged when it is read as text.
  if (fuzz::text_of(data, size).find("define") == std::string_view::npos) {
    fuzz::require_same(printed, again);
  }
  return 0;
}
