// The configurations among which `tune` chooses, by the names that a suite would give them.
#pragma once

#include <string>
#include <vector>

#include "benchmarks/suite/suite.h"

namespace ltlrace::benchmarks {

/// The suite's configurations, each race and portfolio taken apart into its members.
std::vector<std::string> candidates_of(const Suite& suite);

/// The configurations that differ from this one in one of its strategy's options. None for an
/// outside solver, whose choices are the sweeps of its suite.
std::vector<std::string> neighbours_of(const std::string& name,
                                       const portfolio::Definitions& defined);

}  // namespace ltlrace::benchmarks
