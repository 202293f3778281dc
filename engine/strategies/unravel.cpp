// Algorithm 1 of the paper, as written. It is the baseline of every comparison, so it is neither
// tuned nor slowed: each step defines every request of the closure, in both directions.
//
// The k-unraveling holds of the first k + 1 states of every model that has that many. So if it is
// unsatisfiable, and no shorter model was found, there is no model.
#include "engine/strategies/unravel.h"

#include "engine/logic/simplify.h"
#include "engine/smt/smtlib.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

class Unraveling {
 public:
  explicit Unraveling(Task& task)
      : store_(task.store()),
        tableau_(plain_tableau(task.problem)),
        unroller_(store_, task.effort) {}

  const Tableau& tableau() const { return tableau_; }

  /// What the k-unraveling adds to the one before.
  Term layer(std::size_t k) {
    std::vector<Term> parts;
    if (k == 0) {
      parts = {unroller_.at(tableau_.initial, 0), unroller_.at(tableau_.requests[0].body, 0)};
    } else {
      parts = {store_.stepped(tableau_.more.symbol(), k - 1)};
      for (const Request& request : tomorrows()) {
        parts.push_back(
            equality(store_, unroller_.at(request.variable, k), unroller_.at(request.body, k)));
      }
    }
    for (Term formula : tableau_.always) parts.push_back(unroller_.at(formula, k));
    return conjunction(store_, parts);
  }

  /// The Empty rule in state k: no strong request is open, and there is no next state.
  Term empty(std::size_t k) {
    std::vector<Term> parts{negation(store_, store_.stepped(tableau_.more.symbol(), k))};
    for (const Request& request : tomorrows()) {
      if (!request.strong) continue;
      parts.push_back(negation(store_, store_.stepped(request.variable.symbol(), k + 1)));
    }
    return conjunction(store_, parts);
  }

 private:
  std::span<const Request> tomorrows() const { return std::span(tableau_.requests).subspan(1); }

  TermStore& store_;
  Tableau tableau_;
  Unroller unroller_;
};

}  // namespace

Outcome run_unravel(Task& task) {
  Unraveling unraveling(task);
  const auto solver = task.solvers.make({unraveling.tableau().features});
  std::optional<std::string> doubt;  // Why some shorter length is neither found nor refuted.
  for (std::size_t k = 0; task.allows(k); ++k) {
    solver->add(unraveling.layer(k));
    if (solver->check_briefly() == Verdict::Unsat) {
      if (doubt) return Outcome::unknown(*doubt);
      return Outcome::unsat("the " + std::to_string(k) + "-unraveling is unsatisfiable");
    }
    const Verdict ends = solver->check({unraveling.empty(k)});
    if (ends == Verdict::Sat) {
      return Outcome::sat(read_witness(task.store(), unraveling.tableau(), *solver, k + 1));
    }
    if (ends == Verdict::Unknown) doubt = solver->reason_unknown();
  }
  return doubt ? Outcome::unknown(*doubt) : Outcome::beyond(*task.bound);
}

/// The algorithm asks for each length in turn, so the script is the disjunction of its queries,
/// with their common layers written once.
std::string encode_unravel(Task& task) {
  TermStore& store = task.store();
  Unraveling unraveling(task);
  std::vector<Term> layers;
  for (std::size_t k = 0; task.allows(k); ++k) layers.push_back(unraveling.layer(k));
  Term rest = store.boolean(false);
  for (std::size_t k = layers.size(); k-- > 0;) {
    rest = conjunction(store, {layers[k], disjunction(store, {unraveling.empty(k), rest})});
  }
  return smtlib_script(operands(rest, Kind::And));
}

}  // namespace ltlrace
