#include <cstdio>

#include "cli/common/formula_input.h"
#include "cli/framework/command.h"
#include "engine/formats/format.h"

namespace ltlrace::cli {
namespace {

Exit run_convert(const Arguments& arguments) {
  const std::string text = v1::convert(
      read_formula(arguments),
      {arguments.get("--to").value_or("ltlfmt"), arguments.has("--validity")}, printing_control());
  std::fwrite(text.data(), 1, text.size(), stdout);
  return Exit::Done;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Print a formula or a model in our syntax, or in another tool's",
          with_formula_options(
              {{.names = "--to",
                .value = "FORMAT",
                .help = "The format to print (default: ltlfmt)",
                .choices = format_names(Use::Writing)},
               {"-v,--validity", "", "Print the problem whose models are the counterexamples"}}),
          {"ltlrace convert examples/tank.vmt", "ltlrace convert --to spot -f 'p U X q'",
           "ltlrace convert --to horn -f 'x = 0 & G(wnext(x) = x + 1) & F(x = 3)'"},
          run_convert};
}

}  // namespace ltlrace::cli
