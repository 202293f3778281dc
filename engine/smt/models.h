// What the back ends share, most of it to read functions out of a model.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "engine/logic/bits.h"
#include "engine/smt/solver.h"

namespace ltlrace {

/// Whether a solver takes the term for a constant of its own: a named leaf, or `Next(variable)`.
inline bool is_free_constant(Term term) {
  return term.is(Kind::Next) || (term.symbol() && term.size() == 0);
}

inline bool is_literal(Term formula) {
  return is_free_constant(formula.is(Kind::Not) ? formula[0] : formula);
}

class Applications {
 public:
  void note(Term application) {
    if (application.has(Trait::Bound)) {
      quantified_.insert(application.symbol());
    } else {
      ground_[application.symbol()].push_back(application);
    }
  }

  /// Whether a table cannot do for the function, since it is applied to a bound variable.
  bool quantified(Symbol function) const { return quantified_.contains(function); }

  /// The function at the arguments of its ground applications.
  Interpretation tabulate(Symbol function, Solver& solver) {
    Interpretation result;
    for (Term application : std::vector(ground_[function])) {
      std::vector<Value> arguments;
      for (Term argument : application.children()) arguments.push_back(solver.value(argument));
      if (!result.table.contains(arguments)) result.table[arguments] = solver.value(application);
    }
    return result;
  }

 private:
  std::map<Symbol, std::vector<Term>> ground_;
  std::set<Symbol> quantified_;
};

/// Builds a term of a solver's model, whose operators may take more operands than ours and may mix
/// Int with Real.
Term import_operator(TermStore& store, Kind kind, std::vector<Term> operands);

/// The same for an operator on bit-vectors.
Term import_bits(TermStore& store, const BitOperator& about, std::span<const Number> indices,
                 std::span<const Term> operands);

/// Where to read an array that a formula with these numerals defines: everywhere in a small sort,
/// and else at and between them. The last gives the default. For Bool, numbers and bit-vectors.
std::vector<Number> sample_indices(std::set<Number> numerals, Sort sort);

/// The value of an operator on arrays in the solver's model, which gives the sizes of sorts.
Value compute_on_arrays(Term term, std::span<const Value> operands,
                        const std::function<std::size_t(Sort)>& domain_size);

/// New parameters for a definition of `function`.
std::vector<Term> fresh_parameters(TermStore& store, Symbol function);

/// `term`, promoted if it is an Int and `sort` is Real.
Term promote(TermStore& store, Term term, Sort sort);

}  // namespace ltlrace
