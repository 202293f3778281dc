// `ltlrace analyze`: whether a net is sound, and what flaws requirements have. Each optional truth
// value is nothing where the question is undecided.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ltlrace/control.h"
#include "ltlrace/formula.h"

namespace ltlrace::v1 {

/// A net is sound if a final marking can be reached from every reachable state, no reachable
/// marking strictly covers a final one, and every transition can fire.
struct Soundness {
  /// A run that the evaluator has accepted, and what is wrong at its end.
  struct Counterexample {
    enum class Kind { Deadlock, Livelock, Leftover, Unbounded };

    Kind kind = Kind::Deadlock;
    /// The ids of those that fire.
    std::vector<std::string> transitions = {};
    /// The run for people, without the middle of a long one.
    std::string table = {};
    /// The run in JSON, which `check` accepts of the net as `partial`. Empty if it is very long.
    std::string model = {};
    /// Sentences in the net's own terms.
    std::vector<std::string> explanation = {};
  };

  struct Transition {
    std::string id;
    std::string label;
    /// In some run.
    std::optional<bool> fires = {};
  };

  std::optional<bool> can_complete = {};
  std::optional<bool> completes_properly = {};
  /// For each of those two that is false.
  std::optional<Counterexample> stuck = {};
  std::optional<Counterexample> leftover = {};
  /// A run whose end can be repeated to add tokens. Then one of the two conditions fails.
  std::optional<Counterexample> unbounded = {};
  std::vector<Transition> transitions = {};
  /// Why something is undecided.
  std::string obstacle = {};
  std::vector<std::string> warnings = {};

  std::optional<bool> is_sound() const;
  bool is_decided() const;
};

/// The requirements of a text are those that it names with `require`, or else its top-level
/// conjuncts, or the constraints of a Declare model. All else that it says is assumed throughout.
struct Consistency {
  struct Flaw {
    std::optional<bool> present = {};
    /// Positions of requirements that suffice to cause it, if there was time to look for them.
    std::optional<std::vector<std::size_t>> causes = {};

    bool is_shown() const { return present.value_or(false); }
  };

  /// A text that `check` accepts.
  struct Trace {
    /// `csv` or `xes`, or `json` for a trace that no log can hold.
    std::string extension;
    std::string text;
    /// With AnalyzeOptions::trace_folder, where it is.
    std::string path = {};
  };

  struct Requirement {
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

  struct Activity {
    std::string name;
    Flaw dead = {};
  };

  /// The flaws are looked for only if it is true.
  std::optional<bool> consistent = {};
  std::vector<Requirement> requirements = {};
  std::vector<Activity> activities = {};
  /// If inconsistent: positions of requirements that conflict, and those of them that the conflict
  /// was not shown to need.
  std::vector<std::size_t> conflict = {};
  std::vector<std::size_t> perhaps_needless = {};
  /// Whether the text says more than its requirements.
  bool has_assumptions = false;
  /// Every model is trivially short. None has more than `longest_model` states.
  Flaw only_short = {};
  std::size_t longest_model = 0;
  /// Why something is undecided.
  std::string obstacle = {};
  std::vector<std::string> warnings = {};
};

struct Analysis {
  /// `SOUND`, `UNSOUND`, `CONSISTENT`, `INCONSISTENT` or `UNKNOWN`.
  std::string result;
  /// Exactly one of these two: the first for a net.
  std::optional<Soundness> soundness = {};
  std::optional<Consistency> consistency = {};
  /// The questions that are open: `can_complete` or `redundant: NAME`, say.
  std::vector<std::string> undecided = {};
  bool interrupted = false;
};

struct AnalyzeOptions {
  /// Wall-clock time.
  Seconds time_limit{30};
  /// Resident bytes of all workers together. Without it, four fifths of the machine's memory.
  std::optional<std::uint64_t> memory_limit = {};
  /// `csv` or `xes`: look for a trace that exercises each requirement.
  std::string trace_format = {};
  /// Write those traces there too, by default as CSV.
  std::optional<std::string> trace_folder = {};
};

/// What was settled before a limit, a cancellation or a solver's crash is kept. If a cancellation
/// comes before the work has begun, it throws Failure.
Analysis analyze(const Source& source, const AnalyzeOptions& options = {},
                 const Control& control = {});

}  // namespace ltlrace::v1
