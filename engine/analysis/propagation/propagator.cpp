#include "engine/analysis/propagation/propagator.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace::propagation {
namespace {

/// Bounds can creep towards a limit for ever, so propagation has to stop somewhere.
constexpr int most_rounds = 24;

}  // namespace

Duties Propagator::duties() {
  Duties duties;
  duties.reserve(tableau_.always.size() + window_.inherited().size() + 1);
  duties.assign(tableau_.always.rbegin(), tableau_.always.rend());
  for (Term variable : window_.inherited()) {
    const Request* request = window_.request(variable);
    if (!request) continue;
    const Linear& made = *window_.value(variable);
    if (!made.is_constant()) {
      duties.push_back(implication(store_, variable, request->body));
    } else if (!made.constant.is_zero()) {
      duties.push_back(request->body);
    }
  }
  if (window_.state() == 0) duties.push_back(tableau_.initial);
  return duties;
}

bool Propagator::settle(Duties& duties) {
  bool naming = false;  // Unknowns are made only once nothing more follows without them.
  for (int round = 0; round < most_rounds; ++round) {
    const Mark before = mark();
    if (!sweep(duties, naming)) return false;
    for (std::size_t i = 0; i < before.posted; ++i) {
      effort_.units += posted_[i].form.addends.size();
      if (!facts_.learn(posted_[i])) return false;
    }
    if (duties.empty() && (posted_.empty() || (before.posted == 0 && posted_.size() == 1))) break;
    if (mark() != before) continue;
    if (naming || std::ranges::all_of(duties, is_junction)) break;
    naming = true;
  }
  return true;
}

/// Successive sweeps run in opposite directions, so that a chain of implications takes few of them
/// whichever way it is written.
bool Propagator::sweep(Duties& duties, bool naming) {
  ++sweeps_;
  valuation_.refresh();
  agenda_.swap(duties);
  duties.clear();
  while (!agenda_.empty()) {
    const Term duty = agenda_.back();
    agenda_.pop_back();
    if (std::exchange(swept_[duty], sweeps_) == sweeps_) continue;
    ++effort_.units;
    if (duty.is(Kind::And)) {
      agenda_.insert(agenda_.end(), duty.children().rbegin(), duty.children().rend());
      continue;
    }
    const Status status = duty.is(Kind::Or) ? require_any(duty) : require_literal(duty, naming);
    if (status == Status::Fails) return false;
    if (status == Status::Open) duties.push_back(duty);
  }
  return true;
}

/// Holds also if one operand is left, which then joins the agenda.
Status Propagator::require_any(Term disjunction) {
  if (const Status known = valuation_.status(disjunction); known != Status::Open) return known;
  Term only;
  for (Term operand : disjunction.children()) {
    if (valuation_.status(operand) == Status::Fails) continue;
    if (only) return Status::Open;
    only = operand;
  }
  agenda_.push_back(only);
  return Status::Holds;
}

Status Propagator::require_literal(Term literal, bool naming) {
  if (const Term place = free_place(literal)) {
    std::optional<Constraint> rest = valuation_.constraint(literal, naming, place);
    // Naming the rest may have named the place, as in x = f(x).
    if (rest && !window_.value(place)) {
      rest->form.scale(-1 / valuation_.shape(literal).form.factor_of(place));
      if (may_replace(rest->form, place.sort())) {
        window_.assign(place, std::move(rest->form));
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

/// A free place that the literal could be solved for, in the next state if there is one.
Term Propagator::free_place(Term equation) {
  const Constraint& shape = valuation_.shape(equation);
  Term found;
  if (shape.relation != Kind::Equal) return found;
  for (const Linear::Addend& addend : shape.form.addends) {
    if (!Window::is_place(addend.unknown) || window_.value(addend.unknown)) continue;
    if (!found || !found.is(Kind::Next)) found = addend.unknown;
  }
  return found;
}

bool Propagator::post(Constraint constraint) {
  posted_.push_back(constraint);
  return facts_.learn(std::move(constraint));
}

std::vector<Term> Propagator::residue(const Duties& duties, std::size_t from) {
  std::vector<Term> formulas;
  for (std::size_t i = from; i < posted_.size(); ++i) {
    formulas.push_back(formula_of(store_, posted_[i]));
  }
  if (duties.empty()) return formulas;
  valuation_.refresh();
  std::ranges::copy(valuation_.remainders(duties), std::back_inserter(formulas));
  return formulas;
}

void Propagator::undo(const Mark& mark) {
  facts_.undo(mark.facts);
  window_.undo(mark.places);
  posted_.resize(mark.posted);
}

void Propagator::advance() {
  facts_.commit();
  posted_.clear();
  window_.advance();
}

}  // namespace ltlrace::propagation
