// A system over bit-vectors as one over integers, so that every arithmetic prover applies.
#pragma once

#include "engine/bits/integer_terms.h"
#include "engine/transform/pass.h"

namespace ltlrace {

inline constexpr Theories integer_reading_theories = any_arithmetic.with(Theory::Bits);

struct IntegerReading {
  BackTranslation back;
  /// If not, some term was left free, and the system has more runs than it had.
  bool exact = true;
};

/// Rewrites the system so that it has no bit-vectors, and keeps each run. It assumes
/// nothing about overflow. Throws Unsupported if the system has theories beyond arithmetic and
/// bit-vectors, and as IntegerTranslator does.
IntegerReading bits_to_integers(TermStore& store, TransitionSystem& system, NonlinearBits reading);

}  // namespace ltlrace
