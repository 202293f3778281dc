// The pattern encoding (Cardellini, Giunchiglia and Maratea, AAAI 2024): a fixed sequence of
// actions, each taken any number of times. A state is a term for each variable, and needs no frame
// axioms.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "engine/planning/repetition.h"
#include "engine/smt/solver.h"

namespace ltlrace::planning {

class PatternPath {
 public:
  /// It starts with these values, which must be those of a reachable state.
  PatternPath(TermStore& store, Solver& solver, const std::vector<Update>& start);

  /// Where an amount is no constant, the number of repetitions has so many binary digits.
  void append(const Repetition& repetition, std::size_t digits);
  /// The term in the state at the end of the path.
  Term at_end(Term term);
  /// From the solver's model. Throws Unsupported if it is too long.
  ActionPlan plan();

 private:
  /// How often an action is taken.
  struct Count {
    Term taken;
    /// An Int, or null where no counter needs it.
    Term times = {};
    /// Where an amount is no constant, the binary digits of that number, which keep it linear.
    std::vector<Term> digits = {};
  };

  Count declare_count(const Repetition& repetition, const std::vector<Term>& amounts,
                      std::size_t digits);
  Term product(const Count& count, Term amount);
  Term integer(std::int64_t value) { return store_.numeral(value, Sort::integer()); }
  void require(Term formula);
  void assign(Term variable, Term value);

  TermStore& store_;
  Solver& solver_;
  TermMap values_;
  /// How many updates each value has had since it was last given a name.
  std::unordered_map<Term, std::size_t> depths_;
  std::vector<std::pair<std::uint32_t, Term>> counts_;
};

}  // namespace ltlrace::planning
