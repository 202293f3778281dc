// Take a shortest model, and suppose that none has k states or fewer. Its last k states are not
// the first, satisfy every invariant, and hold no detour. So if no such path can end, there is no
// model.
#include "engine/strategies/induction/step.h"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <limits>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

struct Plan {
  std::size_t depth;
  Recipe recipe;
};

/// Cheapest first, so that a short model or a plain proof does not wait for the dear ones.
constexpr std::array plans{
    Plan{1, {"bounds and equalities", Split::None, Wealth::Plain, Grid::None}},
    Plan{2, {"implications between atoms", Split::Guards, Wealth::Atoms, Grid::None}},
    Plan{2, {"congruences", Split::None, Wealth::Plain, Grid::Integers}},
    Plan{3, {"bounds on pairs", Split::None, Wealth::Pairs, Grid::None}},
    Plan{4, {"bounds on ratios", Split::None, Wealth::Chords, Grid::None}},
    Plan{5, {"guarded bounds and equalities", Split::Guards, Wealth::Plain, Grid::None}},
    Plan{6, {"bounds and congruences by requests", Split::Flags, Wealth::Plain, Grid::Integers}},
    Plan{7, {"remainders", Split::None, Wealth::Residues, Grid::Integers}},
    Plan{9, {"bounds on pairs by requests", Split::Flags, Wealth::Pairs, Grid::None}},
    Plan{10, {"guarded congruences", Split::Guards, Wealth::Plain, Grid::Integers}},
    Plan{11, {"tight bounds by requests", Split::Flags, Wealth::Plain, Grid::None, true}},
    Plan{13, {"bounds and equalities by phase", Split::Phases, Wealth::Pairs, Grid::None}},
    Plan{14, {"congruences by phase", Split::Phases, Wealth::Plain, Grid::Integers}},
    Plan{15, {"combinations of remainders", Split::Phases, Wealth::Residues, Grid::Integers}},
    Plan{17, {"polynomial equalities", Split::None, Wealth::Polynomial, Grid::None}},
    Plan{18, {"tight ratios by requests", Split::Flags, Wealth::Chords, Grid::None, true}},
    Plan{19, {"tight guarded bounds", Split::Guards, Wealth::Plain, Grid::None, true}},
};
/// Where the formula itself is nonlinear, every query is dear, and polynomials no dearer than the
/// rest: they come second, and the others wait this much longer.
constexpr std::size_t nonlinear_delay = 6;

/// Invariants that hold only from some depth on. Each is tried again whenever its depth doubles.
constexpr std::array late_plans{
    Plan{4, {"bounds on pairs", Split::None, Wealth::Pairs, Grid::None}},
    Plan{12, {"bounds on pairs by requests", Split::Flags, Wealth::Pairs, Grid::None}},
};

/// What ran out of work is tried again at twice the depth, with this many times more.
constexpr std::uint64_t retry_factor = 4;
constexpr std::uint64_t greatest_scale = std::uint64_t{1} << 32U;
constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

std::uint64_t greater(std::uint64_t scale) {
  return std::min(scale * retry_factor, greatest_scale);
}

}  // namespace

Prover::Prover(Task& task, const Machine& machine)
    : task_(task), store_(task.store()), machine_(machine), invariant_(store_.boolean(true)) {
  for (const auto& [depth, recipe] : plans) {
    std::size_t due = depth;
    if (machine.tableau.features.nonlinear && depth > 1) {
      due = recipe.wealth == Wealth::Polynomial ? nonlinear_delay : depth + nonlinear_delay;
    }
    agenda_.push_back({&recipe, due});
  }
}

std::optional<std::string> Prover::prove(std::size_t depth) {
  depth_ = depth;
  if (step_holds()) return proof();
  for (Attempt& attempt : agenda_) {
    if (attempt.due <= depth && strengthen(attempt)) return proof();
  }
  for (const auto& [first, recipe] : late_plans) {
    const std::size_t scale = depth / first;
    if (depth % first == 0 && std::has_single_bit(scale) && holds_from_here_on(recipe, scale)) {
      return fmt::format("induction with a proved invariant ({}) from state {} on", recipe.name,
                         depth);
    }
  }
  return std::nullopt;
}

Path Prover::step_path(Term invariant) {
  return Path::from_anywhere(task_, machine_, invariant,
                             query_budget(task_.solvers.backend(), step_scale_));
}

Verdict Prover::check_step(Path& path) const {
  while (path.states() < depth_) path.extend();
  return path.can_end_directly();
}

bool Prover::step_holds() {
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

/// Returns whether the recipe's invariant completes the proof.
bool Prover::strengthen(Attempt& attempt) {
  const Recipe& recipe = *attempt.recipe;
  attempt.due = never;
  if (!applies(store_, machine_, recipe)) return false;
  const Finding found = find_invariant(task_, machine_, recipe, {invariant_, attempt.scale});
  if (found.cut_short) attempt = {&recipe, 2 * depth_, greater(attempt.scale)};
  if (found.invariant.is(Kind::True)) return false;
  const Term stronger = conjunction(store_, {invariant_, found.invariant});
  Path path = step_path(stronger);
  // What is hard on the solver would slow down every later query, so it gets one short try.
  const bool hard = recipe.wealth == Wealth::Polynomial;
  if (hard) path.extend();
  const Verdict verdict = hard ? path.can_end() : check_step(path);
  if (verdict == Verdict::Unknown || (verdict == Verdict::Sat && hard)) return false;
  invariant_ = stronger;
  last_recipe_ = recipe.name;
  step_.emplace(std::move(path));
  return verdict == Verdict::Unsat;
}

/// The last state of any model is at position `depth_` or later. A value that has passed its target
/// for good by then needs no invariant that tells the earlier states apart.
bool Prover::holds_from_here_on(const Recipe& recipe, std::uint64_t scale) {
  if (machine_.data.empty() || !applies(store_, machine_, recipe)) return false;
  const Scope scope{invariant_, scale, depth_};
  const Term found = find_invariant(task_, machine_, recipe, scope).invariant;
  Path path = step_path(conjunction(store_, {invariant_, found}));
  path.extend();
  return path.can_end() == Verdict::Unsat;
}

std::string Prover::proof() const {
  if (last_recipe_.empty()) return fmt::format("{}-induction on loop-free paths", depth_);
  return fmt::format("{}-induction with a proved invariant ({})", depth_, last_recipe_);
}

}  // namespace ltlrace
