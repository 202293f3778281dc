// k-induction on paths without detours, strengthened by invariants.
//
// Take a shortest model, and suppose that none has k states or fewer. Its last k states are not
// the first, satisfy every invariant, and hold no detour. So if no such path can end, there is no
// model. Without shifts, states differ only in their requests and memories, every long path holds
// a detour, and the procedure ends.
#include "engine/strategies/induction.h"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <deque>
#include <optional>

#include "engine/logic/simplify.h"
#include "engine/strategies/invariants/search.h"
#include "engine/strategies/machine/path.h"

namespace ltlrace {
namespace {

/// Cheapest first. One is tried each time that the depth rises.
constexpr std::array recipes{
    Recipe{"bounds and equalities", Split::None, Wealth::Plain, Grid::None},
    Recipe{"congruences", Split::None, Wealth::Plain, Grid::Integers},
    Recipe{"bounds on pairs", Split::None, Wealth::Pairs, Grid::None},
    Recipe{"congruences for each set of requests", Split::Flags, Wealth::Plain, Grid::Integers},
    Recipe{"guarded bounds and equalities", Split::Guards, Wealth::Plain, Grid::None},
    Recipe{"a grid of reals", Split::None, Wealth::Plain, Grid::All},
    Recipe{"polynomial equalities", Split::None, Wealth::Polynomial, Grid::None},
    Recipe{"bounds on pairs for each set of requests", Split::Flags, Wealth::Pairs, Grid::None},
    Recipe{"guarded congruences", Split::Guards, Wealth::Plain, Grid::Integers},
    Recipe{"bounds and equalities for each phase", Split::Phases, Wealth::Pairs, Grid::None},
    Recipe{"congruences for each phase", Split::Phases, Wealth::Plain, Grid::Integers},
};

/// A search that ran out of work is tried again with this many times more.
constexpr std::uint64_t retry_factor = 4;
constexpr std::uint64_t greatest_scale = std::uint64_t{1} << 32U;

std::string count_states(std::size_t states) {
  return fmt::format("{} state{}", states, states == 1 ? "" : "s");
}

class Induction {
 public:
  explicit Induction(Task& task)
      : task_(task),
        store_(task.store()),
        machine_(make_machine(task.problem)),
        base_(Path::from_start(task, machine_)),
        invariant_(store_.boolean(true)) {
    for (const Recipe& recipe : recipes) agenda_.push_back({&recipe, 1});
  }

  Outcome run() {
    while (task_.allows(base_.states())) {
      base_.extend();
      const Verdict ends = base_.can_end();
      if (ends == Verdict::Sat) return Outcome::sat(base_.witness());
      if (ends == Verdict::Unknown) return Outcome::unknown(base_.reason_unknown());
      if (std::has_single_bit(depth()) && base_.can_go_on_directly() == Verdict::Unsat) {
        return Outcome::unsat(fmt::format("no trace ends within {} or goes on without a loop",
                                          count_states(depth())));
      }
      if (step_holds() || strengthen()) return Outcome::unsat(proof());
    }
    return Outcome::beyond(*task_.bound);
  }

 private:
  struct Attempt {
    const Recipe* recipe;
    std::uint64_t scale;
  };

  std::size_t depth() const { return base_.states(); }

  Verdict check_step(Path& path) const {
    while (path.states() < depth()) path.extend();
    return path.can_end_directly();
  }

  Path step_path(Term invariant, std::uint64_t scale) {
    return Path::from_anywhere(task_, machine_, invariant,
                               query_budget(task_.solvers.backend(), scale));
  }

  /// After a query that ran out of work, the next waits for twice the depth, and gets more.
  bool step_holds() {
    if (depth() < resume_depth_) return false;
    if (!step_) step_.emplace(step_path(invariant_, step_scale_));
    const Verdict verdict = check_step(*step_);
    if (verdict == Verdict::Unknown) {
      step_.reset();
      step_scale_ = std::min(step_scale_ * retry_factor, greatest_scale);
      resume_depth_ = 2 * depth();
    }
    return verdict == Verdict::Unsat;
  }

  /// Tries the next recipe, and returns whether its invariant completes the proof.
  bool strengthen() {
    while (!agenda_.empty() && !applies(store_, machine_, *agenda_.front().recipe)) {
      agenda_.pop_front();
    }
    if (agenda_.empty() || agenda_.front().scale > depth()) return false;
    const auto [recipe, scale] = agenda_.front();
    agenda_.pop_front();
    const Finding found = find_invariant(task_, machine_, *recipe, invariant_, scale);
    if (found.cut_short) agenda_.push_back({recipe, scale * retry_factor});
    if (found.invariant.is(Kind::True)) return false;
    const Term stronger = conjunction(store_, {invariant_, found.invariant});
    Path path = step_path(stronger, step_scale_);
    const Verdict verdict = check_step(path);
    // What is hard on the solver would slow down every later query.
    const bool hard = recipe->wealth == Wealth::Polynomial || recipe->grid == Grid::All;
    if (verdict == Verdict::Unknown || (verdict == Verdict::Sat && hard)) return false;
    invariant_ = stronger;
    last_recipe_ = recipe->name;
    step_.emplace(std::move(path));
    return verdict == Verdict::Unsat;
  }

  std::string proof() const {
    if (last_recipe_.empty()) return fmt::format("{}-induction on loop-free paths", depth());
    return fmt::format("{}-induction with proved invariants, up to {}", depth(), last_recipe_);
  }

  Task& task_;
  TermStore& store_;
  Machine machine_;
  Path base_;
  std::optional<Path> step_;
  std::uint64_t step_scale_ = 1;
  std::size_t resume_depth_ = 0;
  Term invariant_;
  std::string_view last_recipe_;
  std::deque<Attempt> agenda_;
};

}  // namespace

Outcome run_induction(Task& task) { return Induction(task).run(); }

}  // namespace ltlrace
