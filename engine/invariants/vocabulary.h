// What the guessed invariants may speak of. All of it is read off the formula.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "engine/system/transition_system.h"

namespace ltlrace {

/// A linear form over the quantities, for which an upper bound is sought.
struct Direction {
  using Factors = std::vector<std::pair<std::size_t, Number>>;

  Factors factors;  // Each with the index of its quantity.
  /// Where a bound that keeps rising may come to rest.
  std::set<Number> thresholds;

  Number at(const std::vector<Number>& quantities) const;
};

/// Terms over one state, whose values say something of the states to come.
struct Vocabulary {
  /// Requests, history variables, propositions, and atoms of the formula.
  std::vector<Term> predicates;
  /// How many of the predicates, from the first, are variables.
  std::size_t booleans = 0;
  /// Variables, constants, and the terms that linear arithmetic does not take apart. Ints first.
  std::vector<Term> quantities;
  std::vector<Direction> directions;
};

/// With more quantities than this, they are not taken two at a time.
inline constexpr std::size_t most_paired = 6;

/// The abstract domain: what an abstract value may say.
enum class Domain : std::uint8_t {
  Atoms,       // No quantities at all.
  Remainders,  // Neither, but the remainders of the Ints in place of the atoms.
  Plain,       // Bounds on each quantity, and on the forms that the formula compares.
  Pairs,       // Also on two quantities at a time, and with more thresholds.
  Quadratic,   // Bounds on the forms of quadratic.h, which need no vocabulary.
};

/// Its size is capped, whatever that of the formula.
Vocabulary make_vocabulary(TermStore& store, const TransitionSystem& system, Domain domain);

}  // namespace ltlrace
