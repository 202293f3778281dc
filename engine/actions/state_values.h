// Exact evaluation of the terms of actions in one state.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/actions/action_system.h"
#include "engine/logic/traverse.h"

namespace ltlrace {

/// Whether the operator and its sort may occur in an action.
bool fits_action(Term term);
/// The distinct variables of a term, in the order of their creation.
std::vector<Term> variables_of(Term term);
/// 0, false, or the first value of an enumeration.
Term default_term(TermStore& store, Sort sort);

/// Truth values are 0 and 1, elements are their positions, and a division by zero gives 0.
class TermEvaluator {
 public:
  using Lookup = std::function<Number(Term variable)>;

  Number value(Term term, const Lookup& lookup);

 private:
  struct Entry {
    std::uint64_t call = 0;
    Number value;
  };

  Number combine(Term term);
  Number compute(Term term, const Number& a, const Number& b);

  TermTable<Entry> entries_;
  std::uint64_t call_ = 0;
};

/// A state of an action system, which starts as the initial one.
class StateValues {
 public:
  explicit StateValues(const ActionSystem& system);

  const Number& operator[](Term variable) { return values_[variable]; }
  void set(Term variable, Number value) { values_[variable] = std::move(value); }
  Number value(Term term);
  /// It does not look at the guard.
  void apply(const Action& action);

 private:
  TermTable<Number> values_;
  TermEvaluator evaluator_;
};

}  // namespace ltlrace
