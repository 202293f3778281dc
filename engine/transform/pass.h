// Passes: rewrites that make a problem easier, and the table that lists them all.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "engine/system/transition_system.h"
#include "engine/witness/witness.h"

namespace ltlrace {

/// Brings the evidence about a pass's result back to the system that it was given. A member that is
/// empty means that the evidence serves as it is.
struct BackTranslation {
  /// Turns a run, with values for the new system's `outputs`, into one with values for the old's.
  std::function<void(Witness&)> witness = {};
  /// Turns an inductive invariant of the new system into one of the old, which excludes every last
  /// state if the first does.
  std::function<Term(Term)> invariant = {};
};

/// Rewrites the system in place, so that it has a run if and only if it had one. The constraints
/// must stay in negation normal form; the caller then runs `collect_variables`.
using SystemRewrite = BackTranslation(TermStore& store, TransitionSystem& system);
/// Gives a formula with the same models. It runs before the system is built, so there is nothing to
/// bring back.
using FormulaRewrite = Term(TermStore& store, Term formula);

struct Pass {
  /// Also the name of the option that switches it on or off.
  std::string_view name;
  std::string_view summary;
  std::string_view why_sound;
  /// It is left out for a formula with any other.
  Theories theories;
  /// Whether each run of the result is one of the original, and the shortest are as short. If not,
  /// the pass is left out wherever lengths matter: under a bound, and for a shortest model.
  bool keeps_length = false;
  /// Whether it can bring an invariant back. If not, it is left out for a certificate.
  bool certifies = true;
  /// One of these two.
  SystemRewrite* on_system = nullptr;
  FormulaRewrite* on_formula = nullptr;
};

/// In the order in which they run.
std::span<const Pass> passes();

}  // namespace ltlrace
