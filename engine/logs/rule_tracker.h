// Follows one rule of Declare along a case, event by event, over any domain.
#pragma once

#include <array>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <string_view>

#include "engine/formats/declare/meaning.h"
#include "engine/logs/compiled_terms.h"

namespace ltlrace::logs {

/// Where and how a case violates a constraint. Events count from 0, and their number stands for the
/// end of the case.
struct Breach {
  std::size_t event = 0;
  /// The event by which the constraint alone shows it.
  std::size_t evident = 0;
  std::string_view reason;
};

/// An event that a later one may be paired with.
struct HeldEvent {
  std::size_t index = 0;
  Number time;
  /// Of the attributes that the condition on the pair reads.
  std::vector<Value> values;
  Number rank;
};

/// Held events, by the values that an event must share with them. Each group is in their order.
struct Pool {
  struct Group {
    std::list<HeldEvent> events;
    /// Their values, where that keeps out duplicates.
    std::set<std::vector<Value>> distinct;
  };
  std::map<std::vector<Value>, Group> groups;
};

/// Positions in the arrays below.
enum Side : std::uint8_t { Activations, Targets };

struct RuleState {
  /// The activations that wait for a target, or forbid one; and the targets so far.
  std::array<Pool, 2> pools;
  /// The time of each activation that needs a target, by its position in the case.
  std::map<std::size_t, Number> pending;
};

class RuleTracker {
 public:
  /// `slots` has the variables that describe an event, and each placeholder at the slot of its
  /// variable. The rule must outlive the tracker.
  RuleTracker(const declare::Rule& rule, const Slots& slots);

  const declare::Rule& rule() const { return *rule_; }
  /// What `HeldEvent::values` gives values to: placeholders, or variables.
  const std::vector<Term>& leaves(Side side) const { return sides_[side].leaves; }
  /// Whether of two held events in a group, the rank tells which makes the other needless. Of those
  /// that need a target, the last then has the greatest rank. Of others, the first has.
  bool is_ranked() const { return ranked_; }

  /// The breach, if this event shows one. The state means nothing after that.
  std::optional<Breach> advance(RuleState& state, std::span<const Value> event, std::size_t index,
                                const Number& time);
  /// The breach, if the case ends after so many events.
  std::optional<Breach> at_end(const RuleState& state, std::size_t events) const;

 private:
  struct SidePlan {
    CompiledTerms occurs;
    std::vector<Term> leaves;
    CompiledTerms values;
    CompiledTerms keys;
    CompiledTerms rank;
  };
  struct Moment {
    std::span<const Value> event;
    std::size_t index;
    const Number& time;
  };

  bool needs_target(Side side) const { return side == Activations && !rule_->negative; }
  void hold(RuleState& state, Side side, const Moment& now);
  /// Whether the event pairs with one that is held on that side. All that thus get the target that
  /// they need are let go.
  bool pair(RuleState& state, Side side, const Moment& now);
  std::optional<Breach> look_forward(RuleState& state, const Moment& now, bool activation,
                                     bool target);
  std::optional<Breach> look_back(RuleState& state, const Moment& now, bool activation,
                                  bool target);
  Breach unmet(std::size_t event, std::size_t evident) const;

  const declare::Rule* rule_;
  std::array<SidePlan, 2> sides_;
  CompiledTerms own_;
  CompiledTerms condition_;
  bool ranked_;
};

}  // namespace ltlrace::logs
