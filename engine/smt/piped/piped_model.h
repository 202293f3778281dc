// The model that a solver's program holds after `sat`.
#pragma once

#include <vector>

#include "engine/smt/piped/declarations.h"
#include "engine/smt/piped/model_reader.h"

namespace ltlrace {

/// It asks only for constants, and for functions at given values, and works out all else itself.
/// That saves round trips, and gives a value to what the solver was never told of.
class PipedModel {
 public:
  PipedModel(TermStore& store, Session& session, Declarations& declarations)
      : store_(store),
        session_(session),
        declarations_(declarations),
        reader_(store, declarations.sorts()) {}

  // As Solver's calls.
  Value value(Term root);
  /// Adds the definition for all other arguments to a function's table.
  void define(Symbol function, Interpretation& interpretation);
  /// `whole` also counts the elements that no value has shown, which only a quantifier or a
  /// comparison of arrays can see.
  std::size_t domain_size(Sort sort, bool whole);

 private:
  Term leaf_value(Term leaf);
  Term computed_value(Term term, std::span<const Term> operands);
  Term applied_value(Term application, std::vector<Term> arguments);
  Term default_value(Sort sort);
  Term fetched(Term query);
  void fetch(const std::vector<Term>& queries);
  void drop_rounded(const std::vector<Term>& queries);
  void load();

  TermStore& store_;
  Session& session_;
  Declarations& declarations_;
  ModelReader reader_;
  TermMap values_;
  /// The solver's values, and null for those that we cannot use.
  TermMap responses_;
  /// A term for each Element, since solvers do not read their own names for elements.
  TermMap representatives_;
  std::size_t leaves_fetched_ = 0;
};

}  // namespace ltlrace
