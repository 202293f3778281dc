#include <fmt/format.h>

#include "engine/formats/format.h"
#include "engine/solve.h"
#include "library/calls/common.h"

namespace ltlrace::v1 {

std::string convert(const Source& source, const ConvertOptions& options, const Control& control) {
  format_named(options.format, Use::Writing);
  Input input = library::read_problem(source.text(), library::reading_of(source), control);
  if (options.validity) negate(input);
  return ltlrace::convert(input.problem, options.format).text;
}

std::string encode(const Source& source, const std::string& config, std::size_t bound,
                   const Control& control) {
  if (config.starts_with("portfolio") || config.find('+') != std::string::npos)
    throw InputError("a race has no encoding of its own: name one member, such as unravel/z3");
  const Config chosen = parse_config(config);
  if (bound > max_encoded_bound) {
    throw InputError(fmt::format("-k takes a whole number from 0 to the limit of {}, not '{}'",
                                 max_encoded_bound, bound));
  }
  Problem problem =
      library::read_problem(source.text(), library::reading_of(source), control).problem;
  return ltlrace::encode(problem, chosen, bound);
}

}  // namespace ltlrace::v1
