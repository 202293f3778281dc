// What further events do to the state of a DeclareTracker, as a system that can be searched.
//
// A rule that never needs to hold more than one event gets one slot, and is followed exactly. Any
// other gets a few slots, and a flag for the events that did not fit. A rigid proposition chooses
// whether these count as favourably as they might, or as unfavourably. What holds even on the
// adverse reading holds of the real case.
#pragma once

#include "engine/logs/declare_tracker.h"
#include "library/questions/monitoring/finish_search.h"

namespace ltlrace::monitoring {

class DeclareSystem {
 public:
  DeclareSystem(const declare::Meaning& meaning, const logs::DeclareTracker& tracker);

  /// The system that finishes where the case satisfies the model, or else where it violates it.
  StepSystem towards(bool satisfied) const;
  /// Whether the two readings are the same.
  bool is_exact() const;
  /// The values of the system's state variables, for a case without a breach.
  std::vector<Value> values_of(const logs::DeclareState& state, bool favourable) const;

 private:
  struct Slot {
    Term used;
    /// The seconds since the event. Null without a window.
    Term age;
    std::vector<Term> values;
  };
  /// The terms start as state variables, and end as their next values.
  struct Held {
    const logs::RuleTracker* tracker = nullptr;
    logs::Side side = logs::Activations;
    std::size_t constraint = 0;
    std::size_t rule = 0;
    /// The position of its first state variable.
    std::size_t offset = 0;
    std::vector<Slot> slots = {};
    /// Null where one slot is enough.
    Term overflow = {};

    bool needs_target() const { return side == logs::Activations && !tracker->rule().negative; }
    std::vector<Term> terms() const;
  };

  Term all(std::vector<Term> formulas) const;
  Term any(std::vector<Term> formulas) const;
  Term no(Term formula) const;
  Term number(const Number& value, Sort sort = Sort::real()) const;
  Term add_state(Sort sort);

  void add_counts(std::size_t constraint);
  Held open(const logs::RuleTracker& tracker, logs::Side side, std::size_t constraint,
            std::size_t rule);
  void close(Held held);
  Term pending(const Held& held) const;
  /// That the current event pairs with the one in the slot.
  Term pairs_with(const Held& held, const Slot& slot) const;
  Term pairs_with_any(const Held& held) const;
  void hold(Held& held, Term condition);
  void keep_only_if(Held& held, Term condition) const;
  void meet(Held& activations, Term target);
  void look_forward(Held activations);
  void look_back(Held targets, std::optional<Held> activations);

  const declare::Meaning& meaning_;
  TermStore& store_;
  /// From each placeholder to its variable.
  TermMap current_;
  std::vector<Term> state_;
  std::vector<Term> next_;
  Term favourable_;
  Term broken_;
  Term elapsed_;
  /// The input that holds the seconds from the previous event to the current one.
  Term delay_;
  std::vector<Term> guards_;
  /// Ways in which the current event violates a constraint for good.
  std::vector<Term> breaches_;
  /// What the state must satisfy at the end.
  std::vector<Term> fulfilled_;
  /// Constraints without rules, each with the position of its two counts.
  std::vector<std::pair<std::size_t, std::size_t>> counts_;
  std::vector<Held> pools_;
};

}  // namespace ltlrace::monitoring
