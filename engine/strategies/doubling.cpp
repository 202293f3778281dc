// Asks for any model of up to 1, 2, 4, ... states, so that only a few queries must fail.
//
// Requests occur only positively, so one direction of each definition is enough, and a state needs
// only those that the state before can make. Once every length up to the bound is refuted, the
// trace must go on past it; if that too is unsatisfiable, there is no model.
#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/search/bounded_search.h"
#include "engine/smt/smtlib.h"
#include "engine/strategies/library_options.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

class LiveUnrolling {
 public:
  LiveUnrolling(Task& task, const TransitionSystem& system, const Options& options)
      : store_(task.store()),
        system_(system),
        unroller_(store_, task.effort),
        define_(options.is("direction", "both") ? equality : implication),
        only_live_(options.on("live-requests")),
        live_{system_.requests.data()} {
    for (const Request& request : system_.requests) request_of_[request.variable] = &request;
  }

  std::size_t states() const { return states_; }
  /// True if state k has a successor, which implies that all states before it have one.
  Term more(std::size_t k) { return store_.stepped(system_.more.symbol(), k); }

  /// The constraints of one more state. They bind only if the trace reaches it.
  std::vector<Term> extend() {
    const std::size_t k = states_++;
    std::vector<Term> obligations;
    std::vector<Term> sources = system_.always;
    if (k == 0) obligations.push_back(unroller_.at(system_.initial, 0));
    for (Term formula : system_.always) obligations.push_back(unroller_.at(formula, k));
    for (const Request* request : live_) {
      const Term asked = k == 0 ? store_.boolean(true) : unroller_.at(request->variable, k);
      obligations.push_back(define_(store_, asked, unroller_.at(request->body, k)));
      sources.push_back(request->body);
    }
    const Term reached = k == 0 ? store_.boolean(true) : more(k - 1);
    std::vector<Term> parts{implication(store_, reached, conjunction(store_, obligations)),
                            implication(store_, more(k), reached)};
    live_ = only_live_ ? requests_in(sources) : all_requests();
    for (const Request* request : live_) {
      if (!request->strong) continue;
      parts.push_back(
          implication(store_, store_.stepped(request->variable.symbol(), k + 1), more(k)));
    }
    return parts;
  }

 private:
  std::vector<const Request*> all_requests() const {
    std::vector<const Request*> all;
    for (const Request& request : std::span(system_.requests).subspan(1)) all.push_back(&request);
    return all;
  }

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
  const TransitionSystem& system_;
  Unroller unroller_;
  Term (*define_)(TermStore&, Term request, Term body);
  bool only_live_;
  std::vector<const Request*> live_;
  TermTable<const Request*> request_of_;
  TermTable<std::size_t> seen_;
  std::size_t states_ = 0;
};

class DoublingSearch final : public Unrolling {
 public:
  DoublingSearch(Task& task, const TransitionSystem& system, const Options& options)
      : store_(task.store()),
        system_(system),
        live_(task, system, options),
        solver_(make_solver(task, {system.features}, solving_of(options))) {}

  std::size_t states() const override { return live_.states(); }
  void extend() override {
    for (Term part : live_.extend()) solver_->add(part);
  }
  Verdict can_end() override { return solver_->check({negation(store_, goes_on())}); }
  Solver& solver() override { return *solver_; }

  Witness witness() override {
    std::size_t length = 1;
    while (solver_->holds(live_.more(length - 1))) ++length;
    return read_witness(store_, system_, *solver_, length);
  }

  std::optional<Outcome> refute_longer() override {
    solver_->add(goes_on());
    if (solver_->check_briefly() != Verdict::Unsat) return std::nullopt;
    return Outcome::unsat(
        "no trace ends within " + std::to_string(states()) + " states or goes on past them",
        Proof::bounded(states()));
  }

 private:
  Term goes_on() { return live_.more(states() - 1); }

  TermStore& store_;
  const TransitionSystem& system_;
  LiveUnrolling live_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace

Outcome run_doubling(Task& task, const TransitionSystem& system, const Options& options) {
  DoublingSearch search(task, system, options);
  const auto grown = [growth = options.number("growth")](std::size_t states) {
    return growth * states;
  };
  return search_bounds(task, search, {.next_bound = grown, .past_unknown = true});
}

std::string encode_doubling(Task& task, const TransitionSystem& system, const Options& options) {
  LiveUnrolling unrolling(task, system, options);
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
