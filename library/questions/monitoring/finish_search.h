// Which states of a system can still finish? Each answer comes with a set of states that share it.
#pragma once

#include <ctime>

#include "library/questions/conformance/queries.h"
#include "library/questions/monitoring/monitor.h"

namespace ltlrace::monitoring {

/// Any variable that is not in `state` is an input, which each step chooses anew.
struct StepSystem {
  std::vector<Term> state;
  /// For each of those, its value after a step.
  std::vector<Term> next;
  /// What a step must satisfy.
  Term guard;
  /// A run may finish where some inputs satisfy this.
  Term last;
};

/// A value for each of the leaves, from the solver's model.
TermMap model_of(TermStore& store, Solver& solver, std::span<const Term> leaves);

class FinishSearch {
 public:
  FinishSearch(conformance::Queries& queries, StepSystem system);

  /// Whether some state that satisfies `start` can finish. Nothing if the time runs out.
  std::optional<bool> search(Term start, Seconds limit);

  // Cubes, of states that are known to be able to finish, and to be unable.
  const std::vector<Term>& finishing() const { return finishing_; }
  const std::vector<Term>& dead() const { return dead_; }

 private:
  using Cube = std::vector<Term>;
  /// No state of the cube can finish within so many steps.
  struct Lemma {
    Cube cube;
    std::size_t level = 0;
  };
  struct Obligation {
    TermMap state;
    std::size_t level = 0;
    /// The state before it, with the inputs that lead here.
    TermMap step = {};
    bool tested = false;
  };

  /// Wherever `condition` holds, a step can add `shift` to the state.
  struct Loop {
    Term condition;
    std::vector<Number> shift;

    friend bool operator==(const Loop&, const Loop&) = default;
  };

  void start_solver();
  void assert_dead(Term cube);
  void assert_finishing(Term cube);
  bool ask(Cube assumptions, std::initializer_list<Term> more = {});
  /// Assuming it rules out the cubes of this level and above, in this state or in the next.
  Term frame(std::size_t level, bool in_next);
  Term primed(Term formula);
  Term after_step(Term formula);
  Cube cube_of(const TermMap& state) const;

  std::optional<bool> attempt(Term start);
  /// Nothing if it has found a loop instead.
  std::optional<bool> deepen(Term start);
  bool find_loop(std::size_t level);
  void add_loop(const Loop& loop);
  bool reaches(TermMap state, std::size_t depth);
  /// That a state can finish, or step into the frame below this level and out of `cube`.
  Term escapes(std::size_t level, Term cube);
  Cube separate(const TermMap& state, std::size_t level);
  /// Returns the level up to which the state is now ruled out.
  std::size_t block(const TermMap& state, std::size_t level, std::size_t depth);
  void promote_inductive();
  std::optional<Term> project_onto_state(Term formula, const TermMap& values) const;
  void learn(const std::vector<Obligation>& path);

  conformance::Queries& queries_;
  TermStore& store_;
  StepSystem system_;
  /// The state and the inputs.
  std::vector<Term> leaves_;
  std::vector<Term> primed_state_;
  TermMap priming_;
  TermMap stepping_;
  std::unique_ptr<Solver> solver_;
  /// Assuming these asks for a step, for a last state, and for either that or a step into a
  /// finishing cube. The list of those cubes goes on at `unlisted_`.
  Term steps_;
  Term ends_;
  Term is_near_;
  Term unlisted_;
  /// Each says that a step repeats one of the loops.
  std::vector<Term> repeats_;
  std::vector<std::array<Term, 2>> frames_;
  std::vector<Term> finishing_;
  std::vector<Term> dead_;
  std::vector<Loop> loops_;
  // These last for one search.
  std::size_t linked_frames_ = 0;
  std::vector<Lemma> lemmas_;
  std::clock_t deadline_ = 0;
};

}  // namespace ltlrace::monitoring
