// A finite word with its first-order structure: the evidence for SAT.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "engine/logic/term.h"
#include "engine/logic/value.h"
#include "engine/witness/far/segments.h"

namespace ltlrace {

/// A function or predicate: a finite table, and a definition for all other arguments.
struct Interpretation {
  std::map<std::vector<Value>, Value> table;
  /// One Bound for each argument. Empty if `otherwise` mentions none.
  std::vector<Term> parameters;
  /// A term over the parameters, values, arithmetic, comparisons, connectives and Ite. If null,
  /// the function is 0 outside the table.
  Term otherwise;
};

/// Where a witness stands in the recorded log that it was read from, for messages.
struct LogOrigin {
  /// The row of each state. Empty for a witness that is no log.
  std::vector<std::uint64_t> rows = {};
  /// What the log calls the elements of each uninterpreted sort.
  std::map<Sort, std::vector<std::string>> element_names = {};
};

struct Witness {
  /// The number of states, at least 1.
  std::size_t length = 0;
  /// For each variable and proposition, its value in each state.
  std::map<Symbol, std::vector<Value>> variables;
  std::map<Symbol, Value> constants;
  /// Each function and predicate, and those of TermStore::by_zero that matter. In a flexible
  /// problem the user's functions take one more argument, in front: the state's position.
  std::map<Symbol, Interpretation> functions;
  /// How many elements each uninterpreted sort has, at least 1.
  std::map<Sort, std::size_t> domains;
  LogOrigin log = {};
  /// If there are any, they stand in place of `variables`.
  std::vector<Segment> segments = {};

  /// Gives the variable one value in every state.
  void set_throughout(Symbol variable, const Value& value) {
    if (segments.empty()) variables[variable].assign(length, value);
    for (Segment& segment : segments) {
      if (!segment.is_loop()) segment.values[variable] = value.number();
    }
  }
  /// Whether it has segments, but is short enough to be written out in full.
  bool can_expand() const { return !segments.empty() && length <= max_expanded_states; }
};

}  // namespace ltlrace
