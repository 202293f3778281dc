// Algorithm 1 of the paper, as written. It is the baseline of every comparison, so by default it is
// neither tuned nor slowed: each step defines every request of the closure, in both directions.
//
// The k-unraveling holds of the first k + 1 states of every model that has that many. So if it is
// unsatisfiable, and no shorter model was found, there is no model.
#include "engine/logic/simplify.h"
#include "engine/search/bounded_search.h"
#include "engine/smt/smtlib.h"
#include "engine/strategies/library_options.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

class Unraveling {
 public:
  Unraveling(Task& task, const TransitionSystem& system, const Options& options)
      : store_(task.store()),
        system_(system),
        unroller_(store_, task.effort),
        define_(options.is("direction", "both") ? equality : implication) {}

  /// What the k-unraveling adds to the one before.
  Term layer(std::size_t k) {
    std::vector<Term> parts;
    if (k == 0) {
      parts = {unroller_.at(system_.initial, 0), unroller_.at(system_.requests[0].body, 0)};
    } else {
      parts = {store_.stepped(system_.more.symbol(), k - 1)};
      for (const Request& request : tomorrows()) {
        parts.push_back(
            define_(store_, unroller_.at(request.variable, k), unroller_.at(request.body, k)));
      }
    }
    for (Term formula : system_.always) parts.push_back(unroller_.at(formula, k));
    return conjunction(store_, parts);
  }

  /// The Empty rule in state k: no strong request is open, and there is no next state.
  Term empty(std::size_t k) {
    std::vector<Term> parts{negation(store_, store_.stepped(system_.more.symbol(), k))};
    for (const Request& request : tomorrows()) {
      if (!request.strong) continue;
      parts.push_back(negation(store_, store_.stepped(request.variable.symbol(), k + 1)));
    }
    return conjunction(store_, parts);
  }

 private:
  std::span<const Request> tomorrows() const { return std::span(system_.requests).subspan(1); }

  TermStore& store_;
  const TransitionSystem& system_;
  Unroller unroller_;
  Term (*define_)(TermStore&, Term request, Term body);
};

class UnravelSearch final : public Unrolling {
 public:
  UnravelSearch(Task& task, const TransitionSystem& system, const Options& options)
      : store_(task.store()),
        system_(system),
        unraveling_(task, system, options),
        solver_(make_solver(task, {system.features}, solving_of(options))) {}

  std::size_t states() const override { return states_; }
  void extend() override { solver_->add(unraveling_.layer(states_++)); }
  Verdict can_end() override { return solver_->check({unraveling_.empty(states_ - 1)}); }
  Witness witness() override { return read_witness(store_, system_, *solver_, states_); }
  Solver& solver() override { return *solver_; }

  std::optional<Outcome> refute_from_here() override {
    if (solver_->check_briefly() != Verdict::Unsat) return std::nullopt;
    return Outcome::unsat("the " + std::to_string(states_ - 1) + "-unraveling is unsatisfiable",
                          Proof::bounded(states_));
  }

 private:
  TermStore& store_;
  const TransitionSystem& system_;
  Unraveling unraveling_;
  std::unique_ptr<Solver> solver_;
  std::size_t states_ = 0;
};

}  // namespace

Outcome run_unravel(Task& task, const TransitionSystem& system, const Options& options) {
  UnravelSearch search(task, system, options);
  return search_bounds(task, search, {.past_unknown = true});
}

/// The algorithm asks for each length in turn, so the script is the disjunction of its queries,
/// with their common layers written once.
std::string encode_unravel(Task& task, const TransitionSystem& system, const Options& options) {
  TermStore& store = task.store();
  Unraveling unraveling(task, system, options);
  std::vector<Term> layers;
  for (std::size_t k = 0; task.allows(k); ++k) layers.push_back(unraveling.layer(k));
  Term rest = store.boolean(false);
  for (std::size_t k = layers.size(); k-- > 0;) {
    rest = conjunction(store, {layers[k], disjunction(store, {unraveling.empty(k), rest})});
  }
  return smtlib_script(operands(rest, Kind::And));
}

}  // namespace ltlrace
