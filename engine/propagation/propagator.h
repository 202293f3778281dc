// Draws the consequences of formulas that must hold in the window's state.
#pragma once

#include <vector>

#include "engine/propagation/valuation.h"

namespace ltlrace::propagation {

/// Formulas in negation normal form that must all hold.
using Obligations = std::vector<Term>;

/// Nothing is lost on the way. An obligation goes only if the facts imply it, if it gives a free
/// occurrence its value, or if it is posted as a constraint on unknowns; and facts follow from what
/// was posted.
class Propagator {
 public:
  struct Mark {
    std::size_t facts = 0;
    std::size_t occurrences = 0;
    std::size_t posted = 0;
    friend bool operator==(const Mark&, const Mark&) = default;
  };

  Propagator(TermStore& store, const TransitionSystem& system, Effort& effort)
      : store_(store),
        system_(system),
        effort_(effort),
        window_(system),
        valuation_(store, window_, facts_, effort) {}

  TermStore& store() { return store_; }
  Window& window() { return window_; }
  Facts& facts() { return facts_; }
  Valuation& valuation() { return valuation_; }
  const Effort& effort() const { return effort_; }

  /// What the system asks of the window's state.
  Obligations obligations();
  /// Unit propagation, leaving in `obligations` what stays open. False if they cannot hold.
  bool propagate(Obligations& obligations);
  /// Requires a constraint on unknowns. False if it cannot hold.
  bool post(Constraint constraint);
  const std::vector<Constraint>& posted() const { return posted_; }
  /// The constraints posted since `from` and what is open of `obligations`, as formulas over
  /// unknowns.
  std::vector<Term> residual(const Obligations& obligations, std::size_t from = 0);

  Mark mark() const { return {facts_.mark(), window_.assigned().size(), posted_.size()}; }
  void undo(const Mark& mark);
  /// Stops drawing consequences from the constraints posted after the first `count`.
  void retire(std::size_t count) { posted_.resize(count); }
  /// Makes all final, and moves on to the next state.
  void advance();

 private:
  bool sweep(Obligations& obligations, bool naming);
  Status require_any(Term disjunction);
  Status require_literal(Term literal, bool naming);
  Term free_occurrence(Term equation);

  TermStore& store_;
  const TransitionSystem& system_;
  Effort& effort_;
  Window window_;
  Facts facts_;
  Valuation valuation_;
  std::vector<Constraint> posted_;
  std::vector<Term> worklist_;
  TermTable<std::uint64_t> swept_;
  std::uint64_t sweeps_ = 0;
};

}  // namespace ltlrace::propagation
