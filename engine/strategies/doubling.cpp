// Asks for any model of up to 1, 2, 4, ... states, so that only a few queries must fail.
//
// Requests occur only positively, so one direction of each definition is enough, and a state needs
// only those that the state before can make. Once every length up to the bound is refuted, the
// trace must go on past it; if that too is unsatisfiable, there is no model.
#include "engine/strategies/doubling.h"

#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/smt/smtlib.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

class LiveUnrolling {
 public:
  explicit LiveUnrolling(Task& task)
      : store_(task.store()),
        tableau_(simplified_tableau(task.problem)),
        unroller_(store_, task.effort),
        live_{tableau_.requests.data()} {
    for (const Request& request : tableau_.requests) request_of_[request.variable] = &request;
  }

  const Tableau& tableau() const { return tableau_; }
  std::size_t states() const { return states_; }
  /// True if state k has a successor, which implies that all states before it have one.
  Term more(std::size_t k) { return store_.stepped(tableau_.more.symbol(), k); }

  /// The constraints of one more state. They bind only if the trace reaches it.
  std::vector<Term> extend() {
    const std::size_t k = states_++;
    std::vector<Term> duties;
    std::vector<Term> sources = tableau_.always;
    if (k == 0) duties.push_back(unroller_.at(tableau_.initial, 0));
    for (Term formula : tableau_.always) duties.push_back(unroller_.at(formula, k));
    for (const Request* request : live_) {
      const Term asked = k == 0 ? store_.boolean(true) : unroller_.at(request->variable, k);
      duties.push_back(implication(store_, asked, unroller_.at(request->body, k)));
      sources.push_back(request->body);
    }
    const Term reached = k == 0 ? store_.boolean(true) : more(k - 1);
    std::vector<Term> parts{implication(store_, reached, conjunction(store_, duties)),
                            implication(store_, more(k), reached)};
    live_ = requests_in(sources);
    for (const Request* request : live_) {
      if (!request->strong) continue;
      parts.push_back(
          implication(store_, store_.stepped(request->variable.symbol(), k + 1), more(k)));
    }
    return parts;
  }

 private:
  std::vector<const Request*> requests_in(const std::vector<Term>& formulas) {
    std::vector<const Request*> found;
    const auto done = [&](Term term) { return !term.has(Trait::Shift) || seen_[term] == states_; };
    for (Term formula : formulas) {
      post_order(formula, done, [&](Term term) {
        seen_[term] = states_;
        if (term.is(Kind::Next) && request_of_[term[0]]) found.push_back(request_of_[term[0]]);
      });
    }
    return found;
  }

  TermStore& store_;
  Tableau tableau_;
  Unroller unroller_;
  std::vector<const Request*> live_;
  TermTable<const Request*> request_of_;
  TermTable<std::size_t> seen_;
  std::size_t states_ = 0;
};

}  // namespace

Outcome run_doubling(Task& task) {
  TermStore& store = task.store();
  LiveUnrolling unrolling(task);
  const auto solver = task.solvers.make({unrolling.tableau().features});
  std::optional<std::string> doubt;  // Why some shorter length is neither found nor refuted.
  for (std::size_t states = 1; task.allows(unrolling.states()); states *= 2) {
    while (unrolling.states() < states && task.allows(unrolling.states())) {
      for (Term part : unrolling.extend()) solver->add(part);
    }
    const Term longer = unrolling.more(unrolling.states() - 1);
    const Verdict ends = solver->check({negation(store, longer)});
    if (ends == Verdict::Sat) {
      std::size_t length = 1;
      while (!solver->value(unrolling.more(length - 1)).is_zero()) ++length;
      return Outcome::sat(read_witness(store, unrolling.tableau(), *solver, length));
    }
    if (ends == Verdict::Unknown) doubt = solver->reason_unknown();
    solver->add(longer);
    if (solver->check_briefly() == Verdict::Unsat) {
      if (doubt) return Outcome::unknown(*doubt);
      return Outcome::unsat("no trace ends within " + std::to_string(unrolling.states()) +
                            " states or goes on past them");
    }
  }
  return doubt ? Outcome::unknown(*doubt) : Outcome::beyond(*task.bound);
}

std::string encode_doubling(Task& task) {
  LiveUnrolling unrolling(task);
  std::vector<Term> assertions;
  while (task.allows(unrolling.states())) {
    for (Term part : unrolling.extend()) {
      std::ranges::copy(operands(part, Kind::And), std::back_inserter(assertions));
    }
  }
  assertions.push_back(negation(task.store(), unrolling.more(*task.bound)));
  return smtlib_script(assertions);
}

}  // namespace ltlrace
