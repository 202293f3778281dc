// Turns a quantified subformula into a sentence over numbers and bit-vectors, by putting in the
// witness.
#pragma once

#include <cstddef>
#include <span>
#include <unordered_set>
#include <utility>

#include "engine/logic/traverse.h"
#include "engine/witness/structure.h"

namespace ltlrace::witness {

/// The definition of a function on these arguments, over Bool, Int and Real alone.
Term instantiate(TermStore& store, const Interpretation& meaning, std::span<const Term> arguments);

class Sentences {
 public:
  Sentences(Problem& problem, Structure& structure)
      : problem_(problem), store_(*problem.store), structure_(structure) {}

  /// As true as `formula` is in `state`, under the structure's values for the variables that it
  /// does not bind itself. Equal values give the same term.
  Term sentence(Term formula, std::size_t state);

 private:
  /// A term in one state.
  using Place = std::pair<Term, std::size_t>;

  Term settle(Place place);
  Term combine(Term term, std::size_t state, std::vector<Term> operands);
  Term quantify(Term quantifier, std::vector<Term> operands);
  Term read(Term array, Term index);
  Term same_arrays(Term a, Term b, Sort sort);
  Term divide(Kind division, Term dividend, Term divisor);
  Term call(Symbol function, std::span<const Term> arguments);
  Term in_range(Term position, Sort sort);

  Problem& problem_;
  TermStore& store_;
  Structure& structure_;
  TermMap positions_;                    // For each bound variable, one of the numbered sort.
  std::unordered_set<Term> quantified_;  // The variables that the current sentence binds.
};

}  // namespace ltlrace::witness
