// The queries of IC3 on a control-flow graph: can an edge lead into a cube?
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/control/reduction.h"
#include "engine/pdr/data/reached_states.h"

namespace ltlrace {

/// There is a solver for the edges from each location. Any call throws Unsupported if one gives no
/// answer.
class EdgeQueries {
 public:
  EdgeQueries(Task& task, Reduction& reduction);

  /// Whether the edge can lead into the cube from a state in which the `premises` hold.
  bool can_enter(const ControlEdge& edge, const std::vector<Term>& premises, const DataCube& cube);
  /// After yes: a cube of states from each of which it can, by model-based projection.
  DataCube preimage();
  /// After no: for each premise, and then for each literal, whether that answer needs it.
  std::vector<bool> needed();

  /// The formula over the edge's source and its locals that says that `formula` holds after it.
  Term after(const ControlEdge& edge, Term formula);
  /// The values of a successor in the cube, of the state with these values.
  std::optional<std::vector<Term>> successor(const ControlEdge& edge, const TermMap& state,
                                             const DataCube& cube);

  /// Checks afresh that the formulas, one for each location, are inductive and exclude `exit`.
  /// Throws std::logic_error if they are not.
  void recheck(const std::vector<Term>& invariants);

 private:
  struct Source {
    std::unique_ptr<Solver> solver;
    /// For each formula that it was given, a proposition that implies it.
    TermMap switches;
  };

  Term switch_for(Term formula);
  std::unique_ptr<Solver> open(bool cores);

  Task& task_;
  TermStore& store_;
  Reduction& reduction_;
  std::vector<Source> sources_;
  std::vector<std::optional<PartialEvaluator>> updates_;  // By edge.
  std::unique_ptr<Solver> stepper_;
  // Of the last query.
  Source* source_ = nullptr;
  std::vector<Term> goal_;
  std::vector<Term> assumed_;
};

}  // namespace ltlrace
