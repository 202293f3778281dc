// k-induction on paths without detours, strengthened by invariants.
//
// The base case, here, looks for a model of each length in turn. The step is a Prover's. Without
// shifts, states differ only in their requests and memories, so every long path holds a detour, and
// the procedure ends.
#include "engine/strategies/induction/induction.h"

#include <fmt/core.h>

#include <bit>
#include <deque>
#include <optional>

#include "engine/analysis/abstraction/instances.h"
#include "engine/analysis/abstraction/integer_scaling.h"
#include "engine/analysis/pdr/search.h"
#include "engine/strategies/induction/step.h"

namespace ltlrace {
namespace {

/// The depths after which the other views of the machine get a prover of their own.
constexpr std::size_t grid_depth = 4;
constexpr std::size_t quantifier_depth = 12;
/// The depth at which pdr first looks for clauses over the atoms. Until it finds a trace, it tries
/// again whenever the depth doubles, with this many queries times the square of the depth.
constexpr std::size_t pdr_depth = 3;
constexpr std::uint64_t pdr_queries = 100;

/// The same machine with instances for its quantifiers. It has more runs, and the solver finds
/// them.
Machine relax(TermStore& store, Machine machine) {
  machine.state = instantiate(store, machine.state);
  return machine;
}

class Induction {
 public:
  explicit Induction(Task& task)
      : task_(task),
        machine_(make_machine(task.problem)),
        relaxed_(relax(task.store(), machine_)),
        base_(Path::from_start(task, machine_)) {
    views_.emplace_back(task, relaxed_, 0);
  }

  Outcome run() {
    while (task_.allows(base_.states())) {
      base_.extend();
      const Verdict ends = base_.can_end();
      if (ends == Verdict::Sat) return Outcome::sat(base_.witness());
      if (ends == Verdict::Unknown) return Outcome::unknown(base_.reason_unknown());
      if (const auto proof = prove(base_.states())) return Outcome::unsat(*proof);
    }
    return Outcome::beyond(*task_.bound);
  }

 private:
  struct View {
    View(Task& task, Machine seen, std::size_t depth)
        : machine(std::move(seen)), prover(task, machine), delay(depth) {}

    Machine machine;
    Prover prover;
    std::size_t delay;
  };

  std::optional<std::string> prove(std::size_t depth) {
    // This query has no budget, and with quantified functions it may never find its model.
    if (exact() && std::has_single_bit(depth) && base_.can_go_on_directly() == Verdict::Unsat) {
      return fmt::format("no trace ends within {} state{} or goes on without a loop", depth,
                         depth == 1 ? "" : "s");
    }
    if (auto proof = prove_by_clauses(depth)) return proof;
    for (View& view : views_) {
      if (auto proof = view.prover.prove(depth - view.delay)) return proof;
    }
    if (depth == quantifier_depth && !exact()) views_.emplace_back(task_, machine_, depth);
    if (depth == grid_depth) {
      Machine counted = on_grid(task_, relaxed_, query_budget(task_.solvers.backend(), 1));
      if (counted.state != relaxed_.state) views_.emplace_back(task_, std::move(counted), depth);
    }
    return std::nullopt;
  }

  std::optional<std::string> prove_by_clauses(std::size_t depth) {
    // Its queries have no budget either.
    if (depth != pdr_due_ || machine_.tableau.features.incomplete()) return std::nullopt;
    const PdrAttempt attempt = attempt_pdr(task_, machine_, pdr_queries * depth * depth);
    if (attempt.cut_short) pdr_due_ *= 2;
    return attempt.proof;
  }

  bool exact() const { return relaxed_.state == machine_.state; }

  Task& task_;
  Machine machine_;
  Machine relaxed_;
  Path base_;
  std::size_t pdr_due_ = pdr_depth;
  std::deque<View> views_;  // A prover refers to its machine, so neither may move.
};

}  // namespace

Outcome run_induction(Task& task) { return Induction(task).run(); }

}  // namespace ltlrace
