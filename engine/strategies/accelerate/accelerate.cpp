// Accelerated bounded model checking, after Frohn and Giesl (2024). Where a path repeats some
// moves, they become a loop that later paths take in one move, any number of times.
//
// A loop allows only what steps allow, so the runs stay the same. Take one with the fewest moves.
// No two of its states that lie two or more moves apart are equal or joined by a loop, so paths
// with such a shortcut may be left out. If no path of some length is left, and no shorter one can
// end, there is no run. reachable_states.h turns that argument into an invariant, and rechecks it.
#include <algorithm>

#include "engine/acceleration/loop.h"
#include "engine/acceleration/step_case.h"
#include "engine/error.h"
#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/strategies/accelerate/accelerated_path.h"
#include "engine/strategies/accelerate/reachable_states.h"
#include "engine/strategies/options.h"
#include "engine/strategies/strategy.h"

namespace ltlrace {
namespace {

/// Past these it gives up, and leaves its core to other strategies.
constexpr std::size_t most_moves = 24;
constexpr std::size_t most_loops = 40;
constexpr std::size_t most_body_moves = 8;
constexpr std::uint64_t accelerated_query_budget = 1'500'000;
/// For one body: how often acceleration is tried, and how many loops avoid products before one may
/// have them.
constexpr std::size_t most_tries = 6;
constexpr std::size_t most_linear_loops = 2;

/// The same problem, for runs of at most `bound` steps.
Reachability within_bound(TermStore& store, Reachability problem, std::size_t bound) {
  const auto number = [&](std::size_t value) {
    return store.numeral(static_cast<std::int64_t>(std::min(value, max_witness_states)),
                         Sort::integer());
  };
  const Term steps = store.fresh(Role::Variable, "steps", Sort::integer());
  problem.state.push_back(steps);
  problem.initial = conjunction(store, {problem.initial, equality(store, steps, number(0))});
  problem.step = conjunction(store, {problem.step, fold(store, Kind::Less, {steps, number(bound)}),
                                     equality(store, store.make(Kind::Next, {steps}),
                                              fold(store, Kind::Add, {steps, number(1)}))});
  return problem;
}

class AcceleratedSearch {
 public:
  AcceleratedSearch(Task& task, const TransitionSystem& system, const Options& options)
      : task_(task),
        store_(task.store()),
        system_(system),
        blocking_(options.on("blocking")),
        nests_(options.on("nested-loops")),
        features_(system.features),
        problem_(as_reachability(store_, system)) {
    features_.integers = true;
    if (task.bound) problem_ = within_bound(store_, problem_, *task.bound);
    std::vector<Term> same;
    for (Term variable : problem_.state) {
      leaves_.insert({variable, next(variable)});
      same.push_back(equality(store_, variable, next(variable)));
    }
    identity_ = conjunction(store_, same);
    for (Term term : subterms(problem_.step)) {
      if (term.is(Kind::Variable)) leaves_.insert(term);
    }
  }

  Outcome run() {
    for (restart();;) {
      const Verdict ends = path_->can_end();
      if (ends == Verdict::Sat) return Outcome::sat(path_->witness());
      exhaustive_ &= ends == Verdict::Unsat;
      if (path_->moves() >= most_moves && !(task_.bound && *task_.bound < 2 * most_moves)) {
        return Outcome::unknown(UnknownCause::Incomplete,
                                "no loop that was found leads to a model");
      }
      path_->extend();
      Verdict exists = path_->solver().check();
      while (exists == Verdict::Sat && read_moves() && exclude_shortcut())
        exists = path_->solver().check();
      if (exists == Verdict::Unsat) return no_run();
      if (exists == Verdict::Sat && learn()) restart();
    }
  }

 private:
  /// A move of the path that the solver has found.
  struct Move {
    std::size_t kind = 0;  // The same for two moves that take the same case or the same loop.
    std::optional<std::size_t> loop;
    StepCase literals;
    TermMap values;  // Of `leaves_`, and a loop's parameters.
  };

  /// What has been tried for some moves, or a rotation of them.
  struct Attempts {
    std::size_t tries = 0;
    std::size_t loops = 0;
    std::vector<std::size_t> rotation;  // The one that gave loops.
  };

  Term next(Term variable) { return store_.make(Kind::Next, {variable}); }

  void restart() {
    std::vector<Shortcut> excluded = path_ ? path_->excluded() : std::vector<Shortcut>();
    path_.reset();
    for (LearnedLoop& loop : std::exchange(learned_, {})) {
      features_.nonlinear |= loop.transition.degree() > 1;
      if (blocking_) excluded.push_back({loop.covers, 2});
      loops_.push_back(std::move(loop));
    }
    path_.emplace(task_, problem_, loops_, std::move(excluded),
                  task_.solvers.make({features_, accelerated_query_budget}));
    exhaustive_ = true;
  }

  Outcome no_run() const {
    if (!exhaustive_) return Outcome::unknown(UnknownCause::Solver, "the solver gave up on a path");
    if (task_.bound) return Outcome::bound_reached(*task_.bound);
    const auto [status, invariant] =
        reachable_states(task_, problem_, loops_, path_->moves(), features_);
    if (status == ReachableStates::Status::Refuted)
      return Outcome::unknown(UnknownCause::Solver,
                              "the accelerated proof did not pass the recheck");
    const std::string how = "with accelerated loops, every state is reached in fewer than " +
                            std::to_string(path_->moves()) + " moves";
    if (status == ReachableStates::Status::Open) return Outcome::unsat(how + "; not rechecked");
    return Outcome::unsat(how + "; rechecked as an invariant",
                          Proof{system_invariant(store_, system_, problem_, invariant)});
  }

  /// Returns false if the model has values that cannot be read.
  bool read_moves() try {
    moves_.assign(path_->moves(), {});
    for (std::size_t at = 0; at < moves_.size(); ++at) {
      Move& move = moves_[at];
      const auto read = [&](Term leaf) {
        move.values.emplace(leaf, value_term(store_, path_->value(leaf, at), leaf.sort()));
      };
      std::ranges::for_each(leaves_, read);
      move.loop = path_->loop_taken(at);
      if (move.loop) std::ranges::for_each(loops_[*move.loop].transition.parameters, read);
      move.literals = move.loop ? StepCase{loops_[*move.loop].formula, identity_}
                                : case_taken(store_, problem_, move.values);
      move.kind = kinds_.emplace(move.literals, kinds_.size()).first->second;
      task_.effort.units += move.values.size() + move.literals.size();
    }
    return true;
  } catch (const Unsupported&) {
    moves_.clear();
    return false;
  }

  bool exclude_shortcut() {
    for (std::size_t size = 1; size <= moves_.size() && blocking_; ++size) {
      for (std::size_t first = 0; first + size <= moves_.size(); ++first) {
        TermMap ends;
        for (Term variable : problem_.state) {
          ends.emplace(variable, moves_[first].values.at(variable));
          ends.emplace(next(variable), moves_[first + size - 1].values.at(next(variable)));
        }
        PartialEvaluator evaluate(store_, ends);
        for (std::size_t i = 0; i <= (size == 1 ? 0 : loops_.size()); ++i) {
          const Term pairs = i == 0 ? identity_ : loops_[i - 1].covers;
          if (!evaluate(pairs).is(Kind::True)) continue;
          path_->exclude({pairs, size});
          return true;
        }
      }
    }
    return false;
  }

  /// Tries each sequence of moves that is followed by its own first, the shortest first.
  bool learn() {
    for (std::size_t size = 1; size <= most_body_moves && loops_.size() < most_loops; ++size) {
      for (std::size_t first = 0; first + size < moves_.size(); ++first) {
        const std::span body = std::span(moves_).subspan(first, size);
        const bool has_loop =
            std::ranges::any_of(body, [](const Move& move) { return move.loop.has_value(); });
        if (has_loop && (size == 1 || !nests_)) continue;
        if (moves_[first + size].kind == body[0].kind && learn_from(body)) return true;
      }
    }
    return false;
  }

  bool learn_from(std::span<const Move> body) {
    std::vector<std::size_t> kinds;
    for (const Move& move : body) kinds.push_back(move.kind);
    std::vector<std::size_t> least = kinds;
    for (std::size_t turn = 0; turn < kinds.size(); ++turn) {
      std::rotate(kinds.begin(), kinds.begin() + 1, kinds.end());
      least = std::min(least, kinds);
    }
    Attempts& attempts = attempts_[least];
    if (attempts.loops > most_linear_loops || (attempts.loops > 0 && attempts.rotation != kinds))
      return false;
    if (++attempts.tries > most_tries) return false;
    const std::optional<TakenTransition> whole = composed(body);
    const CountProducts products =
        attempts.loops < most_linear_loops ? CountProducts::Avoided : CountProducts::Allowed;
    for (const ParameterChoice choice :
         {ParameterChoice::AsTaken, ParameterChoice::Greatest, ParameterChoice::Least}) {
      const std::optional<TakenTransition> loop =
          whole ? accelerate(store_, *whole, choice, products) : std::nullopt;
      if (!loop) continue;
      const Term covers = covered_pairs(store_, *loop);
      if (!known_.insert(covers).second) continue;
      learned_.push_back({loop->transition, transition_formula(store_, loop->transition), covers});
    }
    if (learned_.empty()) return false;
    ++attempts.loops;
    attempts.rotation = kinds;
    return true;
  }

  std::optional<TakenTransition> composed(std::span<const Move> body) {
    std::optional<TakenTransition> whole;
    for (const Move& move : body) {
      std::optional<TakenTransition> own =
          move.loop ? TakenTransition{loops_[*move.loop].transition, {}}
                    : case_transition(store_, problem_, move.literals, move.values);
      if (!own) return std::nullopt;
      for (const auto& [leaf, value] : move.values) {
        own->point.emplace(leaf, numeric_value(value));
      }
      if (!whole) whole = TakenTransition{{}, own->point};
      append_transition(store_, *whole, std::move(*own));
      task_.effort.units += 16 * whole->transition.guard.size();
    }
    return whole;
  }

  Task& task_;
  TermStore& store_;
  const TransitionSystem& system_;
  bool blocking_;
  bool nests_;
  Features features_;
  Reachability problem_;
  std::set<Term> leaves_;  // All that a step reads.
  Term identity_;
  std::vector<LearnedLoop> loops_;
  std::vector<LearnedLoop> learned_;  // Those that the path does not know yet.
  std::set<Term> known_;              // What each covers.
  std::optional<AcceleratedPath> path_;
  bool exhaustive_ = true;  // Whether the solver has refuted every shorter path.
  std::vector<Move> moves_;
  std::map<StepCase, std::size_t> kinds_;
  std::map<std::vector<std::size_t>, Attempts> attempts_;
};

}  // namespace

Outcome run_accelerate(Task& task, const TransitionSystem& system, const Options& options) {
  return AcceleratedSearch(task, system, options).run();
}

}  // namespace ltlrace
