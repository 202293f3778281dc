// What a search learns of a state: how far the goal seems, and which moves look good.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/planning/lookahead.h"

namespace ltlrace::planning {

struct Estimate {
  /// The relaxation shows that no plan exists.
  bool dead_end = false;
  std::uint32_t open_goals = 0;
  /// By how much the goals are missed, in sum.
  float distance = 0;
  /// The lengths of the relaxed plans for all goals, and for the nearest alone.
  float whole = 0;
  float nearest = 0;
  /// How many resources seem sure to run out, and deadlines to be missed.
  std::uint32_t stranded = 0;
};

/// Estimates without a relaxation, which take time only in proportion to the goals.
class GoalDistance {
 public:
  explicit GoalDistance(Machine& machine);

  Estimate estimate();

 private:
  Machine& machine_;
  std::vector<GateId> conditions_;
  std::vector<double> distances_;
};

struct GuideOptions {
  bool lookahead = true;
  bool resources = true;
};

/// Sequences of steps, end to end.
struct Moves {
  std::vector<Step> steps;
  std::vector<std::size_t> ends;

  void clear() {
    steps.clear();
    ends.clear();
  }
};

/// Which relaxed plans are executed: none, those for one goal or one resource, or that for all too.
enum class Reach : std::uint8_t { None, Near, Far };

/// Estimates and moves from relaxed plans.
class Guide {
 public:
  Guide(Machine& machine, const GuideOptions& options);

  /// Fills in what the relaxation says of the machine's state.
  void refine(Estimate& estimate);
  /// After that: the steps of the relaxed plans that may be taken at once, and as much
  /// of the plans within `reach` as can be executed. The machine is then in no particular state.
  void suggest(Reach reach, Moves& moves);
  /// Breaks its ties in another way from now on.
  void shuffle(Random& random);

  std::uint64_t work() const { return relaxation_.work + planner_.work; }

 private:
  NodeId next_goal(Estimate& estimate);
  std::optional<Step> first_subgoal() const;
  void plan_for(std::optional<Step> step, RelaxedPlan& plan);
  void add_lookahead(const RelaxedPlan& plan, Moves& moves);

  Machine& machine_;
  GuideOptions options_;
  Relaxation relaxation_;
  Resources resources_;
  RelaxedPlanner planner_;
  Lookahead lookahead_;
  RelaxedPlan whole_, nearest_, refill_, subgoal_;
  NodeId next_goal_ = 0;
  std::vector<NodeId> goals_;
  std::vector<Word> start_;
};

}  // namespace ltlrace::planning
