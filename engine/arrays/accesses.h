// Where the command of an edge reads and writes arrays. These are hints: nothing here need be true.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "engine/control/graph.h"
#include "engine/logic/linear.h"

namespace ltlrace {

/// The element of a state variable at an index.
struct Cell {
  Term array;
  Term index;

  friend auto operator<=>(const Cell&, const Cell&) = default;
};

/// The Int `term + ratio * (to - from)`. Null unless its factors are whole.
Term moved(TermStore& store, Term term, const Number& ratio, Term to, Term from);

/// The arrays among some terms that are made from each other, or compared.
class ArrayGroups {
 public:
  /// Of terms with all their subterms.
  explicit ArrayGroups(const std::vector<Term>& terms);
  /// One array for all of a group.
  Term of(Term array) const;

 private:
  TermMap linked_;  // Union-find.
};

class Accesses {
 public:
  Accesses(const Commands& commands, const ControlEdge& edge);

  /// The term with each local replaced by what some equation of the guard makes it, in the normal
  /// form of linear terms.
  Term resolved(Term term);
  /// The same for the value that a term over the target's variables has after the edge.
  Term after(Term term);
  bool has_local(Term term) const;
  /// What the edge adds to an Int, if it is a loop and adds a constant.
  std::optional<Number> stride(Term term);

  /// The cells of state variables that the edge may read, with resolved indices.
  const std::vector<Cell>& reads() const { return reads_; }
  /// The state variables from which the next value of an array is made.
  std::vector<Term> sources(Term array) { return variables_of(edge_.command.updates.at(array)); }
  /// The resolved indices at which it differs from those.
  std::vector<Term> writes(Term array);

 private:
  void define(Term local, Term value);
  std::vector<Term> variables_of(Term array);

  const Commands& commands_;
  TermStore& store_;
  const ControlEdge& edge_;
  ArrayGroups groups_;
  std::vector<Term> arrays_;  // The subterms of such a sort.
  TermMap definitions_;
  std::vector<Cell> reads_;
};

/// By edge of a graph.
using EdgeAccesses = std::deque<Accesses>;

}  // namespace ltlrace
