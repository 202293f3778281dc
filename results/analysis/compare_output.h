// A comparison, written out for people and for programs.
#pragma once

#include <string>

#include "results/analysis/compare.h"

namespace ltlrace::results {

/// Unless `all`, the table leaves out the cases that stayed the same.
std::string to_text(const Comparison& comparison, bool all = false);
/// Short enough for a comment on a pull request.
std::string to_markdown(const Comparison& comparison, bool all = false);
std::string to_json(const Comparison& comparison);
/// The new file's times and efforts, as github-action-benchmark's `customSmallerIsBetter` reads
/// them. A timeout is not a time, and is left out.
std::string to_benchmark_list(const Comparison& comparison);

}  // namespace ltlrace::results
