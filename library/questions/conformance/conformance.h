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

namespace ltlrace::conformance {

struct ConstraintCounts {
  std::string name;
  /// The formula, if the name is only its place in the file.
  std::string text = {};
  // Each case counts under exactly one of these four.
  std::uint64_t satisfied = 0;
  std::uint64_t vacuous = 0;
  std::uint64_t violated = 0;
  std::uint64_t unchecked = 0;
  /// In all cases together, for a constraint of Declare that has any.
  std::optional<std::uint64_t> activations = {};
};

/// Why a case is not accepted. Of several violations, it is the one that shows first.
struct Deviation {
  /// From 1. Nothing if no one event is at fault.
  std::optional<std::size_t> event = {};
  std::string activity = {};
  /// The event's row in CSV, or its line in XES.
  std::uint64_t line = 0;
  /// Empty for a net.
  std::string constraint = {};
  std::string reason = {};
};

struct CaseResult {
  std::string name;
  std::size_t events = 0;
  CheckStatus status = CheckStatus::Accepted;
  /// Empty if it is accepted.
  Deviation deviation = {};
};

inline constexpr std::size_t most_examples = 5;

struct Report {
  std::uint64_t cases = 0;
  std::uint64_t events = 0;
  std::uint64_t accepted = 0;
  /// Those that a limit or a solver left open.
  std::uint64_t unchecked = 0;
  /// In the order of the file. A net has none.
  std::vector<ConstraintCounts> constraints;
  /// The first few cases that are not accepted.
  std::vector<CaseResult> examples;

  std::uint64_t rejected() const { return cases - accepted - unchecked; }
  CheckStatus status() const;
};

struct Options {
  logs::LogOptions log = {};
  /// For a net: an activity that it lacks is a deviation. Otherwise such events are left out.
  bool strict = false;
  /// Each is called if it is set.
  std::function<void(const CaseResult&)> on_case = {};
  logs::WarningSink on_warning = {};
};

/// Runs in the calling thread. Throws InputError.
Report check_log(std::string_view model, const ReadOptions& reading, const logs::LogSource& log,
                 const Options& options = {});

}  // namespace ltlrace::conformance
