// Whatever the reader accepts can be merged, compared and written, and is then read the same.
#include <sstream>

#include "fuzz/fuzzer.h"
#include "results/analysis/compare_output.h"
#include "results/file/error.h"
#include "results/file/merge.h"
#include "results/file/writer.h"

namespace ltlrace::results {
namespace {

ResultFile read_text(const std::string& text) {
  ResultFile file;
  std::istringstream input(text);
  file.info = read_records(input, "input", [&](Record&& row) { file.records.push_back(row); });
  return file;
}

std::string write_text(const ResultFile& file) {
  return to_csv(file.records, file.info.added_columns);
}

void use(const ResultFile& file) {
  ResultFile first_half = file;
  first_half.records.resize((file.records.size() + 1) / 2);
  describe(merge({file, first_half}));
  if (!file.records.empty()) to_markdown(compare(first_half, file), true);
}

}  // namespace
}  // namespace ltlrace::results

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  results::ResultFile file;
  try {
    file = results::read_text(fuzz::text_of(data, size));
  } catch (const results::Error&) {
    return 0;
  }
  const std::string written = results::write_text(file);
  fuzz::require_same(written, results::write_text(results::read_text(written)));
  results::use(file);
  return 0;
}
