// A comparison with a baseline configuration, written out for people and for programs.
#pragma once

#include <string>

#include "results/analysis/baseline.h"

namespace ltlrace::results {

/// Unless `all`, long lists of gained and lost instances are cut short.
std::string to_text(const BaselineComparison& comparison, bool all = false);
std::string to_markdown(const BaselineComparison& comparison, bool all = false);
std::string to_json(const BaselineComparison& comparison);

}  // namespace ltlrace::results
