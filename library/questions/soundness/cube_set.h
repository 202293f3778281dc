// A union of cubes that grows, and the loops by which it grows faster.
#pragma once

#include <vector>

#include "library/questions/soundness/data_space.h"

namespace ltlrace::soundness {

class CubeSet {
 public:
  const std::vector<Term>& cubes() const { return cubes_; }
  Term formula(TermStore& store) const;
  /// False once a larger cube has taken its place.
  bool has(Term cube) const;

  /// Adds a satisfiable cube, and returns it, or a larger one that lies within the new union. Null
  /// if it adds nothing. Only the values in `care` count, of which there must be some.
  Term add(DataSpace& data, Term cube, Term care);
  void assign(Term cube) { cubes_ = {cube}; }

 private:
  std::vector<Term> cubes_;
};

/// The loops that lead from a marking back to it.
class Loops {
 public:
  const std::vector<const Move*>& moves() const { return moves_; }
  /// Whether to look for another, now that the marking has got one more cube. A few cubes are no
  /// sign of a counter, and after many the search has little to gain.
  bool wanted();
  /// Adds the loop, unless it is null or known.
  void add(const Move* loop);

 private:
  std::vector<const Move*> moves_;
  std::size_t cubes_ = 0;
};

}  // namespace ltlrace::soundness
