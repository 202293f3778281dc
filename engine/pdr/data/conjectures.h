// Backward search for an inductive invariant, whose lemmas are guessed from the reached states.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "engine/pdr/data/edge_queries.h"
#include "engine/pdr/options.h"

namespace ltlrace {

class Conjectures {
 public:
  Conjectures(Task& task, const ControlGraph& graph, EdgeQueries& queries, ReachedStates& reached,
              const DataOptions& options);

  /// Goes on for about so much effort, or until `exit` is reached. Gives an inductive invariant for
  /// each location, if it has found some that exclude `exit`.
  std::optional<std::vector<Term>> run(std::uint64_t units);

  /// By location, an inductive invariant that it takes for granted. The caller may strengthen them.
  std::vector<Term>& known() { return known_; }
  /// By location, its own lemmas that are already inductive, given those.
  std::vector<std::vector<Term>> proved();

 private:
  /// Why an edge does not lead into a lemma's cube.
  struct Support {
    /// At the edge's source.
    std::vector<std::size_t> lemmas = {};
    /// Whether they are known to suffice.
    bool complete = false;
  };
  /// That the `edge`-th edge to a lemma's location does not lead into its cube.
  struct Obligation {
    std::size_t lemma;
    std::size_t edge;
  };
  /// That no reachable state at the location is in the cube.
  struct Lemma {
    std::size_t location;
    DataCube cube;
    Term clause;
    std::vector<Support> supports;  // By incoming edge.
    /// For which it was last guessed.
    Obligation origin = {};
    /// How many of the location's reached states are known to be outside the cube.
    std::size_t checked = 0;
    bool refuted = false;
    bool active = false;
  };

  std::vector<Term> premises(std::size_t location) const;
  void collect();
  void activate(std::size_t lemma);
  bool is_refuted(Lemma& lemma);
  DataCube generalize(Obligation origin, const DataCube& cube);
  void guess(Obligation origin, DataCube cube);
  void discharge(Obligation obligation);
  bool inherit(Obligation obligation);
  void follow(Obligation obligation, std::size_t state);
  const ControlEdge& edge_of(Obligation obligation) const;

  Task& task_;
  TermStore& store_;
  EdgeQueries& queries_;
  ReachedStates& reached_;
  DataOptions options_;
  std::vector<std::vector<const ControlEdge*>> incoming_;
  std::deque<Lemma> lemmas_;  // The first is that `exit` is not reached.
  std::map<std::pair<std::size_t, Term>, std::size_t> by_clause_;
  /// By location, the lemmas on which the first rests.
  std::vector<std::vector<std::size_t>> active_;
  std::vector<Term> known_;
  std::deque<Obligation> open_;
};

}  // namespace ltlrace
