// Take a shortest model, and suppose that none has k states or fewer. Its last k states are not
// the first, satisfy every invariant, and form a simple path. So if no such path can end, there is
// no model.
#include "engine/strategies/induction/step.h"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <limits>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

struct Scheduled {
  std::size_t depth;
  Template shape;
};

/// Cheapest first, so that a short model or a plain proof does not wait for the costly ones.
constexpr std::array schedule{
    Scheduled{1, {"bounds and equalities", Partition::None, Domain::Plain, Congruences::Off}},
    Scheduled{2,
              {"implications between atoms", Partition::Guards, Domain::Atoms, Congruences::Off}},
    Scheduled{2, {"congruences", Partition::None, Domain::Plain, Congruences::On}},
    Scheduled{3, {"bounds on pairs", Partition::None, Domain::Pairs, Congruences::Off}},
    Scheduled{3,
              {"bounds on quadratic forms", Partition::None, Domain::Quadratic, Congruences::Off}},
    Scheduled{4, {"bounds on ratios", Partition::None, Domain::Ratios, Congruences::Off}},
    Scheduled{
        5, {"guarded bounds and equalities", Partition::Guards, Domain::Plain, Congruences::Off}},
    Scheduled{6,
              {"bounds and congruences by requests", Partition::Booleans, Domain::Plain,
               Congruences::On}},
    Scheduled{7, {"remainders", Partition::None, Domain::Remainders, Congruences::On}},
    Scheduled{
        9, {"bounds on pairs by requests", Partition::Booleans, Domain::Pairs, Congruences::Off}},
    Scheduled{10, {"guarded congruences", Partition::Guards, Domain::Plain, Congruences::On}},
    Scheduled{
        11,
        {"tight bounds by requests", Partition::Booleans, Domain::Plain, Congruences::Off, true}},
    Scheduled{
        13, {"bounds and equalities by phase", Partition::Phases, Domain::Pairs, Congruences::Off}},
    Scheduled{14, {"congruences by phase", Partition::Phases, Domain::Plain, Congruences::On}},
    Scheduled{
        15, {"combinations of remainders", Partition::Phases, Domain::Remainders, Congruences::On}},
    Scheduled{17, {"polynomial equalities", Partition::None, Domain::Polynomial, Congruences::Off}},
    Scheduled{
        18,
        {"tight ratios by requests", Partition::Booleans, Domain::Ratios, Congruences::Off, true}},
    Scheduled{19,
              {"tight guarded bounds", Partition::Guards, Domain::Plain, Congruences::Off, true}},
};
/// Where the formula itself is nonlinear, every query is costly, and polynomials no more so than
/// the rest: they come second, and the others wait this much longer.
constexpr std::size_t nonlinear_delay = 6;

/// Invariants that hold only from some depth on. Each is tried again whenever its depth doubles.
constexpr std::array late_schedule{
    Scheduled{4, {"bounds on pairs", Partition::None, Domain::Pairs, Congruences::Off}},
    Scheduled{
        12, {"bounds on pairs by requests", Partition::Booleans, Domain::Pairs, Congruences::Off}},
};

/// What ran out of work is tried again at twice the depth, with this many times more.
constexpr std::uint64_t retry_factor = 4;
constexpr std::uint64_t greatest_scale = std::uint64_t{1} << 32U;
constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

std::uint64_t greater(std::uint64_t scale) {
  return std::min(scale * retry_factor, greatest_scale);
}

}  // namespace

InductiveStep::InductiveStep(Task& task, const TransitionSystem& system)
    : task_(task), store_(task.store()), system_(system), invariant_(store_.boolean(true)) {
  for (const auto& [depth, shape] : schedule) {
    std::size_t due = depth;
    if (system.features.nonlinear && depth > 1) {
      due = shape.domain == Domain::Polynomial ? nonlinear_delay : depth + nonlinear_delay;
    }
    attempts_.push_back({&shape, due});
  }
}

std::optional<Outcome> InductiveStep::prove(std::size_t depth) {
  depth_ = depth;
  if (step_holds()) return proof();
  for (Attempt& attempt : attempts_) {
    if (attempt.due <= depth && strengthen(attempt)) return proof();
  }
  if (!task_.options.on("late-invariants")) return std::nullopt;
  for (const auto& [first, shape] : late_schedule) {
    const std::size_t scale = depth / first;
    if (depth % first != 0 || !std::has_single_bit(scale)) continue;
    if (auto outcome = holds_from_here_on(shape, scale)) return outcome;
  }
  return std::nullopt;
}

Path InductiveStep::step_path(Term invariant) {
  return Path::from_anywhere(task_, system_, invariant,
                             query_budget(task_.solvers.backend(), step_scale_));
}

Verdict InductiveStep::check_step(Path& path) const {
  while (path.states() < depth_) path.extend();
  return path.simple_path_can_end();
}

bool InductiveStep::step_holds() {
  if (depth_ < step_due_) return false;
  if (!step_) step_.emplace(step_path(invariant_));
  const Verdict verdict = check_step(*step_);
  // What a depth proves, every greater one does, so few need be tried.
  step_due_ = depth_ + depth_ / 2;
  if (verdict == Verdict::Unknown) {
    step_.reset();
    step_scale_ = greater(step_scale_);
    step_due_ = 2 * depth_;
  }
  return verdict == Verdict::Unsat;
}

/// Returns whether the template's invariant completes the proof.
bool InductiveStep::strengthen(Attempt& attempt) {
  const Template& shape = *attempt.shape;
  attempt.due = never;
  if (!applies(task_, system_, shape)) return false;
  const Scope scope{invariant_, attempt.scale};
  const InvariantResult found = find_invariant(task_, system_, shape, scope);
  if (found.cut_short) attempt = {&shape, 2 * depth_, greater(attempt.scale)};
  if (found.invariant.is(Kind::True)) return false;
  const Term stronger = conjunction(store_, {invariant_, found.invariant});
  if (shape.domain == Domain::Quadratic) {
    if (!excludes_last_states(stronger)) return false;
    invariant_ = stronger;
    found_.push_back({&shape, scope, found.invariant});
    return true;
  }
  Path path = step_path(stronger);
  // What is hard on the solver would slow down every later query, so it gets one short try.
  const bool hard = shape.domain == Domain::Polynomial;
  if (hard) path.extend();
  const Verdict verdict = hard ? path.can_end() : check_step(path);
  if (verdict == Verdict::Unknown || (verdict == Verdict::Sat && hard)) return false;
  invariant_ = stronger;
  found_.push_back({&shape, scope, found.invariant});
  step_.emplace(std::move(path));
  return verdict == Verdict::Unsat;
}

bool InductiveStep::excludes_last_states(Term invariant) {
  const Term last =
      conjunction(store_, {transition_relation(store_, system_), invariant,
                           negation(store_, system_.start()), negation(store_, system_.more)});
  const auto solver = task_.solvers.make({.features = features_of(last),
                                          .budget = query_budget(task_.solvers.backend(), 1),
                                          .single_query = true});
  solver->add(last);
  return solver->check() == Verdict::Unsat;
}

/// The last state of any model is at position `depth_` or later. A value that has passed its target
/// for good by then needs no invariant that tells the earlier states apart.
std::optional<Outcome> InductiveStep::holds_from_here_on(const Template& shape,
                                                         std::uint64_t scale) {
  if (system_.data.empty() || !applies(task_, system_, shape)) return std::nullopt;
  const Scope scope{invariant_, scale, depth_};
  const Term found = find_invariant(task_, system_, shape, scope).invariant;
  Path path = step_path(conjunction(store_, {invariant_, found}));
  path.extend();
  if (path.can_end() != Verdict::Unsat || !recheck_invariant(task_, system_, shape, scope, found))
    return std::nullopt;
  return rechecked(
      fmt::format("induction with a proved invariant ({}) from state {} on", shape.name, depth_),
      found);
}

std::optional<Outcome> InductiveStep::proof() {
  return rechecked(found_.empty() ? fmt::format("{}-induction on loop-free paths", depth_)
                                  : fmt::format("{}-induction with a proved invariant ({})", depth_,
                                                found_.back().shape->name),
                   {});
}

std::optional<Outcome> InductiveStep::rechecked(std::string description, Term later) {
  for (const auto& [shape, scope, invariant] : found_) {
    if (!recheck_invariant(task_, system_, *shape, scope, invariant)) return std::nullopt;
  }
  const Term invariant =
      conjunction(store_, {system_.minimality, disjunction(store_, {system_.start(), invariant_})});
  return Outcome::unsat(std::move(description),
                        Proof{.invariant = invariant, .depth = depth_, .later = later});
}

}  // namespace ltlrace
