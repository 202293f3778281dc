// The numbers with which a variable is compared, which random values would seldom hit.
#pragma once

#include <unordered_map>
#include <vector>

#include "engine/control/graph.h"

namespace ltlrace {

class Thresholds {
 public:
  explicit Thresholds(const ControlGraph& graph);

  /// Those of the variable, and of all that it is copied to or from.
  const std::vector<Number>& of(Term variable) { return numbers_[representative(variable)]; }

 private:
  Term representative(Term variable);

  TermMap parents_;  // A union-find structure.
  std::unordered_map<Term, std::vector<Number>> numbers_;
};

}  // namespace ltlrace
