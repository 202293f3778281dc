// One configuration's name may stand for several programs, such as two builds of a solver.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "results/analysis/sample.h"

namespace ltlrace::results {

/// The runs of one configuration with one value in each of program_columns.
struct Program {
  const Record* first;
  /// The name; then, if it stands for several programs, what tells this one from the others.
  std::string label;
  /// By instance.
  std::map<std::string_view, Sample> samples = {};
};

/// In the order of their names.
std::vector<Program> programs_of(const std::vector<const Record*>& runs);

}  // namespace ltlrace::results
