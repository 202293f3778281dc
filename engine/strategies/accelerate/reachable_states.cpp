#include "engine/strategies/accelerate/reachable_states.h"

#include <array>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/projection/projection.h"
#include "engine/search/recheck.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_cubes = 600;
/// In multiples of the usual budget for a query.
constexpr std::uint64_t image_query_scale = 8;
constexpr std::uint64_t recheck_query_scale = 50;

class ForwardImages {
 public:
  ForwardImages(Task& task, const Reachability& problem, const Features& features)
      : task_(task),
        store_(task.store()),
        problem_(problem),
        unroller_(store_, task.effort),
        solver_(task.solvers.make({features, task.solvers.query_budget(image_query_scale)})) {
    for (Term variable : problem.state) {
      next_state_.push_back(store_.make(Kind::Next, {variable}));
      forward_.emplace(variable, next_state_.back());
      backward_.emplace(next_state_.back(), variable);
    }
  }

  /// The union of the images. Null if the image after so many moves still has new states. Throws
  /// Unsupported if that stays open.
  Term fixed_point(const std::vector<LearnedLoop>& loops, std::size_t moves) {
    cover(in_next_state(problem_.initial));
    for (std::size_t move = 0, done = 0; done < cubes_.size(); ++move) {
      if (move == moves) return {};
      const std::span latest = std::span(cubes_).subspan(std::exchange(done, cubes_.size()));
      const Term frontier = disjunction(store_, {latest.begin(), latest.end()});
      // A loop gives larger cubes than a step, and a later loop than an earlier one.
      for (auto loop = loops.rbegin(); loop != loops.rend(); ++loop)
        cover(conjunction(store_, {frontier, loop->formula}));
      cover(conjunction(store_, {frontier, problem_.step}));
    }
    return disjunction(store_, cubes_);
  }

  /// These hold only if the invariant is not inductive, or has a last state.
  std::array<Term, 3> violations(Term invariant) {
    return {at_start(conjunction(store_, {problem_.initial, negation(store_, invariant)})),
            at_start(conjunction(
                store_, {invariant, problem_.step, negation(store_, in_next_state(invariant))})),
            at_start(conjunction(store_, {invariant, problem_.last}))};
  }

 private:
  Term at_start(Term term) { return unroller_.at(term, 0); }
  Term in_next_state(Term formula) { return substitute(store_, formula, forward_); }

  /// Adds cubes until they hold every next state that the relation allows.
  void cover(Term relation) {
    std::vector<Term> leaves = next_state_;
    for (Term term : subterms(relation)) {
      if (term.is(Kind::Variable)) leaves.push_back(term);
    }
    for (Verdict verdict; (verdict = solver_->check({at_start(relation)})) != Verdict::Unsat;) {
      if (verdict == Verdict::Unknown || cubes_.size() == most_cubes)
        throw Unsupported("too many states");
      TermMap values;
      for (Term leaf : leaves)
        values.emplace(leaf, value_term(store_, solver_->value(at_start(leaf)), leaf.sort()));
      task_.effort.units += values.size();
      const std::optional<Term> cube = project(store_, relation, next_state_, values);
      if (!cube) throw Unsupported("no projection");
      solver_->add(at_start(negation(store_, *cube)));
      cubes_.push_back(substitute(store_, *cube, backward_));
    }
  }

  Task& task_;
  TermStore& store_;
  const Reachability& problem_;
  Unroller unroller_;
  std::unique_ptr<Solver> solver_;
  std::vector<Term> next_state_;
  TermMap forward_;
  TermMap backward_;
  std::vector<Term> cubes_;
};

}  // namespace

ReachableStates reachable_states(Task& task, const Reachability& problem,
                                 const std::vector<LearnedLoop>& loops, std::size_t moves,
                                 const Features& features) try {
  using Status = ReachableStates::Status;
  ForwardImages images(task, problem, features);
  const Term invariant = images.fixed_point(loops, moves);
  if (!invariant) return {Status::Refuted};
  const Verdict violated = any_satisfiable(task, images.violations(invariant),
                                           task.solvers.query_budget(recheck_query_scale));
  if (violated == Verdict::Unknown) return {};
  return {violated == Verdict::Sat ? Status::Refuted : Status::Rechecked, invariant};
} catch (const Unsupported&) {
  task.effort.throw_if_cancelled();
  return {};
}

}  // namespace ltlrace
