#include "engine/analysis/path.h"

#include <algorithm>
#include <array>
#include <functional>
#include <map>

#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

bool within(const std::vector<Number>& few, const std::vector<Number>& many) {
  return std::equal(few.begin(), few.end(), many.begin(), std::less_equal<>());
}

}  // namespace

Path::Path(Task& task, const Machine& machine, Term first, Term each, std::uint64_t budget)
    : store_(&task.store()),
      machine_(&machine),
      unroller_(*store_, task.effort),
      each_(each),
      data_(machine.data_is_position ? std::vector<Term>() : machine.data),
      solver_(task.solvers.make({features_of(std::array{machine.initial, each}), budget})) {
  solver_->add(unroller_.at(first, 0));
}

Path Path::from_start(Task& task, const Machine& machine) {
  return {task, machine, machine.initial, machine.state, 0};
}

Path Path::from_anywhere(Task& task, const Machine& machine, Term invariant, std::uint64_t budget) {
  TermStore& store = task.store();
  return {task, machine, negation(store, machine.start),
          conjunction(store, {machine.state, machine.thrift, invariant}), budget};
}

void Path::extend() {
  if (states_ > 0) solver_->add(at(machine_->more, states_ - 1));
  solver_->add(unroller_.at(each_, states_++));
}

Verdict Path::can_end() {
  return solver_->check({negation(*store_, at(machine_->more, states_ - 1))});
}

Verdict Path::can_end_directly() {
  return check_directly(negation(*store_, at(machine_->more, states_ - 1)));
}

Verdict Path::can_go_on_directly() { return check_directly(at(machine_->more, states_ - 1)); }

Witness Path::witness() { return read_witness(*store_, machine_->tableau, *solver_, states_); }

/// Most pairs of states never form a detour, so each is forbidden only once the solver takes it.
Verdict Path::check_directly(Term goal) {
  Verdict verdict = solver_->check({goal});
  try {
    while (verdict == Verdict::Sat && states_ > 1 && forbid_detours()) {
      verdict = solver_->check({goal});
    }
  } catch (const Unsupported&) {
    return Verdict::Sat;  // A value is irrational. Sat claims nothing here.
  }
  if (verdict != Verdict::Unknown || !data_.empty()) return verdict;
  // With no model to look at, all are forbidden at once.
  for (std::size_t to = 1; to < states_; ++to) {
    for (std::size_t from = 0; from < to; ++from) solver_->add(negation(*store_, detour(from, to)));
  }
  return solver_->check({goal});
}

bool Path::forbid_detours() {
  struct Visit {
    std::size_t state;
    std::vector<Number> requests;
    std::vector<Number> memories;
  };
  std::map<std::vector<Number>, std::vector<Visit>> visits;
  std::vector<Term> taken;
  for (std::size_t state = 0; state < states_; ++state) {
    if (!solver_->value(at(machine_->start, state)).is_zero()) continue;
    Visit now{state, values(machine_->requests, state), values(machine_->memories, state)};
    std::vector<Visit>& alike = visits[values(data_, state)];
    const auto before = std::find_if(alike.rbegin(), alike.rend(), [&](const Visit& visit) {
      return within(visit.requests, now.requests) && within(now.memories, visit.memories);
    });
    if (before != alike.rend()) taken.push_back(detour(before->state, state));
    alike.push_back(std::move(now));
  }
  for (Term formula : taken) solver_->add(negation(*store_, formula));
  return !taken.empty();
}

std::vector<Number> Path::values(const std::vector<Term>& variables, std::size_t state) {
  std::vector<Number> found;
  found.reserve(variables.size());
  for (Term variable : variables) found.push_back(solver_->value(at(variable, state)));
  return found;
}

/// State `to` meets all that was asked of state `from`, and relies on no other memory, so it can
/// take that state's place, and the states between can go.
Term Path::detour(std::size_t from, std::size_t to) {
  std::vector<Term> parts{negation(*store_, at(machine_->start, from))};
  for (Term request : machine_->requests) {
    parts.push_back(implication(*store_, at(request, from), at(request, to)));
  }
  for (Term memory : machine_->memories) {
    parts.push_back(implication(*store_, at(memory, to), at(memory, from)));
  }
  for (Term variable : data_) {
    parts.push_back(equality(*store_, at(variable, from), at(variable, to)));
  }
  return conjunction(*store_, parts);
}

}  // namespace ltlrace
