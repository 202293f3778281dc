// A problem's transition system after some passes, and the way back to the problem.
#pragma once

#include <vector>

#include "engine/system/build.h"
#include "engine/transform/pass.h"

namespace ltlrace {

class Pipeline {
 public:
  /// Runs the passes in their order, those on the formula first. With `keep_length`, it leaves out
  /// those that do not. A certificate needs `keep_origins`.
  Pipeline(Problem& problem, std::span<const Pass> selected, bool keep_length,
           bool keep_origins = false);

  const TransitionSystem& system() const { return built_.system; }
  /// The same system, with what its symbols stand for.
  const BuiltSystem& built() const { return built_; }

  /// Turns a witness of `system()` into one of the problem.
  Witness witness_back(Witness witness) const;
  /// Turns an inductive invariant of `system()` into one of the system as it was built.
  Term invariant_back(Term invariant) const;

 private:
  TermStore& store_;
  BuiltSystem built_;
  std::vector<BackTranslation> back_;  // The last pass's first.
};

}  // namespace ltlrace
