// Says what is wrong at the end of a run, in the net's own terms.
#pragma once

#include "library/questions/soundness/net_run.h"
#include "library/questions/soundness/soundness.h"

namespace ltlrace::soundness {

/// Each function has the evaluator check the run. Only `stuck` may ask the solver.
class Explainer {
 public:
  Explainer(const pnml::NetModel& model, const TokenGame& game, Runner& runner)
      : model_(model), game_(game), runner_(runner) {}

  /// No final marking can be reached from the run's end. It is continued to a deadlock, if one
  /// comes soon.
  Counterexample stuck(const NetRun& run);
  /// No transition is enabled at the run's end, which is not final. No final marking could be
  /// reached after the first `lost` steps.
  Counterexample deadlock(const NetRun& run, std::size_t lost);
  /// The run's last marking strictly covers a final one.
  Counterexample leftover(const NetRun& run);
  /// The steps after the first `start` lead from `smaller` to a larger marking, and leave each
  /// live variable as it was.
  Counterexample unbounded(const NetRun& run, std::size_t start, const Marking& smaller);

 private:
  Counterexample shown(Counterexample::Kind kind, const NetRun& run, std::string summary);
  std::string name_of(std::size_t transition) const;
  std::string tokens_in(std::size_t place, Count count) const;
  /// The tokens that `marking` has and `other` lacks.
  std::string surplus(const Marking& marking, const Marking& other) const;
  std::string value_text(std::size_t variable, const Number& value) const;
  std::string obstacle(const NetRun& run, std::size_t transition) const;
  /// Why each transition that could take one of the tokens does not, unless it is `able` to.
  void add_obstacles(const NetRun& run, const std::vector<std::size_t>& able,
                     std::vector<std::string>& lines) const;

  const pnml::NetModel& model_;
  const TokenGame& game_;
  Runner& runner_;
};

}  // namespace ltlrace::soundness
