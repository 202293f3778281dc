// Are these requirements any good? They are those that a file names with `require`, or else its
// top-level conjuncts, or the constraints of a Declare model. Whatever else the file says, and a
// property, is assumed throughout.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/input.h"
#include "ltlrace/analyze.h"
#include "portfolio/race/member.h"

namespace ltlrace::requirements {

enum class TraceFormat : std::uint8_t { Csv, Xes };

using Report = v1::Consistency;
using Trace = Report::Trace;
using Flaw = Report::Flaw;
using RequirementReport = Report::Requirement;
using ActivityReport = Report::Activity;

/// Models of at most so many states are trivially short.
inline constexpr std::size_t trivial_length = 3;

/// Each question is a race of the default portfolio. All of them keep within the limits of `setup`,
/// which must have a time limit. Throws InputError.
Report analyze_requirements(std::string_view bytes, const ReadOptions& options,
                            const portfolio::Setup& setup, std::optional<TraceFormat> traces = {});

}  // namespace ltlrace::requirements
