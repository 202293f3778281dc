#include "cli/common/log_input.h"

namespace ltlrace::cli {

std::vector<Option> with_log_options(std::vector<Option> others) {
  others.insert(
      others.end(),
      {{"--case", "COLUMN", "The column that names each event's case (default: case:concept:name)"},
       {"--activity", "COLUMN", "The column that names its activity (default: concept:name)"},
       {"--time", "COLUMN", "The column that has its time, or none (default: time:timestamp)"},
       {.names = "--decimal",
        .value = "SIGN",
        .help = "The decimal sign of a log whose numbers leave it open",
        .choices = {"point", "comma"}},
       {"--strict", "", "For a net, take an activity that it lacks as a deviation"}});
  return others;
}

v1::LogOptions log_options(const Arguments& arguments) {
  v1::LogOptions options{arguments.get("--case"), arguments.get("--activity"),
                         arguments.get("--time")};
  if (const auto sign = arguments.get("--decimal"))
    options.decimal_sign = *sign == "point" ? '.' : ',';
  options.strict = arguments.has("--strict");
  return options;
}

}  // namespace ltlrace::cli
