#include "cli/commands/all.h"

namespace ltlrace::cli {

// Each is defined in the file of its name.
Command solve_command();
Command check_command();
Command monitor_command();
Command analyze_command();
Command encode_command();
Command convert_command();
Command generate_command();
Command list_command();
Command bench_command();
Command frontier_command();
Command merge_command();
Command report_command();
Command compare_command();
Command track_command();
Command reduce_command();
Command tune_command();

std::vector<Command> commands() {
  return {solve_command(),   check_command(),    monitor_command(),  analyze_command(),
          encode_command(),  convert_command(),  generate_command(), list_command(),
          bench_command(),   frontier_command(), merge_command(),    report_command(),
          compare_command(), track_command(),    reduce_command(),   tune_command()};
}

}  // namespace ltlrace::cli
