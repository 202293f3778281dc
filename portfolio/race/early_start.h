// A new worker takes some milliseconds to load its libraries, and an easy formula takes less. So
// while a race's preparer loads, a fork of this program tries the first member.
#pragma once

#include <optional>

#include "portfolio/race/race.h"

namespace ltlrace::portfolio {

/// The result of the race, if that member gives a final verdict within a few milliseconds. Else
/// nothing, and the member later starts again like any other, so none of its failures is lost.
///
/// It tries only where this program is the worker, has one thread, and measures nothing: that is,
/// without Setup::wait_for_cleanup. `on_reading.choose` must be set.
std::optional<Result> start_early(const Query& query, const Setup& setup,
                                  const std::string& formula_path, const OnReading& on_reading);

}  // namespace ltlrace::portfolio
