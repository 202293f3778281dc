#include "portfolio/worker.h"

#include "cli/command.h"

namespace ltlrace::cli {

Command worker_command() {
  return {
      .name = "worker",
      .summary = "Run one member of a race. For ltlrace's own use",
      .options = {{.names = "request", .value = "WORD", .help = "What to do", .repeatable = true}},
      .examples = {},
      .run = [](const Arguments& arguments) -> Exit { portfolio::serve(arguments.all("request")); },
      .hidden = true};
}

}  // namespace ltlrace::cli
