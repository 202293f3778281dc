// k-induction on simple paths, strengthened by invariants.
//
// The base case looks for a model of each length in turn; the step is in step.cpp. Without shifts,
// states differ only in their requests and history variables, so no long path is simple, and the
// procedure ends.
#include <fmt/format.h>

#include <bit>
#include <deque>
#include <optional>

#include "engine/abstraction/instances.h"
#include "engine/abstraction/integer_scaling.h"
#include "engine/error.h"
#include "engine/pdr/search.h"
#include "engine/search/minimality.h"
#include "engine/strategies/induction/step.h"

namespace ltlrace {
namespace {

/// The depths after which the step is also tried with reals as integers, and with the quantifiers.
constexpr std::size_t scaling_depth = 4;
constexpr std::size_t quantifier_depth = 12;
/// The depth at which pdr first looks for clauses over the atoms. Until it finds a trace, it tries
/// again whenever the depth doubles, with this many queries times the square of the depth.
constexpr std::size_t pdr_depth = 3;
constexpr std::uint64_t pdr_queries = 100;

class Induction final : public Unrolling {
 public:
  Induction(Task& task, const TransitionSystem& system)
      : task_(task),
        system_(for_proofs(task, system)),
        instantiated_(instantiate(task.store(), system_)),
        base_(Path::from_start(task, system_)) {
    steps_.emplace_back(task, instantiated_.value_or(system_), 0);
  }

  std::size_t states() const override { return base_.states(); }
  void extend() override { base_.extend(); }
  Verdict can_end() override { return base_.can_end(); }
  Witness witness() override { return base_.witness(); }
  Solver& solver() override { return base_.solver(); }

  std::optional<Outcome> refute_longer() override {
    const std::size_t depth = base_.states();
    // This query has no budget, and with quantified functions it may never find its model.
    if (!instantiated_ && std::has_single_bit(depth) &&
        base_.simple_path_can_go_on() == Verdict::Unsat) {
      return Outcome::unsat(fmt::format("no trace ends within {} state{} or goes on without a loop",
                                        depth, depth == 1 ? "" : "s"),
                            Proof::bounded(task_.store(), depth));
    }
    if (auto proof = prove_by_pdr(depth)) return proof;
    for (DelayedStep& each : steps_) {
      if (auto proof = each.step.prove(depth - each.delay)) return proof;
    }
    if (depth == quantifier_depth && instantiated_) steps_.emplace_back(task_, system_, depth);
    if (depth == scaling_depth && task_.options.on("integer-scaling") && !task_.certify) {
      const std::uint64_t budget = query_budget(task_.solvers.backend(), 1);
      if (auto scaled = scale_to_integers(task_, steps_[0].system, budget)) {
        steps_.emplace_back(task_, std::move(*scaled), depth);
      }
    }
    return std::nullopt;
  }

 private:
  /// The step on one over-approximation of the system, which began `delay` states into the base.
  struct DelayedStep {
    DelayedStep(Task& task, TransitionSystem approximation, std::size_t depth)
        : system(std::move(approximation)), step(task, system), delay(depth) {}

    TransitionSystem system;
    InductiveStep step;
    std::size_t delay;
  };

  std::optional<Outcome> prove_by_pdr(std::size_t depth) {
    if (!task_.options.on("clauses")) return std::nullopt;
    // Its queries have no budget either.
    if (depth != pdr_due_ || system_.features.incomplete()) return std::nullopt;
    try {
      const PredicateAbstraction abstraction(task_, system_);
      const PdrResult result = search_with_pdr(task_, abstraction, pdr_queries * depth * depth);
      if (!result.proof && !result.trace) pdr_due_ *= 2;
      return result.proof;
    } catch (const Unsupported&) {
      return std::nullopt;
    }
  }

  Task& task_;
  TransitionSystem system_;
  std::optional<TransitionSystem> instantiated_;
  Path base_;
  std::size_t pdr_due_ = pdr_depth;
  std::deque<DelayedStep> steps_;  // A step refers to its system, so neither may move.
};

}  // namespace

Outcome run_induction(Task& task, const TransitionSystem& system) {
  Induction induction(task, system);
  return search_bounds(task, induction);
}

}  // namespace ltlrace
