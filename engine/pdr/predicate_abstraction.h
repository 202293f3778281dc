// The predicate abstraction on which pdr works: states are cubes over the requests and the atoms.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/pdr/options.h"
#include "engine/search/task.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// A conjunction of literals, by their numbers, in rising order.
using Cube = std::vector<std::uint32_t>;

/// A literal is a request, a negated history variable, or one of the formula's atoms over the data
/// or its negation. Nothing else is carried from state to state, so every run is an abstract trace,
/// and in a propositional formula every abstract trace is a run.
class PredicateAbstraction {
 public:
  PredicateAbstraction(Task& task, const TransitionSystem& system, const PdrOptions& options);

  /// A new solver that holds the transition relation.
  std::unique_ptr<Solver> open() const;

  /// The cube of the first state.
  Cube start() const;
  /// The formula that says that the state is the last.
  Term last() const { return last_; }
  Term current(std::uint32_t literal) const { return literals_[literal].current; }
  /// `first`, and then each literal.
  std::vector<Term> assume(Term first, const Cube& cube) const;
  /// The formula that says that no other literal holds.
  Term at_most(const Cube& cube) const;
  /// The formula that says that the state is the last, or its successor is outside the cube.
  Term blocking_clause(const Cube& cube) const;
  /// The successor's cube in the solver's model.
  Cube successor(Solver& solver) const;

 private:
  struct Literal {
    Term current;
    Term next;
    Term not_next;
  };

  void add(Term current, Term next);
  void add_atoms(bool bits);

  Task& task_;
  TermStore& store_;
  const TransitionSystem& system_;
  std::vector<Literal> literals_;
  Term last_;
  Term step_;
};

/// Throws Unsupported if the solver gives no answer.
bool satisfiable(Solver& solver, std::span<const Term> assumptions);

}  // namespace ltlrace
