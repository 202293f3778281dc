#include "engine/strategies/explore/partial_trace.h"

#include <algorithm>

#include "engine/propagation/greedy_model.h"
#include "engine/propagation/trace_values.h"

namespace ltlrace::propagation {
namespace {

constexpr std::size_t longest_trace = 200'000;
/// Numbers of more machine words make a trace too large to keep.
constexpr std::size_t largest_number = 2048;
constexpr std::uint64_t solver_budget = 2'000'000;
constexpr std::uint64_t effort_between_queries = 200'000;

bool is_too_large(const Snapshot& state) {
  return std::ranges::any_of(
      state, [](const auto& entry) { return entry.second.constant.words() > largest_number; });
}

}  // namespace

PartialTrace::PartialTrace(Task& task, const TransitionSystem& system, bool greedy)
    : task_(task),
      system_(system),
      greedy_(greedy && admits_greedy_search(system.features)),
      propagator_(task.store(), system_, task.effort),
      start_(propagator_.window().values()) {}

std::vector<Move> PartialTrace::moves(DistanceHeuristic& heuristic, Breadth breadth) {
  const std::size_t next = path_.size() + 1;
  if (!task_.allows(next) || next >= longest_trace) return {};
  return find_moves(propagator_, heuristic, propagator_.obligations(), breadth);
}

bool PartialTrace::take(const Move& move) {
  task_.effort.throw_if_cancelled();
  if (is_too_large(move.next)) return false;
  Facts& facts = propagator_.facts();
  const std::size_t mark = facts.mark();
  if (!std::ranges::all_of(move.posted, [&](const Constraint& c) { return facts.learn(c); })) {
    facts.undo(mark);
    return false;
  }
  task_.effort.units += 1 + move.posted.size();
  path_.push_back(&move);
  marks_.push_back(mark);
  propagator_.window().enter(path_.size(), move.next);
  return true;
}

void PartialTrace::keep(std::size_t count) {
  if (count >= path_.size()) return;
  propagator_.facts().undo(marks_[count]);
  path_.resize(count);
  marks_.resize(count);
  propagator_.window().enter(count, count == 0 ? start_ : path_.back()->next);
}

std::optional<Witness> PartialTrace::try_to_end() {
  const Propagator::Mark mark = propagator_.mark();
  propagator_.window().suppose_last(true);
  Obligations obligations = propagator_.obligations();
  std::optional<Witness> witness;
  if (propagator_.propagate(obligations) && task_.effort.units >= next_finish_)
    witness = finish(obligations);
  propagator_.undo(mark);
  propagator_.window().suppose_last(false);
  return witness;
}

/// Solves what the trace left open. That costs more the longer it is, so a failure is followed by
/// at least as much search.
std::optional<Witness> PartialTrace::finish(const Obligations& last_obligations) {
  const std::uint64_t before = task_.effort.units;
  TraceValues values(task_.store(), system_);
  std::vector<Obligations> residual;
  for (const Move* move : path_) {
    values.append(move->values);
    Obligations& formulas = residual.emplace_back();
    for (const Constraint& constraint : move->posted) {
      formulas.push_back(formula_of(task_.store(), constraint));
    }
  }
  task_.effort.units += path_.size();
  residual.push_back(propagator_.residual(last_obligations));
  const Snapshot last = propagator_.window().values();
  if (greedy_ && find_greedy_model(propagator_, residual)) {
    return values.finish(path_.size(), last, propagator_.facts());
  }
  if (const auto solver = solve(residual)) return values.finish(path_.size(), last, *solver);
  next_finish_ = task_.effort.units + (task_.effort.units - before);
  return std::nullopt;
}

/// A solver that has found a model, or null.
std::unique_ptr<Solver> PartialTrace::solve(const std::vector<Obligations>& residual) {
  if (task_.effort.units < next_query_) return nullptr;
  next_query_ = task_.effort.units + effort_between_queries;
  auto solver = task_.solvers.make({system_.features, solver_budget});
  for (const Obligations& formulas : residual) {
    for (Term formula : formulas) solver->add(formula);
  }
  return solver->check() == Verdict::Sat ? std::move(solver) : nullptr;
}

}  // namespace ltlrace::propagation
