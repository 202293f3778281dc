// Follows all constraints of a Declare model along a case.
#pragma once

#include "engine/logs/event.h"
#include "engine/logs/rule_tracker.h"

namespace ltlrace::logs {

struct ConstraintState {
  /// How often each of `ConstraintMeaning::events` has occurred. For End, whether it did last.
  std::array<std::int64_t, 2> counts = {};
  std::uint64_t activations = 0;
  /// The first that no further event can mend.
  std::optional<Breach> breach = {};
  std::vector<RuleState> rules = {};
};

struct DeclareState {
  std::vector<ConstraintState> constraints;
  std::size_t events = 0;
  /// Of the first event, and of the latest since then. Both are 0 in a model without windows.
  Number start = 0;
  Number elapsed = 0;
};

class DeclareTracker {
 public:
  /// The meaning comes from `read_declare_for_logs`, and must outlive the tracker.
  explicit DeclareTracker(const declare::Meaning& meaning);

  /// Its fields are the attributes that a constraint or the property reads.
  const Schema& schema() const { return schema_; }
  const declare::AttributeMeaning& attribute(std::size_t field) const { return *fields_[field]; }
  const std::vector<RuleTracker>& rules(std::size_t constraint) const {
    return plans_[constraint].rules;
  }

  DeclareState start() const;
  void advance(DeclareState& state, const Event& event);
  /// How the constraint is violated if the case ends here.
  std::optional<Breach> breach(const DeclareState& state, std::size_t constraint) const;

 private:
  struct Plan {
    std::vector<RuleTracker> rules;
    CompiledTerms activation;
    std::array<CompiledTerms, 2> events;
  };

  Slots lay_out();
  void count(std::size_t constraint, ConstraintState& state, std::size_t index);

  const declare::Meaning& meaning_;
  Schema schema_;
  std::vector<const declare::AttributeMeaning*> fields_;
  std::vector<Plan> plans_;
  /// The current event: its time, each field with whether it is given, and each activity.
  std::vector<Value> frame_;
};

}  // namespace ltlrace::logs
