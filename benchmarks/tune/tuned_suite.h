// The suite that `tune` writes.
#pragma once

#include <string>
#include <vector>

#include "benchmarks/suite/suite.h"

namespace ltlrace::benchmarks {

inline constexpr const char* tuned_name = "tuned";

/// TOML for a file in `folder`. It extends the selection's suite, has its other targets as files,
/// and measures `[portfolios.tuned]` beside the default portfolio. Throws InputError if the
/// selection has several suites.
std::string tuned_suite(const Selection& selection, const std::vector<std::string>& members,
                        const std::string& folder);

}  // namespace ltlrace::benchmarks
