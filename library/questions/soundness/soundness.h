// Is a data Petri net sound, for all values of its data? It is if a final marking can be reached
// from every reachable state, no reachable marking strictly covers a final one, and every
// transition can fire.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/input.h"
#include "portfolio/race/member.h"

namespace ltlrace::soundness {

/// A run that the evaluator has accepted, and what is wrong at its end.
struct Counterexample {
  enum class Kind : std::uint8_t { Deadlock, Livelock, Leftover, Unbounded };

  Kind kind = Kind::Deadlock;
  /// The ids of those that fire.
  std::vector<std::string> transitions = {};
  /// The run for people, without the middle of a long one.
  std::string table = {};
  /// The run as a model in JSON, which `check --partial` accepts. Empty if it is very long.
  std::string model = {};
  /// Sentences in the net's own terms.
  std::vector<std::string> explanation = {};
};

struct TransitionUse {
  std::string id;
  std::string label;
  /// Whether it fires in some run. Nothing if that is undecided.
  std::optional<bool> fires = {};
};

struct Soundness {
  /// Each is nothing if it is undecided, and has a counterexample if it is false.
  std::optional<bool> can_complete;
  std::optional<bool> completes_properly;
  std::optional<Counterexample> stuck;
  std::optional<Counterexample> leftover;
  /// A run whose end can be repeated to add tokens. Then one of the two conditions fails.
  std::optional<Counterexample> unbounded;
  std::vector<TransitionUse> transitions;
  /// Why something is undecided.
  std::string obstacle;
  std::vector<std::string> warnings;

  /// Nothing if it is undecided.
  std::optional<bool> is_sound() const;
  bool is_decided() const;
};

/// Solvers run in other processes only, within the limits of `setup`, which must have a time limit.
/// What was settled before a limit, a stop or a crash is kept. Throws InputError.
Soundness analyze_net(std::string_view bytes, const ReadOptions& options,
                      const portfolio::Setup& setup);

/// The first argument with which `analyze_net` starts `Setup::program`, which must then call
/// `serve` with the others.
inline constexpr std::string_view worker_command = "soundness-worker";
[[noreturn]] void serve(const std::vector<std::string>& words);

}  // namespace ltlrace::soundness
