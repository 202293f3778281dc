#include "engine/search/path.h"

#include <algorithm>
#include <array>
#include <functional>
#include <map>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/smtlib.h"

namespace ltlrace {
namespace {

bool within(const std::vector<Value>& few, const std::vector<Value>& many) {
  return std::equal(few.begin(), few.end(), many.begin(), std::less_equal<>());
}

}  // namespace

Path::Path(Task& task, const TransitionSystem& system, Term first, Term each,
           std::unique_ptr<Solver> solver, bool simple)
    : store_(&task.store()),
      system_(&system),
      unroller_(*store_, task.effort),
      each_(each),
      requests_(system.request_variables()),
      data_(system.data_is_position ? std::vector<Term>() : system.data),
      solver_(std::move(solver)),
      simple_(simple) {
  solver_->add(unroller_.at(first, 0));
}

Path Path::from_start(Task& task, const TransitionSystem& system, const PathOptions& options) {
  TermStore& store = task.store();
  const Term transition = transition_relation(store, system);
  const Features features = features_of(std::array{system.initial, transition});
  Path path(task, system, initial_condition(store, system), transition,
            make_solver(task, {features, options.budget}, options.solving), options.simple);
  path.from_start_ = true;
  return path;
}

Path Path::from_anywhere(Task& task, const TransitionSystem& system, Term invariant,
                         const PathOptions& options) {
  TermStore& store = task.store();
  const Term each =
      conjunction(store, {transition_relation(store, system), system.minimality, invariant});
  return {task,
          system,
          negation(store, system.start()),
          each,
          make_solver(task,
                      {.features = features_of(std::array{system.initial, each}),
                       .budget = options.budget,
                       .many_cases = true},
                      options.solving),
          options.simple};
}

void Path::extend() {
  if (states_ > 0) solver_->add(at(system_->more, states_ - 1));
  solver_->add(unroller_.at(each_, states_++));
}

Verdict Path::can_end() {
  const Term last = negation(*store_, at(system_->more, states_ - 1));
  return from_start_ ? solver_->check({last}) : check_simple_path(last);
}

Verdict Path::can_go_on() { return check_simple_path(at(system_->more, states_ - 1)); }

Witness Path::witness() { return read_witness(*store_, *system_, *solver_, states_); }

/// Most pairs of states never form a loop, so each is forbidden only once the solver takes it.
Verdict Path::check_simple_path(Term goal) {
  Verdict verdict = solver_->check({goal});
  if (!simple_) return verdict;
  try {
    while (verdict == Verdict::Sat && states_ > 1 && forbid_loops()) {
      verdict = solver_->check({goal});
    }
  } catch (const Unsupported&) {
    return Verdict::Sat;  // A value is irrational. Sat claims nothing here.
  }
  if (verdict != Verdict::Unknown || !data_.empty()) return verdict;
  // With no model to look at, all are forbidden at once.
  for (std::size_t to = 1; to < states_; ++to) {
    for (std::size_t from = 0; from < to; ++from) solver_->add(negation(*store_, loop(from, to)));
  }
  return solver_->check({goal});
}

bool Path::forbid_loops() {
  struct Visit {
    std::size_t state;
    std::vector<Value> requests;
    std::vector<Value> history;
  };
  std::map<std::vector<Value>, std::vector<Visit>> visits;
  std::vector<Term> taken;
  for (std::size_t state = 0; state < states_; ++state) {
    if (solver_->holds(at(system_->start(), state))) continue;
    Visit now{state, values(requests_, state), values(system_->history, state)};
    std::vector<Visit>& alike = visits[values(data_, state)];
    const auto before = std::find_if(alike.rbegin(), alike.rend(), [&](const Visit& visit) {
      return within(visit.requests, now.requests) && within(now.history, visit.history);
    });
    if (before != alike.rend()) taken.push_back(loop(before->state, state));
    alike.push_back(std::move(now));
  }
  for (Term formula : taken) solver_->add(negation(*store_, formula));
  return !taken.empty();
}

std::vector<Value> Path::values(const std::vector<Term>& variables, std::size_t state) {
  std::vector<Value> found;
  found.reserve(variables.size());
  for (Term variable : variables) found.push_back(solver_->value(at(variable, state)));
  return found;
}

/// State `to` meets all that was asked of state `from`, and relies on no other history variable, so
/// it can take that state's place, and the states between can go.
Term Path::loop(std::size_t from, std::size_t to) {
  std::vector<Term> parts{negation(*store_, at(system_->start(), from))};
  for (Term request : requests_) {
    parts.push_back(implication(*store_, at(request, from), at(request, to)));
  }
  for (Term variable : system_->history) {
    parts.push_back(implication(*store_, at(variable, to), at(variable, from)));
  }
  for (Term variable : data_) {
    parts.push_back(equality(*store_, at(variable, from), at(variable, to)));
  }
  return conjunction(*store_, parts);
}

std::string encode_paths(Task& task, const TransitionSystem& system) {
  TermStore& store = task.store();
  const Term transition = transition_relation(store, system);
  Unroller unroller(store, task.effort);
  std::vector<Term> assertions{unroller.at(initial_condition(store, system), 0)};
  Term reached = store.boolean(true);
  for (std::size_t k = 0; task.allows(k); ++k) {
    assertions.push_back(implication(store, reached, unroller.at(transition, k)));
    assertions.push_back(implication(store, reached, unroller.at(system.minimality, k)));
    reached = conjunction(store, {reached, unroller.at(system.more, k)});
  }
  assertions.push_back(negation(store, reached));
  return smtlib_script(assertions);
}

}  // namespace ltlrace
