// `enabled(t)`, `deadlock` and `final` in a property of a net.
#pragma once

#include <map>
#include <vector>

#include "engine/formats/input.h"
#include "engine/formats/pnml/data.h"

namespace ltlrace::pnml {

/// That some values to write, within their `domains`, meet the guard. It speaks of the current
/// state alone, and has a quantifier only where the arithmetic is too hard to do without.
Term can_write(TermStore& store, const Access& access, const std::vector<Term>& variables,
               const std::vector<Term>& domains);

class StateWords {
 public:
  /// `final` is null if the net has no final marking. `partial` is as in ReadOptions.
  StateWords(TermStore& store, Term final, bool partial);

  void add_transition(Symbol fires, Term enabled);
  /// A label is enabled when one of its transitions is.
  void add_label(Symbol label, const std::vector<Symbol>& transitions);
  /// Makes the words known to the input's property, and adds their replacement to its filter.
  void offer(Input& input) const;

 private:
  Term replace_in(Problem& problem, Term property) const;

  TermStore* store_;
  Term final_;
  bool partial_;
  std::map<Symbol, Term> enabled_;
  // These stand in the property until the filter before ours has seen it.
  Symbol enabled_word_;
  Term deadlock_word_;
  Term final_word_;
};

}  // namespace ltlrace::pnml
