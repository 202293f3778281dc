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
#include "portfolio/race/member.h"

namespace ltlrace::requirements {

enum class TraceFormat : std::uint8_t { Csv, Xes };

/// A text that `check` accepts.
struct Trace {
  /// `csv` or `xes`, or `json` for a trace that no log can hold.
  std::string extension;
  std::string text;
};

/// A flaw that a requirement or an activity may have.
struct Flaw {
  /// Nothing if it is undecided.
  std::optional<bool> present = {};
  /// Positions of requirements that suffice to cause it, if there was time to look for them.
  std::optional<std::vector<std::size_t>> causes = {};

  bool is_shown() const { return present.value_or(false); }
};

struct RequirementReport {
  std::string name;
  /// The formula, if the name is only its place in the file.
  std::string text = {};
  /// The others imply it.
  Flaw redundant = {};
  /// It has a trigger, which occurs in no model.
  Flaw vacuous = {};
  /// If one was asked for: a model in which its trigger occurs, if it has one.
  std::optional<Trace> trace = {};
};

struct ActivityReport {
  std::string name;
  Flaw dead = {};
};

/// Models of at most so many states are trivially short.
inline constexpr std::size_t trivial_length = 3;

struct Report {
  /// Nothing if it is undecided. The flaws are looked for only if it is true.
  std::optional<bool> consistent;
  std::vector<RequirementReport> requirements;
  std::vector<ActivityReport> activities;
  /// If inconsistent: positions of requirements that conflict, and those of them that the conflict
  /// was not shown to need.
  std::vector<std::size_t> conflict;
  std::vector<std::size_t> perhaps_needless;
  /// Whether the file says more than its requirements.
  bool has_assumptions = false;
  /// Every model is trivially short. None has more than `longest_model` states.
  Flaw only_short;
  std::size_t longest_model = 0;
  /// Why something is undecided.
  std::string obstacle;
  std::vector<std::string> warnings;
};

/// Each question is a race of the default portfolio. All of them keep within the limits of `setup`,
/// which must have a time limit. Throws InputError.
Report analyze_requirements(std::string_view bytes, const ReadOptions& options,
                            const portfolio::Setup& setup, std::optional<TraceFormat> traces = {});

}  // namespace ltlrace::requirements
