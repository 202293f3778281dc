// Draws the consequences of formulas that must hold in the window's state.
#pragma once

#include <vector>

#include "engine/analysis/propagation/valuation.h"

namespace ltlrace::propagation {

/// Formulas in negation normal form that must all hold.
using Duties = std::vector<Term>;

/// Nothing is lost on the way. A duty goes only if the facts imply it, if it gives a free place its
/// value, or if it is posted as a constraint on unknowns; and facts follow from what was posted.
class Propagator {
 public:
  struct Mark {
    std::size_t facts = 0;
    std::size_t places = 0;
    std::size_t posted = 0;
    friend bool operator==(const Mark&, const Mark&) = default;
  };

  Propagator(TermStore& store, const Tableau& tableau, Effort& effort)
      : store_(store),
        tableau_(tableau),
        effort_(effort),
        window_(tableau),
        valuation_(store, window_, facts_, effort) {}

  TermStore& store() { return store_; }
  Window& window() { return window_; }
  Facts& facts() { return facts_; }
  Valuation& valuation() { return valuation_; }
  const Effort& effort() const { return effort_; }

  /// What the tableau asks of the window's state.
  Duties duties();
  /// Unit propagation, leaving in `duties` what stays open. False if they cannot hold.
  bool settle(Duties& duties);
  /// Requires a constraint on unknowns. False if it cannot hold.
  bool post(Constraint constraint);
  const std::vector<Constraint>& posted() const { return posted_; }
  /// The constraints posted since `from` and what is open of `duties`, as formulas over unknowns.
  std::vector<Term> residue(const Duties& duties, std::size_t from = 0);

  Mark mark() const { return {facts_.mark(), window_.assigned().size(), posted_.size()}; }
  void undo(const Mark& mark);
  /// Stops drawing consequences from the constraints posted after the first `count`.
  void retire(std::size_t count) { posted_.resize(count); }
  /// Makes all final, and moves on to the next state.
  void advance();

 private:
  bool sweep(Duties& duties, bool naming);
  Status require_any(Term disjunction);
  Status require_literal(Term literal, bool naming);
  Term free_place(Term equation);

  TermStore& store_;
  const Tableau& tableau_;
  Effort& effort_;
  Window window_;
  Facts facts_;
  Valuation valuation_;
  std::vector<Constraint> posted_;
  std::vector<Term> agenda_;
  TermTable<std::uint64_t> swept_;
  std::uint64_t sweeps_ = 0;
};

}  // namespace ltlrace::propagation
