#include "cli/framework/command.h"

namespace ltlrace::cli {

std::vector<Command> commands() {
  return {solve_command(),  check_command(),  encode_command(),   generate_command(),
          list_command(),   bench_command(),  frontier_command(), merge_command(),
          report_command(), compare_command()};
}

}  // namespace ltlrace::cli
