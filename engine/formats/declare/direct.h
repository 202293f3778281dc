// Judges on a given trace what the translation needs helpers for. So no log or witness must hold
// their values, and no solver must search for them.
#pragma once

#include <utility>
#include <vector>

#include "engine/formats/declare/constraint.h"
#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace::declare {

/// A relation whose condition mentions both events, and is beyond a case for each value.
struct Correlation {
  /// What the translation says of it.
  Term formula;
  Direction direction = Direction::After;
  bool alternate = false;
  bool negative = false;
  Term activation;
  Term target;
  Term condition;
  /// Each placeholder of the condition, with its variable.
  std::vector<std::pair<Term, Term>> placeholders = {};
  /// The two sides of each equation among the conjuncts: over the activation, and over the target.
  std::vector<std::pair<Term, Term>> keys = {};
  /// If not empty: of targets with the same keys, one that is greatest in one of these terms meets
  /// the condition, if any does.
  std::vector<Term> ranks = {};
};

struct DirectCheck {
  std::vector<Correlation> correlations;
  /// Each event that is counted, with its counter.
  std::vector<std::pair<Term, Term>> counters;

  /// As `settle_helpers`: counts the events, and puts in place of each correlation a proposition
  /// that says whether the activation in a state has a target.
  void operator()(Problem& problem, Witness& trace) const;
};

}  // namespace ltlrace::declare
