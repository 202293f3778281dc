// The stepped version of a first-order formula: what it says about one state, in a solver's terms.
#pragma once

#include <compare>
#include <cstddef>
#include <map>
#include <utility>

#include "engine/logic/problem.h"
#include "engine/smt/solver.h"

namespace ltlrace::tree {

/// A value of an enumeration is an Int, where every number out of range stands for the first value.
/// A flexible function takes the state's position first.
class Stepping {
 public:
  Stepping(Problem& problem, Effort& effort)
      : problem_(problem), store_(*problem.store), effort_(effort) {}

  /// What a solver must support to take the formulas below.
  Features features() const;
  /// The paper's ℓ: that there is a state after `state`.
  Term goes_on(std::size_t state);
  /// The paper's L(formula), stepped. Its only temporal operators are X, wX, Y and Z.
  Term at(Term formula, std::size_t state);
  /// Reads the first `length` states from the solver's model.
  Witness witness(Solver& solver, std::size_t length);

 private:
  struct Place {
    Term term;
    std::size_t state = 0;
    /// Inside an atom, formulas are conditions, and their strength is that of the atom.
    bool in_atom = false;

    friend auto operator<=>(const Place&, const Place&) = default;
  };
  /// A stepped term, and when a strong and when a weak step in it leaves the word.
  struct Stepped {
    Term value;
    Term strong_exit;
    Term weak_exit;
  };

  static std::vector<Place> operands_of(Place place);
  Stepped step(Place place, std::span<const Stepped> operands);
  Stepped shift(Place place, std::span<const Stepped> operand);
  Term neighbour(Place place, std::span<const Stepped> operand);
  Term value(Place place, std::vector<Term> operands);
  Term quantify(Term quantifier, std::span<const Term> operands);
  Term divide(Term division, Term dividend, Term divisor);
  Term truth(const Stepped& atom);
  Term in_range(Term position, Sort enumeration);
  Term clamp(Term value, Sort sort);
  Symbol encoded(Symbol symbol);
  Interpretation interpretation(Solver& solver, Symbol function, std::size_t length);

  Problem& problem_;
  TermStore& store_;
  Effort& effort_;
  Symbol goes_on_ = store_.declare(Role::Variable, "goes on", Sort::boolean());
  std::map<Symbol, Symbol> encoded_;
  std::map<Place, Stepped> memo_;
};

}  // namespace ltlrace::tree
