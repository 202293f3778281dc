#include "ltlrace/results.h"

#include "library/interface/translation.h"
#include "results/file/reader.h"

namespace ltlrace::v1 {

std::vector<Run> read_results(const std::string& path) {
  std::vector<Run> runs;
  library::translating_errors([&] {
    results::read_records(path,
                          [&](results::Record&& row) { runs.push_back(library::to_public(row)); });
  });
  return runs;
}

}  // namespace ltlrace::v1
