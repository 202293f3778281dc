// The linear forms on which bounds are sought, and where those bounds may come to rest.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "engine/invariants/vocabulary.h"
#include "engine/logic/linear.h"

namespace ltlrace {

/// What the formula's comparisons suggest. These are hints: nothing here need be true.
class Comparisons {
 public:
  /// One comparison's part in the current state, and its part in the next, each with its constant.
  void add(Linear now, Linear next);

  /// Over the quantities, as far as the domain allows.
  std::vector<Direction> directions(const std::vector<Term>& quantities, Domain domain) const;

 private:
  class Builder;

  std::vector<Linear> forms_;
  std::set<Number> numbers_;
  std::map<Term, std::set<Number>> rates_;       // What a step may add to a quantity.
  std::map<Term, std::vector<Linear>> updates_;  // What its next value may be.
};

}  // namespace ltlrace
