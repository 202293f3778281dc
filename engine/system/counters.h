// Measures of time that do not grow with the number of steps: clocks, ages, distances and delays.
#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>
#include <vector>

#include "engine/logic/bounded.h"
#include "engine/logic/traverse.h"
#include "engine/system/demand.h"
#include "engine/system/lower.h"

namespace ltlrace {

/// Each formula that it gives is over new symbols, whose constraints it adds to `lowered`. With
/// `positive`, the formula implies what it stands for, whatever values those symbols have; without,
/// it is implied by that. With their intended values, the two agree in every state. Operands must
/// stand in the same way for what they mean. A `key` names what they mean, so that it is shared.
class Counters {
 public:
  Counters(TermStore& store, Lowered& lowered);

  /// `guard U[a,b] goal` or `guard S[a,b] goal`, as `window` says, in the state that `state` names.
  /// Elsewhere it is false if positive, and else true. FirstState is taken for granted, unless
  /// `anywhere`.
  Term in_one_state(const TimeWindow& window, Demand state, bool positive, bool anywhere);
  /// `F[0,steps] goal`.
  Term within_next(Term key, Term goal, std::int64_t steps, bool positive);
  /// `O[0,steps] goal` without the current state. It needs the goal in both polarities.
  Term within_last(Term key, Term positive_goal, Term negative_goal, std::int64_t steps);
  /// `X[steps] formula`, or `Y[-steps] formula`.
  Term delayed(Term formula, std::int64_t steps, bool positive);

  /// Adds the initial values, which depend on all that was asked for.
  void finish();

 private:
  Term clock(Demand state);
  Term counter(const char* name) { return store_.fresh(Role::Variable, name, Sort::integer()); }
  Term integer(std::int64_t value) { return store_.numeral(value, Sort::integer()); }
  Term plus(Term term, std::int64_t value) {
    return store_.make(Kind::Add, {term, integer(value)});
  }
  Term at_most(Term term, std::int64_t value);
  Term at_least(Term term, std::int64_t value);
  Term becomes(Term variable, Term value);
  Term all(std::vector<Term> formulas);
  Term any(std::vector<Term> formulas);

  TermStore& store_;
  Lowered& lowered_;
  Term last_;
  Term remaining_;
  std::map<Demand, Term> clocks_;
  TermMap distances_;
  TermMap ages_;
  std::map<Term, std::int64_t> initial_values_;
  std::unordered_map<Term, Symbol> delay_lines_;
};

}  // namespace ltlrace
