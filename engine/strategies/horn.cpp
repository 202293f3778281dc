// The transition system as constrained Horn clauses with one predicate, on Z3's Spacer.
#include "engine/horn/driver.h"
#include "engine/horn/linear_abstraction.h"
#include "engine/logic/simplify.h"
#include "engine/search/path.h"
#include "engine/strategies/library_options.h"

namespace ltlrace {
namespace {

class SystemEncoding final : public HornEncoding {
 public:
  SystemEncoding(Task& task, TransitionSystem system)
      : task_(task),
        store_(task.store()),
        system_(std::move(system)),
        known_(store_.boolean(true)) {}

  HornProblem problem() override { return linear_abstraction(store_, system_, known_); }

  /// The clauses take these invariants for granted, so they are rechecked here.
  bool strengthen(const Template& shape) override {
    if (!applies(task_, system_, shape)) return false;
    const Term found = find_invariant(task_, system_, shape, {known_}).invariant;
    if (found.is(Kind::True) || !recheck_invariant(task_, system_, shape, {known_}, found))
      return false;
    known_ = conjunction(store_, {known_, found});
    return true;
  }

  std::unique_ptr<Unrolling> unrolling() override {
    return std::make_unique<Path>(Path::from_start(task_, system_));
  }

  Outcome proof(const std::vector<Term>& solution, bool from_solver) override {
    return Outcome::unsat(
        !from_solver            ? "a proved invariant"
        : known_.is(Kind::True) ? "an invariant from Spacer, rechecked"
                                : "an invariant from Spacer on top of proved guesses, rechecked",
        Proof{conjunction(store_, {solution[0], system_.minimality,
                                   disjunction(store_, {system_.start(), known_})})});
  }

 private:
  Task& task_;
  TermStore& store_;
  TransitionSystem system_;
  Term known_;  // Proved to hold in every state but the first.
};

}  // namespace

Outcome run_horn(Task& task, const TransitionSystem& system, const Options& options) {
  SystemEncoding encoding(task, with_minimality(task.store(), system, minimality_of(options)));
  return solve_horn(task, encoding, invariant_options(options));
}

}  // namespace ltlrace
