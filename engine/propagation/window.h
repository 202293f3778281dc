// The values of a system's variables in one state and the next, as far as they are given.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engine/logic/linear.h"
#include "engine/logic/traverse.h"
#include "engine/system/transition_system.h"

namespace ltlrace::propagation {

/// The values that a state gives to variables. Any value will do for the others.
using Snapshot = std::vector<std::pair<Term, Linear>>;

/// An occurrence is a Variable or `Next(variable)`. One without a value is free: nothing refers to
/// it.
class Window {
 public:
  explicit Window(const TransitionSystem& system);

  static bool is_occurrence(Term term) { return term.is(Kind::Variable) || term.is(Kind::Next); }

  std::size_t state() const { return state_; }
  /// Supposes that this state is the last, or that it is not.
  void suppose_last(bool last) { last_ = last; }
  /// Null for a free occurrence.
  const Linear* value(Term occurrence) const;
  /// Gives a value to a free occurrence.
  void assign(Term occurrence, Linear value);
  /// Gives a free occurrence an unknown of its own.
  const Linear& name(TermStore& store, Term occurrence);

  /// The variables that had a value when this state began.
  const std::vector<Term>& inherited() const { return inherited_; }
  /// The occurrences that have been given a value since.
  const std::vector<Term>& assigned() const { return assigned_; }
  /// The request that `variable` stands for, or null.
  const Request* request(Term variable) const { return slots_of(variable).request; }

  Snapshot values() const;
  Snapshot next_values() const;

  /// Frees all occurrences but the first `count` of those assigned.
  void undo(std::size_t count);
  /// Moves on by one state. A free request is not made, and a free history variable is true: the
  /// system never suffers from either.
  void advance();
  /// Jumps to a state that inherits `values`, likewise.
  void enter(std::size_t state, const Snapshot& values);

 private:
  struct Slot {
    std::size_t until = 0;  // One more than the state that the value is for.
    Linear value;
  };
  struct Slots {
    std::array<Slot, 2> by_parity;
    const Request* request = nullptr;
  };

  void default_history();
  const Slots& slots_of(Term variable) const { return slots_[index_[variable.id()]]; }
  std::size_t state_of(Term occurrence) const {
    return state_ + (occurrence.is(Kind::Next) ? 1 : 0);
  }
  Slot& slot(Term variable, std::size_t state) {
    return slots_[index_[variable.id()]].by_parity[state % 2];
  }

  const TransitionSystem& system_;
  std::vector<std::uint32_t> index_;  // By term id.
  std::vector<Slots> slots_;
  std::vector<Term> inherited_;
  std::vector<Term> assigned_;
  std::array<Linear, 2> truth_values_{Linear{0, {}}, Linear{1, {}}};
  std::size_t state_ = 0;
  bool last_ = false;
};

}  // namespace ltlrace::propagation
