// What one state hands to the next, as a set of burdens.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/analysis/minimality.h"

namespace ltlrace {

/// Some burdens, by number, in rising order. They stand for every state that bears at least these.
using Burdens = std::vector<std::uint32_t>;

/// A burden is a request, the lack of a memory, or one of the formula's atoms over the data or its
/// negation. Nothing else is carried from state to state, so every model is a trace here, and in a
/// propositional formula every trace is a model.
class BurdenSpace {
 public:
  BurdenSpace(Task& task, const Machine& machine);

  /// A new solver that holds the duties of one state.
  std::unique_ptr<Solver> open() const;

  /// Those of the first state.
  Burdens start() const;
  /// The formula that says that the state is the last.
  Term last() const { return last_; }
  Term borne(std::uint32_t burden) const { return burdens_[burden].borne; }
  /// `first`, and then each burden.
  std::vector<Term> assume(Term first, const Burdens& burdens) const;
  /// The formula that says that a state bears no others.
  Term at_most(const Burdens& burdens) const;
  /// The formula that says that the state is the last, or does not pass all of these on.
  Term escapes(const Burdens& burdens) const;
  /// What the state passes on in the solver's model.
  Burdens successor(Solver& solver) const;

 private:
  struct Burden {
    Term borne;
    Term passed_on;
    Term not_passed_on;
  };

  void add(Term borne, Term passed_on);
  void add_atoms();

  Task& task_;
  TermStore& store_;
  const Machine& machine_;
  std::vector<Burden> burdens_;
  Term last_;
  Term step_;
};

/// Throws Unsupported if the solver gives no answer.
bool satisfiable(Solver& solver, std::span<const Term> assumptions);

}  // namespace ltlrace
