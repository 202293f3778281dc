#include <fmt/format.h>

#include <charconv>

#include "cli/common/formula_input.h"
#include "cli/framework/command.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

std::size_t read_bound(const std::string& text) {
  std::size_t bound = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), bound);
  if (error == std::errc() && end == text.data() + text.size()) return bound;
  throw InputError(fmt::format("-k takes a whole number from 0 to the limit of {}, not '{}'",
                               v1::max_encoded_bound, text));
}

Exit run_encode(const Arguments& arguments) {
  const std::size_t bound = read_bound(arguments.get("--bound").value_or(""));
  fmt::print("{}", v1::encode(read_formula(arguments), arguments.get("--config").value_or(""),
                              bound, printing_control()));
  return Exit::Done;
}

}  // namespace

Command encode_command() {
  return {"encode",
          "Print a formula's encoding as SMT-LIB 2, or its tableau as Graphviz",
          with_formula_options({{.names = "--config",
                                 .value = "CONFIG",
                                 .help = "Whose encoding; tree/z3 draws the tableau",
                                 .required = true},
                                {.names = "-k,--bound",
                                 .value = "BOUND",
                                 .help = "Encode the models of at most BOUND + 1 states",
                                 .required = true}}),
          {"ltlrace encode --config unravel/z3 -k 3 -f 'x = 0 & G(wnext(x) = x + 1) & F(x = 3)'",
           "ltlrace encode --config tree/z3 -k 2 -f 'p U x > 1' | dot -Tsvg > tableau.svg"},
          run_encode};
}

}  // namespace ltlrace::cli
