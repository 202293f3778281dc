// The procedure that decides soundness. It runs in the calling thread, and has no time limit.
#pragma once

#include <functional>

#include "engine/formats/pnml/net_model.h"
#include "library/questions/soundness/soundness.h"

namespace ltlrace::soundness {

/// One thing that has been settled.
struct Finding {
  enum class Kind : std::uint8_t {
    Fire,  // The transitions.
    Dead,
    CanComplete,
    CompletesProperly,
    Failure,   // By the counterexample.
    Obstacle,  // Why the rest stays open.
  };

  Kind kind = Kind::Obstacle;
  std::vector<std::size_t> transitions = {};
  std::optional<Counterexample> counterexample = {};
  std::string obstacle = {};
};

/// With nothing settled.
Soundness open_questions(const pnml::NetModel& model);
void record(Soundness& soundness, const Finding& finding);

/// Each round starts afresh, and may do three times the work of the one before.
struct Rounds {
  std::size_t most = 12;
  /// As in Exploration, for the first round.
  std::uint64_t budget = 6000;
  std::size_t widen_after = 4;
  /// By this factor, each round widens later than the one before.
  std::size_t widening_delay = 2;
};

/// Tells `report` each finding at once.
void decide(pnml::NetModel& model, const std::function<void(const Finding&)>& report,
            const Rounds& rounds = {});

}  // namespace ltlrace::soundness
