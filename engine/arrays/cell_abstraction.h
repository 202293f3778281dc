// An over-approximation of a control-flow graph, whose state has a few cells in place of arrays.
#pragma once

#include "engine/arrays/prophecy.h"
#include "engine/search/task.h"

namespace ltlrace {

/// On each edge, an array is a local that agrees with the cells and is otherwise arbitrary. So each
/// execution of the given graph has one here.
class CellAbstraction {
 public:
  /// The graph must outlive it.
  CellAbstraction(Task& task, const Commands& commands, const ControlGraph& graph);

  /// It has the same locations and edges, in the same order.
  const ControlGraph& graph() const { return abstract_; }
  const Commands& commands() const { return *commands_; }
  /// By location, those of ranges.h.
  const std::vector<std::vector<Term>>& ranges() const { return ranges_; }

  /// Turns its invariants, by location, into universally quantified ones of the given graph.
  /// Nothing unless a new solver confirms that they are inductive there and keep out of `exit`.
  std::optional<std::vector<Term>> quantified(const std::vector<Term>& invariants);

 private:
  Command abstract_command(std::size_t number);

  Task& task_;
  TermStore& store_;
  const ControlGraph& concrete_;
  Prophecy prophecy_;
  std::vector<std::vector<Term>> ranges_;
  ControlGraph abstract_;
  std::optional<Commands> commands_;
  TermMap guesses_;                  // The state variable for each prophecy variable.
  std::vector<Assignment> selects_;  // By location: the Select for the variable of each cell.
};

}  // namespace ltlrace
