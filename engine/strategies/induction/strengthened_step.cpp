// The last states of a shortest run satisfy every invariant, and form a simple path.
#include "engine/strategies/induction/strengthened_step.h"

#include <fmt/format.h>

#include <bit>
#include <limits>

#include "engine/logic/simplify.h"
#include "engine/search/exchange.h"

namespace ltlrace {
namespace {

/// Where the formula itself is nonlinear, every query is costly. So the invariants after the first
/// wait this much longer.
constexpr std::size_t nonlinear_delay = 6;
constexpr std::size_t first_shared_depth = 4;

/// What ran out of work is tried again at twice the depth, with this many times more.
constexpr std::uint64_t retry_factor = 4;
constexpr std::uint64_t greatest_scale = std::uint64_t{1} << 32U;
constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

std::uint64_t greater(std::uint64_t scale) {
  return std::min(scale * retry_factor, greatest_scale);
}

}  // namespace

StrengthenedStep::StrengthenedStep(Task& task, TransitionSystem system, const StepOptions& options)
    : task_(task),
      store_(task.store()),
      system_(std::move(system)),
      options_(options),
      step_(paths_within(store_.boolean(true))),
      shared_(task, system_),
      invariant_(store_.boolean(true)) {
  for (const auto& [depth, shape, auxiliary] : invariant_schedule(options.invariants)) {
    attempts_.push_back(
        {shape, system_.features.nonlinear && depth > 1 ? depth + nonlinear_delay : depth});
  }
}

std::optional<Outcome> StrengthenedStep::prove(std::size_t depth) {
  depth_ = depth;
  if (step_.holds(depth)) return proof();
  for (Attempt& attempt : attempts_) {
    if (attempt.due <= depth && strengthen(attempt)) return proof();
  }
  return holds_with_shared() ? proof() : std::nullopt;
}

InductiveStep::OpenPath StrengthenedStep::paths_within(Term invariant) {
  return [this, invariant](std::uint64_t scale) {
    const PathOptions options{.budget = task_.solvers.query_budget(scale),
                              .simple = options_.simple_path};
    return std::make_unique<Path>(Path::from_anywhere(task_, system_, invariant, options));
  };
}

/// Returns whether the template's invariant completes the proof.
bool StrengthenedStep::strengthen(Attempt& attempt) {
  const Template shape = attempt.shape;
  attempt.due = never;
  if (!applies(task_, system_, shape)) return false;
  const Scope scope{invariant_, attempt.scale};
  const InvariantResult found = find_invariant(task_, system_, shape, scope);
  if (found.cut_short) attempt = {shape, 2 * depth_, greater(attempt.scale)};
  if (shape.domain != Domain::Quadratic) offer_invariant(task_, found.invariant);
  if (found.invariant.is(Kind::True)) return false;
  const Term stronger = conjunction(store_, {invariant_, found.invariant});
  Verdict ends = Verdict::Unsat;
  // What is hard on the solver would slow down every later query, so it gets one short try.
  if (shape.domain == Domain::Quadratic) {
    if (!excludes_last_states(stronger)) return false;
  } else {
    ends = step_.strengthen(paths_within(stronger), depth_);
    if (ends == Verdict::Unknown) return false;
  }
  invariant_ = stronger;
  found_.push_back({shape, scope, found.invariant});
  return ends == Verdict::Unsat;
}

/// The invariants of other members get a step of their own whenever the depth has doubled. As a
/// part of `invariant_`, they would slow down more of the later queries than they help.
bool StrengthenedStep::holds_with_shared() {
  if (depth_ < first_shared_depth || !std::has_single_bit(depth_)) return false;
  taken_ = conjunction(store_, {taken_, shared_.take(conjunction(store_, {invariant_, taken_}))});
  if (taken_.is(Kind::True)) return false;
  const Term stronger = conjunction(store_, {invariant_, taken_});
  if (!InductiveStep(paths_within(stronger)).holds(depth_)) return false;
  found_.push_back({given_template, {invariant_}, taken_});
  invariant_ = stronger;
  return true;
}

bool StrengthenedStep::excludes_last_states(Term invariant) {
  const Term last =
      conjunction(store_, {transition_relation(store_, system_), invariant,
                           negation(store_, system_.start()), negation(store_, system_.more)});
  const auto solver = task_.solvers.make({.features = features_of(last),
                                          .budget = task_.solvers.query_budget(),
                                          .single_query = true});
  solver->add(last);
  return solver->check() == Verdict::Unsat;
}

std::optional<Outcome> StrengthenedStep::proof() {
  for (const auto& [shape, scope, invariant] : found_) {
    if (!recheck_invariant(task_, system_, shape, scope, invariant)) return std::nullopt;
  }
  const Term invariant =
      conjunction(store_, {system_.minimality, disjunction(store_, {system_.start(), invariant_})});
  return Outcome::unsat(found_.empty() ? fmt::format("{}-induction on loop-free paths", depth_)
                                       : fmt::format("{}-induction with a proved invariant ({})",
                                                     depth_, found_.back().shape.name),
                        Proof{.invariant = invariant, .depth = depth_});
}

}  // namespace ltlrace
