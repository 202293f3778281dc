// Does this log conform? Each of its cases is checked against a formula, a Declare model or a net.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/input.h"
#include "engine/logs/event_log.h"
#include "engine/witness/check.h"
#include "ltlrace/check.h"

namespace ltlrace::conformance {

using v1::CaseResult;
using v1::ConstraintCounts;
using v1::Deviation;
using Report = v1::Conformance;

inline constexpr std::size_t most_examples = 5;

struct Options {
  logs::LogOptions log = {};
  /// For a net: an activity that it lacks is a deviation. Otherwise such events are left out.
  bool strict = false;
  /// Each is called if it is set.
  std::function<void(const CaseResult&)> on_case = {};
  logs::WarningSink on_warning = {};
  /// Takes the number of cases so far, after each.
  std::function<void(std::uint64_t)> on_count = {};
};

/// Runs in the calling thread. Throws InputError.
Report check_log(std::string_view model, const ReadOptions& reading, const logs::LogSource& log,
                 const Options& options = {});

}  // namespace ltlrace::conformance
