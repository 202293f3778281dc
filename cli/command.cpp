#include "cli/command.h"

namespace ltlrace::cli {

[[gnu::weak]] Command solve_command();
[[gnu::weak]] Command check_command();
[[gnu::weak]] Command encode_command();
[[gnu::weak]] Command generate_command();
[[gnu::weak]] Command list_command();
[[gnu::weak]] Command bench_command();
[[gnu::weak]] Command frontier_command();
[[gnu::weak]] Command merge_command();
[[gnu::weak]] Command report_command();
[[gnu::weak]] Command compare_command();
[[gnu::weak]] Command worker_command();

std::vector<Command> commands() {
  std::vector<Command> all;
  for (const auto define :
       {solve_command, check_command, encode_command, generate_command, list_command, bench_command,
        frontier_command, merge_command, report_command, compare_command, worker_command}) {
    if (define != nullptr) all.push_back(define());
  }
  for (Command& command : all) command.hidden |= command.name == "worker";
  return all;
}

}  // namespace ltlrace::cli
