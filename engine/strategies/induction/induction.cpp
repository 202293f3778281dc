// k-induction on simple paths, strengthened by invariants.
//
// The base case looks for a model of each length in turn; the step is in strengthened_step.cpp.
// Without shifts, states differ only in their requests and history variables, so no long path is
// simple, and the procedure ends.
#include <fmt/format.h>

#include <bit>
#include <optional>

#include <memory>
#include <vector>
#include "engine/abstraction/instances.h"
#include "engine/abstraction/integer_scaling.h"
#include "engine/arrays/universal_invariants.h"
#include "engine/error.h"
#include "engine/pdr/search.h"
#include "engine/search/exchange.h"
#include "engine/strategies/induction/strengthened_step.h"
#include "engine/strategies/library_options.h"

namespace ltlrace {
namespace {

/// The depths after which the step is also tried with reals as integers, and with the quantifiers.
constexpr std::size_t scaling_depth = 4;
constexpr std::size_t quantifier_depth = 12;
/// The depth at which pdr first looks for clauses over the atoms. Until it finds a trace, it tries
/// again whenever the depth doubles, with this many queries times the square of the depth.
constexpr std::size_t pdr_depth = 3;
constexpr std::uint64_t pdr_queries = 100;

class Induction {
 public:
  Induction(Task& task, const TransitionSystem& system, const Options& options)
      : task_(task),
        step_options_{.invariants = invariant_options(options),
                      .simple_path = options.on("simple-path") && !options.certify()},
        pdr_options_{.last_state = !options.certify()},
        scales_(options.on("integer-scaling") && !options.certify()),
        indexed_(options.on("all-indices") && system.features.arrays),
        pdr_due_(options.on("clauses") ? pdr_depth : 0),
        system_(with_minimality(task.store(), system, minimality_of(options))),
        instantiated_(instantiate(task.store(), system_)),
        base_(Path::from_start(
            task, system_, {.solving = solving_of(options), .simple = step_options_.simple_path})) {
    add_step(instantiated_.value_or(system_), 0);
  }

  Outcome run() {
    return search_bounds(task_, base_, {.prove = [&](std::size_t depth) { return prove(depth); }});
  }

 private:
  /// The step on one over-approximation of the system, which began `delay` states into the base.
  struct DelayedStep {
    std::unique_ptr<StrengthenedStep> step;
    std::size_t delay;
  };

  void add_step(TransitionSystem approximation, std::size_t delay) {
    steps_.push_back(
        {std::make_unique<StrengthenedStep>(task_, std::move(approximation), step_options_),
         delay});
  }

  std::optional<Outcome> prove(std::size_t depth) {
    offer_refuted(task_, depth);
    // This query has no budget, and with quantified functions it may never find its model.
    if (!instantiated_ && std::has_single_bit(depth) && base_.can_go_on() == Verdict::Unsat) {
      return Outcome::unsat(fmt::format("no trace ends within {} state{} or goes on without a loop",
                                        depth, depth == 1 ? "" : "s"),
                            Proof::bounded(depth));
    }
    if (indexed_) {
      if (auto proof = prove_for_all_indices(task_, system_, depth)) return proof;
    }
    if (auto proof = prove_by_pdr(depth)) return proof;
    for (const auto& [step, delay] : steps_) {
      if (auto proof = step->prove(depth - delay)) return proof;
    }
    if (depth == quantifier_depth && instantiated_) add_step(system_, depth);
    if (depth == scaling_depth && scales_) {
      auto scaled =
          scale_to_integers(task_, steps_[0].step->system(), task_.solvers.query_budget());
      if (scaled) add_step(std::move(*scaled), depth);
    }
    return std::nullopt;
  }

  std::optional<Outcome> prove_by_pdr(std::size_t depth) {
    // Its queries have no budget either.
    if (depth != pdr_due_ || system_.features.incomplete()) return std::nullopt;
    try {
      const PredicateAbstraction abstraction(task_, system_, pdr_options_);
      const PdrResult result =
          search_with_pdr(task_, abstraction, pdr_options_, pdr_queries * depth * depth);
      if (!result.proof && !result.trace) pdr_due_ *= 2;
      return result.proof;
    } catch (const Unsupported&) {
      return std::nullopt;
    }
  }

  Task& task_;
  StepOptions step_options_;
  PdrOptions pdr_options_;
  bool scales_;
  bool indexed_;
  std::size_t pdr_due_;
  TransitionSystem system_;
  std::optional<TransitionSystem> instantiated_;
  Path base_;
  std::vector<DelayedStep> steps_;
};

}  // namespace

Outcome run_induction(Task& task, const TransitionSystem& system, const Options& options) {
  return Induction(task, system, options).run();
}

}  // namespace ltlrace
