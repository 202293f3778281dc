// A depth-first search through single traces, steered towards the open eventualities. Where
// `propagate` keeps every choice open for the solver, this makes each on the spot, so values stay
// numbers and a step costs the same at any depth. It tries only some traces: it never proves UNSAT.
#include "engine/strategies/explore/explore.h"

#include <algorithm>

#include "engine/strategies/explore/moves.h"
#include "engine/strategies/propagate/guess.h"
#include "engine/strategies/propagate/history.h"

namespace ltlrace {
namespace propagation {
namespace {

constexpr std::size_t longest_trace = 200'000;
constexpr std::size_t first_patience = 32;
constexpr std::size_t last_patience = 32'768;
/// How many plateaus may be given up in a row before the search starts again with more patience.
constexpr std::size_t plateaus_per_round = 6;
/// Numbers of more machine words make a trace too heavy to keep.
constexpr std::size_t largest_number = 2048;
constexpr std::uint64_t solver_budget = 2'000'000;
constexpr std::uint64_t effort_between_queries = 200'000;

std::uint64_t fingerprint(const Snapshot& state) {
  const auto mix = [](std::uint64_t hash, std::uint64_t value) {
    hash = (hash ^ value) * 0x9e3779b97f4a7c15;
    return hash ^ (hash >> 29);
  };
  std::uint64_t sum = 0;  // So that the order of the variables does not matter.
  for (const auto& [variable, value] : state) {
    std::uint64_t hash = mix(mix(1, variable.id()), value.constant.hash());
    for (const auto& [unknown, factor] : value.addends) {
      hash = mix(mix(hash, unknown.id()), factor.hash());
    }
    sum += mix(hash, 1);
  }
  return sum;
}

bool is_heavy(const Snapshot& state) {
  return std::ranges::any_of(
      state, [](const auto& entry) { return entry.second.constant.words() > largest_number; });
}

class Search {
 public:
  explicit Search(Task& task)
      : task_(task),
        tableau_(simplified_tableau(task.problem)),
        propagator_(task.store(), tableau_, task.effort),
        compass_(tableau_, propagator_),
        start_(propagator_.window().values()) {}

  /// Whether the last round left any trace for lack of patience.
  bool was_cut_short() const { return cut_short_; }

  /// `patience` is how many states it visits without getting closer, before it turns back.
  std::optional<Witness> round(std::size_t patience) {
    path_.clear();
    seen_.clear();
    propagator_.undo({});
    propagator_.window().enter(0, start_);
    cut_short_ = false;
    record_.reset();
    for (idle_ = stalled_ = 0; stalled_ <= plateaus_per_round * patience; ++idle_, ++stalled_) {
      if (std::optional<Witness> witness = try_to_end()) return witness;
      expand();
      if (idle_ > patience) leave_plateau();
      if (!take_next_move()) return std::nullopt;
    }
    cut_short_ = true;
    return std::nullopt;
  }

 private:
  /// A state of the current trace.
  struct Step {
    std::vector<Move> moves;  // The last is the one taken, or to be taken.
    std::size_t facts;        // The mark before it.
    std::size_t best;         // The step up to here whose move has the best score.
    bool taken = false;
  };

  void expand() {
    const std::size_t next = path_.size() + 1;
    std::vector<Move> moves;
    if (task_.allows(next) && next < longest_trace) {
      moves = find_moves(propagator_, compass_, propagator_.duties());
    }
    path_.push_back({std::move(moves), propagator_.facts().mark(), 0});
  }

  /// Goes back to where the trace last got closer, to try another move there.
  void leave_plateau() {
    cut_short_ = true;
    idle_ = 0;
    if (path_.size() > 1) path_.resize(path_[path_.size() - 2].best + 1);
  }

  bool take_next_move() {
    while (!path_.empty()) {
      Step& step = path_.back();
      if (std::exchange(step.taken, true)) step.moves.pop_back();
      if (step.moves.empty()) {
        path_.pop_back();
      } else if (take(step)) {
        return true;
      }
    }
    return false;
  }

  bool take(Step& step) {
    const Move& move = step.moves.back();
    if (is_heavy(move.next) || !seen_.insert(fingerprint(move.next)).second) return false;
    propagator_.facts().undo(step.facts);
    for (const Constraint& constraint : move.posted) {
      if (!propagator_.facts().learn(constraint)) return false;
    }
    const std::size_t here = path_.size() - 1;
    const std::size_t before = here == 0 ? 0 : path_[here - 1].best;
    step.best = here == 0 || move.score < path_[before].moves.back().score ? here : before;
    if (step.best == here) idle_ = 0;
    if (!record_ || move.score < *record_) {
      record_ = move.score;
      stalled_ = 0;
    }
    propagator_.window().enter(here + 1, move.next);
    return true;
  }

  std::optional<Witness> try_to_end() {
    const Propagator::Mark mark = propagator_.mark();
    propagator_.window().suppose_last(true);
    Duties duties = propagator_.duties();
    std::optional<Witness> witness;
    if (propagator_.settle(duties) && task_.effort.units >= next_finish_) witness = finish(duties);
    propagator_.undo(mark);
    propagator_.window().suppose_last(false);
    return witness;
  }

  /// Solves what the trace left open. That costs more the longer it is, so a failure is followed by
  /// at least as much search.
  std::optional<Witness> finish(const Duties& last_duties) {
    const std::uint64_t before = task_.effort.units;
    History history(task_.store(), tableau_.signature);
    std::vector<Duties> residue;
    for (const Step& step : path_) {
      history.append(step.moves.back().values);
      Duties& formulas = residue.emplace_back();
      for (const Constraint& constraint : step.moves.back().posted) {
        formulas.push_back(formula_of(task_.store(), constraint));
      }
    }
    task_.effort.units += path_.size();
    residue.push_back(propagator_.residue(last_duties));
    const Snapshot last = propagator_.window().values();
    if (can_guess(tableau_.features) && guess_model(propagator_, residue)) {
      return history.finish(path_.size(), last, propagator_.facts());
    }
    if (const auto solver = solve(residue)) return history.finish(path_.size(), last, *solver);
    next_finish_ = task_.effort.units + (task_.effort.units - before);
    return std::nullopt;
  }

  /// A solver that has found a model, or null.
  std::unique_ptr<Solver> solve(const std::vector<Duties>& residue) {
    if (task_.effort.units < next_query_) return nullptr;
    next_query_ = task_.effort.units + effort_between_queries;
    auto solver = task_.solvers.make({tableau_.features, solver_budget});
    for (const Duties& formulas : residue) {
      for (Term formula : formulas) solver->add(formula);
    }
    return solver->check() == Verdict::Sat ? std::move(solver) : nullptr;
  }

  Task& task_;
  Tableau tableau_;
  Propagator propagator_;
  Compass compass_;
  Snapshot start_;
  std::vector<Step> path_;
  std::unordered_set<std::uint64_t> seen_;
  std::optional<Score> record_;  // The best score of the round.
  std::size_t idle_ = 0;         // States since the trace got closer.
  std::size_t stalled_ = 0;      // States since the record fell.
  bool cut_short_ = false;
  std::uint64_t next_finish_ = 0;
  std::uint64_t next_query_ = 0;
};

}  // namespace
}  // namespace propagation

Outcome run_explore(Task& task) {
  using namespace propagation;
  Search search(task);
  for (std::size_t patience = first_patience; patience <= last_patience; patience *= 4) {
    if (std::optional<Witness> witness = search.round(patience)) {
      return Outcome::sat(std::move(*witness));
    }
    if (!search.was_cut_short()) break;
  }
  return Outcome::unknown("none of the traces that were tried is a model");
}

}  // namespace ltlrace
