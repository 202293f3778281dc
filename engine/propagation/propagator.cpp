#include "engine/propagation/propagator.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace::propagation {
namespace {

/// Bounds can creep towards a limit for ever, so propagation has to stop somewhere.
constexpr int most_rounds = 24;

}  // namespace

Obligations Propagator::obligations() {
  Obligations obligations;
  obligations.reserve(system_.always.size() + window_.inherited().size() + 1);
  obligations.assign(system_.always.rbegin(), system_.always.rend());
  for (Term variable : window_.inherited()) {
    const Request* request = window_.request(variable);
    if (!request) continue;
    const Linear& made = *window_.value(variable);
    if (!made.is_constant()) {
      obligations.push_back(implication(store_, variable, request->body));
    } else if (!made.constant.is_zero()) {
      obligations.push_back(request->body);
    }
  }
  if (window_.state() == 0) obligations.push_back(system_.initial);
  return obligations;
}

bool Propagator::propagate(Obligations& obligations) {
  bool naming = false;  // Unknowns are made only once nothing more follows without them.
  for (int round = 0; round < most_rounds; ++round) {
    const Mark before = mark();
    if (!sweep(obligations, naming)) return false;
    for (std::size_t i = 0; i < before.posted; ++i) {
      effort_.units += posted_[i].form.addends.size();
      if (!facts_.learn(posted_[i])) return false;
    }
    if (obligations.empty() && (posted_.empty() || (before.posted == 0 && posted_.size() == 1)))
      break;
    if (mark() != before) continue;
    if (naming || std::ranges::all_of(obligations, is_junction)) break;
    naming = true;
  }
  return true;
}

/// Successive sweeps run in opposite directions, so that a chain of implications takes few of them
/// whichever way it is written.
bool Propagator::sweep(Obligations& obligations, bool naming) {
  ++sweeps_;
  valuation_.refresh();
  worklist_.swap(obligations);
  obligations.clear();
  while (!worklist_.empty()) {
    const Term obligation = worklist_.back();
    worklist_.pop_back();
    if (std::exchange(swept_[obligation], sweeps_) == sweeps_) continue;
    ++effort_.units;
    if (obligation.is(Kind::And)) {
      worklist_.insert(worklist_.end(), obligation.children().rbegin(),
                       obligation.children().rend());
      continue;
    }
    const Status status =
        obligation.is(Kind::Or) ? require_any(obligation) : require_literal(obligation, naming);
    if (status == Status::Fails) return false;
    if (status == Status::Open) obligations.push_back(obligation);
  }
  return true;
}

/// Holds also if one operand is left, which then joins the worklist.
Status Propagator::require_any(Term disjunction) {
  if (const Status known = valuation_.status(disjunction); known != Status::Open) return known;
  Term only;
  for (Term operand : disjunction.children()) {
    if (valuation_.status(operand) == Status::Fails) continue;
    if (only) return Status::Open;
    only = operand;
  }
  worklist_.push_back(only);
  return Status::Holds;
}

Status Propagator::require_literal(Term literal, bool naming) {
  if (const Term occurrence = free_occurrence(literal)) {
    std::optional<Constraint> rest = valuation_.constraint(literal, naming, occurrence);
    // Naming the rest may have named the occurrence, as in x = f(x).
    if (rest && !window_.value(occurrence)) {
      rest->form.scale(-1 / valuation_.shape(literal).form.factor_of(occurrence));
      if (may_replace(rest->form, occurrence.sort())) {
        window_.assign(occurrence, std::move(rest->form));
        return Status::Holds;
      }
    }
  }
  std::optional<Constraint> constraint = valuation_.constraint(literal, naming);
  if (!constraint) return Status::Open;
  if (const Status known = facts_.status(*constraint); known != Status::Open) return known;
  if (!naming && !valuation_.is_flat(literal)) return Status::Open;
  return post(std::move(*constraint)) ? Status::Holds : Status::Fails;
}

/// A free occurrence that the literal could be solved for, in the next state if there is one.
Term Propagator::free_occurrence(Term equation) {
  const Constraint& shape = valuation_.shape(equation);
  Term found;
  if (shape.relation != Kind::Equal) return found;
  for (const Linear::Addend& addend : shape.form.addends) {
    if (!Window::is_occurrence(addend.unknown) || window_.value(addend.unknown)) continue;
    if (!found || !found.is(Kind::Next)) found = addend.unknown;
  }
  return found;
}

bool Propagator::post(Constraint constraint) {
  posted_.push_back(constraint);
  return facts_.learn(std::move(constraint));
}

std::vector<Term> Propagator::residual(const Obligations& obligations, std::size_t from) {
  std::vector<Term> formulas;
  for (std::size_t i = from; i < posted_.size(); ++i) {
    formulas.push_back(formula_of(store_, posted_[i]));
  }
  if (obligations.empty()) return formulas;
  valuation_.refresh();
  std::ranges::copy(valuation_.residuals(obligations), std::back_inserter(formulas));
  return formulas;
}

void Propagator::undo(const Mark& mark) {
  facts_.undo(mark.facts);
  window_.undo(mark.occurrences);
  posted_.resize(mark.posted);
}

void Propagator::advance() {
  facts_.commit();
  posted_.clear();
  window_.advance();
}

}  // namespace ltlrace::propagation
