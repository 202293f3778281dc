// What a strategy is given, and what it gives back.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include "engine/cause.h"
#include "engine/logic/problem.h"
#include "engine/search/proof.h"
#include "engine/smt/solver.h"
#include "engine/witness/witness.h"

namespace ltlrace {

class Exchange;

struct Task {
  Problem& problem;
  Solvers& solvers;
  /// Strategies add their own steps here.
  Effort& effort;
  /// No model of more than `bound` + 1 states may be reported.
  std::optional<std::size_t> bound;
  /// Null outside a race. See exchange.h.
  Exchange* exchange = nullptr;

  TermStore& store() const { return *problem.store; }
  /// Whether the bound allows a state at this position.
  bool allows(std::size_t state) const { return !bound || state <= *bound; }
};

struct Outcome {
  Verdict verdict = Verdict::Unknown;
  /// For UNSAT, how it was proved. For UNKNOWN, the cause in words.
  std::string detail = {};
  /// Not checked yet. Symbols that it leaves out may have any value.
  std::optional<Witness> witness = {};
  UnknownCause cause = UnknownCause::None;
  /// For UNSAT, if a certificate can say why.
  std::optional<Proof> proof = {};

  static Outcome sat(Witness witness) { return {Verdict::Sat, {}, std::move(witness)}; }
  static Outcome unsat(std::string how, std::optional<Proof> proof = {}) {
    return {Verdict::Unsat, std::move(how), {}, UnknownCause::None, proof};
  }
  static Outcome unknown(UnknownCause cause, std::string why) {
    return {Verdict::Unknown, std::move(why), {}, cause};
  }
  /// The solver has just answered Unknown.
  static Outcome undecided(Solver& solver) {
    return unknown(UnknownCause::Solver, solver.reason_unknown());
  }
  /// Every length that the task's bound allows has been refuted.
  static Outcome bound_reached(std::size_t bound) {
    return unknown(UnknownCause::Bound, "no model of at most " + std::to_string(bound + 1) +
                                            (bound == 0 ? " state" : " states"));
  }
};

}  // namespace ltlrace
