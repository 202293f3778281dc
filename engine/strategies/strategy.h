// What a strategy is given, what it gives back, and the table that lists them all.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "engine/logic/problem.h"
#include "engine/smt/solver.h"
#include "engine/witness/witness.h"

namespace ltlrace {

struct Task {
  Problem& problem;
  Solvers& solvers;
  /// Strategies add their own steps here.
  Effort& effort;
  /// No model of more than `bound` + 1 states may be reported.
  std::optional<std::size_t> bound;

  TermStore& store() const { return *problem.store; }
  /// Whether the bound allows a state at this position.
  bool allows(std::size_t state) const { return !bound || state <= *bound; }
};

struct Outcome {
  Verdict verdict = Verdict::Unknown;
  std::string detail;
  /// Not checked yet. Symbols that it leaves out may have any value.
  std::optional<Witness> witness;

  static Outcome sat(Witness witness) { return {Verdict::Sat, {}, std::move(witness)}; }
  static Outcome unsat(std::string proof) { return {Verdict::Unsat, std::move(proof), {}}; }
  static Outcome unknown(std::string why) { return {Verdict::Unknown, std::move(why), {}}; }
  /// Every length that the task's bound allows has been refuted.
  static Outcome beyond(std::size_t bound) {
    return unknown("no model of at most " + std::to_string(bound + 1) +
                   (bound == 0 ? " state" : " states"));
  }
};

struct Strategy {
  std::string_view name;
  std::string_view summary;
  bool runs_on_cvc5;  // All run on Z3.
  /// May throw Unsupported.
  Outcome (*run)(Task& task);
  /// The text that `ltlrace encode` prints for `*task.bound`.
  std::string (*encode)(Task& task);
  bool runs_on_cadical = false;
};

std::span<const Strategy> strategies();

}  // namespace ltlrace
