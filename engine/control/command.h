// Guarded commands: transitions in which each next value is a term.
#pragma once

#include <map>
#include <unordered_set>
#include <vector>

#include "engine/logic/partial_evaluation.h"
#include "engine/smt/effort.h"

namespace ltlrace {

/// Values, or terms, for some variables.
using Assignment = std::map<Term, Term>;

/// If the guard holds, each variable gets the value of its update, all at once. Both are over the
/// state variables and over locals, which the command chooses freely each time.
struct Command {
  Term guard;
  Assignment updates;

  /// The guard and the updates.
  std::vector<Term> terms() const;
};

/// Operations on the commands over one set of state variables. Each keeps the relation between the
/// states before and after.
class Commands {
 public:
  Commands(TermStore& store, Effort& effort, const std::vector<Term>& state)
      : store_(store), effort_(effort), state_(state.begin(), state.end()) {}

  TermStore& store() const { return store_; }
  bool is_local(Term term) const { return term.is(Kind::Variable) && !state_.contains(term); }
  Term negated(Term formula) { return pushed_negation(store_, formula, negations_); }

  /// The command with these terms for their keys.
  Command under(const Command& command, const TermMap& values);
  /// Propagates the literals of the guard, and replaces the locals that they fix.
  Command propagate(Command command);
  /// The same, and inlines each local that the guard defines.
  Command simplify(Command command);
  /// One after the other. `first` must update all that `second` reads.
  Command sequence(const Command& first, const Command& second);
  /// Either of two that update the same variables.
  Command choice(const Command& first, const Command& second);

 private:
  std::vector<Term> conjuncts(Term guard);
  bool factor(std::vector<Term>& parts);

  TermStore& store_;
  Effort& effort_;
  std::unordered_set<Term> state_;
  TermMap negations_;
};

}  // namespace ltlrace
