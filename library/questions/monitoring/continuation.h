// An automaton takes the letters of arrays and bit-vectors to be free. So if it cannot accept, no
// rows can make it. But that it can is shown only by rows that give those letters.
#pragma once

#include "library/questions/monitoring/automaton.h"
#include "library/questions/monitoring/theory_atoms.h"

namespace ltlrace::monitoring {

class ContinuationSearch {
 public:
  ContinuationSearch(conformance::Queries& queries, TheoryAtoms& atoms, Automaton& automaton,
                     Seconds limit);

  /// Whether it finds further rows after which the automaton accepts. False proves nothing.
  bool finds(const Window& window, const Automaton::State& state);

 private:
  bool is_accepted(Window window, Automaton::State state, std::span<const Row> rows);
  /// Empty if the solver has none.
  std::vector<Row> propose(const Window& window, const Automaton::State& state, std::size_t count);
  Term copy_of(Term variable, std::size_t step);
  Term at_step(Term formula, std::size_t step);

  conformance::Queries& queries_;
  TermStore& store_;
  TheoryAtoms& atoms_;
  Automaton& automaton_;
  Allowance allowance_;
  std::map<std::pair<Term, std::size_t>, Term> copies_;
  /// The rows that were found last. They often serve again.
  std::vector<Row> latest_;
};

}  // namespace ltlrace::monitoring
