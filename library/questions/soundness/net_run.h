// Runs with all their values: taken from a state space, continued, and checked.
#pragma once

#include <vector>

#include "engine/error.h"
#include "engine/witness/witness.h"
#include "library/questions/soundness/state_space.h"

namespace ltlrace::soundness {

struct NetRun {
  Path path;
  /// At the start, and after each transition.
  std::vector<Values> values;
  /// The last one.
  Marking marking;
};

class RunTooLong : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

class Runner {
 public:
  Runner(pnml::NetModel& model, const TokenGame& game, DataSpace& data)
      : model_(model), game_(game), data_(data) {}

  /// A run to values of the node's merged cube that satisfy `condition`, of which there must be
  /// some. The space is not widened. It starts where the net does, or in the last state of
  /// `before`. Throws RunTooLong, as
  /// `repeat` does.
  NetRun run_to(const StateSpace& space, std::size_t node, Term condition,
                const NetRun* before = nullptr);
  /// Fires the transition, if it is enabled.
  bool extend(NetRun& run, std::size_t transition);
  /// Fires a path that `DataSpace::shifts_by` allows so many times.
  void repeat(NetRun& run, const Path& path, const Values& shift, const Number& rounds);

  /// The run as a model of `NetModel::runs`. Throws std::logic_error if the evaluator disagrees.
  Witness checked(const NetRun& run);
  /// The converse, for a witness without loops.
  NetRun run_of(const Witness& witness) const;

 private:
  /// A run without steps, in which the live variables have these values.
  NetRun start_with(const Values& values);
  Passage step_back(const StateSpace& space, const StateSpace::Node& node, const Values& values);
  void append(NetRun& run, std::size_t transition, const Values& written) const;

  pnml::NetModel& model_;
  const TokenGame& game_;
  DataSpace& data_;
};

}  // namespace ltlrace::soundness
