#include "engine/analysis/propagation/window.h"

namespace ltlrace::propagation {
namespace {

Term variable_of(Term place) { return place.is(Kind::Next) ? place[0] : place; }

}  // namespace

Window::Window(const Tableau& tableau) : tableau_(tableau) {
  const auto add = [&](Term variable, const Request* request) {
    if (variable.id() >= index_.size()) index_.resize(variable.id() + 1);
    index_[variable.id()] = static_cast<std::uint32_t>(slots_.size());
    slots_.push_back({{}, request});
  };
  for (Term variable : tableau.variables) add(variable, nullptr);
  for (const Request& request : tableau.requests) add(request.variable, &request);
  inherited_.push_back(tableau.requests[0].variable);
  slot(inherited_[0], 0) = {1, truth_values_[1]};
}

const Linear* Window::value(Term place) const {
  if (place == tableau_.more) return &truth_values_[last_ ? 0 : 1];
  const Slots& slots = slots_of(variable_of(place));
  if (last_ && slots.request && place.is(Kind::Next)) {
    return &truth_values_[slots.request->strong ? 0 : 1];
  }
  const Slot& found = slots.by_parity[state_of(place) % 2];
  return found.until == state_of(place) + 1 ? &found.value : nullptr;
}

void Window::assign(Term place, Linear value) {
  slot(variable_of(place), state_of(place)) = {state_of(place) + 1, std::move(value)};
  assigned_.push_back(place);
}

const Linear& Window::name(TermStore& store, Term place) {
  assign(place, Linear::of(store.stepped(variable_of(place).symbol(), state_of(place))));
  return *value(place);
}

Snapshot Window::values() const {
  Snapshot found;
  found.reserve(inherited_.size() + assigned_.size());
  for (Term variable : inherited_) found.emplace_back(variable, *value(variable));
  for (Term place : assigned_) {
    if (!place.is(Kind::Next)) found.emplace_back(place, *value(place));
  }
  return found;
}

Snapshot Window::next_values() const {
  Snapshot found;
  for (Term place : assigned_) {
    if (place.is(Kind::Next)) found.emplace_back(place[0], *value(place));
  }
  return found;
}

void Window::undo(std::size_t count) {
  for (; assigned_.size() > count; assigned_.pop_back()) {
    slot(variable_of(assigned_.back()), state_of(assigned_.back())).until = 0;
  }
}

void Window::advance() {
  ++state_;
  inherited_.clear();
  for (Term place : assigned_) {
    if (place.is(Kind::Next)) inherited_.push_back(place[0]);
  }
  assigned_.clear();
  remember_all();
}

void Window::enter(std::size_t state, const Snapshot& values) {
  undo(0);
  for (Term variable : inherited_) slot(variable, state_).until = 0;
  inherited_.clear();
  state_ = state;
  for (const auto& [variable, value] : values) {
    slot(variable, state) = {state + 1, value};
    inherited_.push_back(variable);
  }
  if (state > 0) remember_all();
}

void Window::remember_all() {
  for (Term memory : tableau_.memories) {
    if (value(memory)) continue;
    slot(memory, state_) = {state_ + 1, truth_values_[1]};
    inherited_.push_back(memory);
  }
}

}  // namespace ltlrace::propagation
