// Runs the transition system of a formula on rows, in all the ways that they leave open.
#pragma once

#include "engine/system/build.h"
#include "engine/system/reachability.h"
#include "library/questions/monitoring/elimination.h"
#include "library/questions/monitoring/look_ahead.h"

namespace ltlrace::monitoring {

/// Each function throws Unsupported if it cannot follow the formula.
class Automaton {
 public:
  struct State {
    /// The latest row, and then the registers: variables of the system that the rows determine.
    std::vector<Value> known;
    /// The values that its other state variables may have. Null before the first row.
    Term hidden;
  };

  /// A row has a value for each of the `columns`.
  Automaton(conformance::Queries& queries, Problem& problem, Term formula,
            const std::vector<Symbol>& columns, Seconds limit);

  void advance(State& state, std::vector<Value> row);
  /// Whether the rows so far satisfy the formula.
  bool accepts(const State& state);
  /// Whether they do with any number of further rows.
  std::optional<bool> can_accept(const State& state) {
    return look_ahead_->can_finish(state.known, state.hidden);
  }
  /// Its state variables are those of `State::known`, and then the hidden ones.
  const StepSystem& system() const { return ahead_; }

 private:
  void add_known(Term variable);
  void find_registers(const Origins& origins);
  Term image(Term formula);

  conformance::Queries& queries_;
  TermStore& store_;
  /// With a variable of its own for each next value.
  Reachability system_;
  TermMap primed_;
  TermMap unpriming_;
  std::vector<Term> known_;
  logs::Slots slots_;
  /// For each register.
  std::vector<Value> first_values_;
  logs::CompiledTerms next_values_;
  KnownParts in_initial_;
  KnownParts in_step_;
  KnownParts in_last_;
  Memo<Term> starts_;
  Memo<Term> images_;
  Memo<bool> endings_;
  StepSystem ahead_;
  std::unique_ptr<Projector> projector_;
  std::unique_ptr<LookAhead> look_ahead_;
};

}  // namespace ltlrace::monitoring
