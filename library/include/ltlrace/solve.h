// Deciding a formula: in the calling thread, or by a race of worker processes. `decide`, in
// decide.h, is `race` with more options and typed values.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ltlrace/cancellation.h"
#include "ltlrace/error.h"
#include "ltlrace/formula.h"

namespace ltlrace::v1 {

/// A finite word that satisfies a formula.
struct Model {
  /// The number of states, at least 1.
  std::size_t size = 0;
  /// Each variable's and proposition's exact value in each state: `-3`, `1/2`, `true`, `Closed`,
  /// `[1 := 5, else 0]`.
  /// Empty for a model of more than 10,000,000 states, which `json` gives as loops.
  std::map<std::string, std::vector<std::string>> values;
  /// All of it, constants and functions too, as `ltlrace check` reads it.
  std::string json;
  /// Whether the independent evaluator accepted it. False only if that could not settle a
  /// quantified subformula.
  bool checked = false;
};

struct Answer {
  Verdict verdict = Verdict::Unknown;
  /// The configuration that gave the verdict. Empty for Unknown.
  std::string config;
  /// For Unknown, why. For Unsat, how it was proved. The wording may change.
  std::string detail;
  /// Present exactly for Sat.
  std::optional<Model> model;
  Cause cause = Cause::None;
};

/// Every `strategy/backend` that `solve` takes, and that a race may join with `+`.
std::vector<std::string> configs();

struct SolveOptions {
  /// Look only for models of at most `bound` + 1 states.
  std::optional<std::size_t> bound = {};
  /// It interrupts Z3 and CaDiCaL. cvc5 cannot be interrupted, and finishes its query first.
  std::optional<Cancellation> cancellation = {};
};

/// Runs one configuration in the calling thread, on its stack, with no limit on time or memory.
/// The logic is undecidable, so without a bound this may never return. Throws Error for an unknown
/// configuration, and std::logic_error for a fault of ours, such as a model that fails its check.
Answer solve(const Formula& formula, std::string_view config, const SolveOptions& options = {});

struct RaceOptions {
  /// `portfolio`, one configuration, or several joined by `+`.
  std::string config = "portfolio";
  /// Wall-clock time.
  std::optional<std::chrono::duration<double>> time_limit = {};
  /// Resident bytes of all workers together. Without it, four fifths of the machine's memory.
  std::optional<std::uint64_t> memory_limit = {};
  /// Look only for models of at most `bound` + 1 states.
  std::optional<std::size_t> bound = {};
  /// The `ltlrace` program of this library's version. If empty: $LTLRACE_WORKER, or else the one
  /// that was built or installed with the library.
  std::string worker = {};
  /// It kills the workers, whatever they are doing.
  std::optional<Cancellation> cancellation = {};
};

/// Races worker processes, none of which outlives the call. A limit that is reached, and a crash of
/// every member, give Unknown. Throws Error for an unknown configuration, a limit that is not above
/// zero or a missing worker, std::system_error if the system has no process, thread or descriptor
/// left, and std::logic_error if two members disagree.
///
/// The limits end with the verdict: the model is then read, however long it is. The call makes a
/// child process, which is gone when it returns.
Answer race(const Formula& formula, const RaceOptions& options = {});

}  // namespace ltlrace::v1
