// What is known about the unknowns of a trace: definitions and bounds, with undo.
//
// An unknown is a constant, a variable in one state, or a term that is not linear. Unknowns are
// treated as unrelated, even f(a) and f(b); that loses consequences, but never invents one.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "engine/logic/linear.h"
#include "engine/logic/traverse.h"
#include "engine/propagation/interval.h"

namespace ltlrace::propagation {

enum class Status : std::uint8_t { Fails, Holds, Open };

/// `form RELATION 0`, for Equal, Distinct, Less or LessEqual. A truth value counts as 0 or 1. Two
/// values of an uninterpreted sort are compared through their formal difference.
struct Constraint {
  Linear form;
  Kind relation = Kind::Equal;
};

/// The term of `sort` that `value` stands for.
Term term_of(TermStore& store, const Linear& value, Sort sort);
Term formula_of(TermStore& store, const Constraint& constraint);

/// Whether this is a function at given values.
bool is_table_entry(Term unknown);
/// Whether `value` may replace an unknown of `sort` everywhere: it must be of that sort whatever
/// its own unknowns are, and so plain that replacing again and again cannot make terms grow.
bool may_replace(const Linear& value, Sort sort);

class Facts {
 public:
  /// Replaces each defined unknown by its definition.
  void resolve(Linear& form) const;
  /// Of a resolved form.
  Interval range(const Linear& form) const;
  Status status(const Constraint& resolved) const;
  /// Keeps some consequences of the constraint. False if it contradicts what is known.
  bool learn(Constraint constraint);
  /// Gives a value to each unknown of `form` that has none, and returns that of the form.
  Number sample(Linear form);

  /// Every unknown about which something is known, or once was.
  const std::vector<Term>& unknowns() const { return unknowns_; }

  /// Grows with every change.
  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark);
  /// Makes the changes so far final.
  void commit() { trail_.clear(); }

 private:
  struct Cell {
    Interval range;
    std::optional<Linear> definition;
  };

  const Cell* find(Term unknown) const;
  Cell& change(Term unknown);
  const Interval& range(Term unknown) const;
  bool restrict(Term unknown, Interval narrower);
  bool bound_above(const Linear& form, bool strict);
  bool exclude(const Linear& form);
  void eliminate(const Linear& zero);

  std::vector<std::uint32_t> cell_of_;  // By term id; from 1.
  std::deque<Cell> cells_;
  std::vector<Term> unknowns_;
  std::vector<std::pair<Cell*, Cell>> trail_;
};

}  // namespace ltlrace::propagation
