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
#include "ltlrace/analyze.h"
#include "portfolio/race/member.h"

namespace ltlrace::soundness {

using v1::Soundness;
using Counterexample = Soundness::Counterexample;
using TransitionUse = Soundness::Transition;

/// Solvers run in other processes only, within the limits of `setup`, which must have a time limit.
/// What was settled before a limit, a stop or a crash is kept. Throws InputError.
Soundness analyze_net(std::string_view bytes, const ReadOptions& options,
                      const portfolio::Setup& setup);

/// The first argument with which `analyze_net` starts `Setup::program`, which must then call
/// `serve` with the others.
inline constexpr std::string_view worker_command = "soundness-worker";
[[noreturn]] void serve(const std::vector<std::string>& words);

}  // namespace ltlrace::soundness
