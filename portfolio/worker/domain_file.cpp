#include "portfolio/worker/domain_file.h"

#include <filesystem>

#include "engine/formats/format.h"
#include "engine/formats/pddl/pddl.h"
#include "portfolio/process/input_file.h"
#include "support/error.h"
#include "support/input_size.h"

namespace ltlrace::portfolio {

std::string domain_beside(const std::string& problem_path) {
  const std::filesystem::path folder = std::filesystem::path(problem_path).parent_path();
  for (const std::filesystem::path& path : {folder / "domain.pddl", folder / "../domain.pddl"}) {
    std::error_code unreadable;
    if (std::filesystem::is_regular_file(path, unreadable)) return path;
  }
  return {};
}

ReadOptions with_domain(std::string_view text, ReadOptions options) {
  if (options.domain_text || text.size() > max_formula_bytes) return options;
  std::error_code unreadable;
  if (options.domain.empty()) {
    if (format_of(text, options).name != "pddl" ||
        !std::filesystem::exists(options.name, unreadable) ||
        !needs_domain(Source(options.name, text).text())) {
      return options;
    }
    options.domain = domain_beside(options.name);
    if (options.domain.empty()) return options;
  }
  // Each worker reads it again.
  if (std::filesystem::is_other(options.domain, unreadable))
    throw InputError(options.domain + " is not a regular file: save the domain to one first");
  options.domain_text = read_input_file(options.domain);
  return options;
}

}  // namespace ltlrace::portfolio
