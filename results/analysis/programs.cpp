#include "results/analysis/programs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

#include "results/file/setup.h"

namespace ltlrace::results {
namespace {

// Gives each of the programs that share a name the cells that tell it from the others.
void tell_apart(std::vector<Program>& namesakes) {
  std::vector<const Record*> firsts;
  firsts.reserve(namesakes.size());
  for (const Program& program : namesakes) firsts.push_back(program.first);
  std::vector<std::vector<std::string>> marks(namesakes.size());
  for (const std::string_view column : program_columns) {
    const auto agrees = [&](const Record* run) { return agree(*run, *firsts.front(), column); };
    if (std::ranges::all_of(firsts, agrees)) continue;
    const std::vector<std::string> cells = contrasted_cells(firsts, column);
    for (std::size_t i = 0; i < cells.size(); ++i) marks[i].push_back(cells[i]);
  }
  for (std::size_t i = 0; i < marks.size(); ++i) {
    if (!marks[i].empty()) namesakes[i].label += fmt::format(" [{}]", fmt::join(marks[i], ", "));
  }
}

}  // namespace

std::vector<Program> programs_of(const std::vector<const Record*>& runs) {
  std::map<std::string_view, std::vector<Program>> by_name;
  for (const Record* run : runs) {
    std::vector<Program>& namesakes = by_name[run->config];
    auto program = std::ranges::find_if(namesakes, [&](const Program& known) {
      return differences(*known.first, *run, program_columns).empty();
    });
    if (program == namesakes.end()) program = namesakes.insert(program, {run, run->config});
    program->samples[run->instance].add(*run);
  }
  std::vector<Program> programs;
  for (auto& [name, namesakes] : by_name) {
    tell_apart(namesakes);
    std::ranges::move(namesakes, std::back_inserter(programs));
  }
  return programs;
}

}  // namespace ltlrace::results
