#include "engine/propagation/window.h"

namespace ltlrace::propagation {
namespace {

Term variable_of(Term occurrence) { return occurrence.is(Kind::Next) ? occurrence[0] : occurrence; }

}  // namespace

Window::Window(const TransitionSystem& system) : system_(system) {
  const auto add = [&](Term variable, const Request* request) {
    if (variable.id() >= index_.size()) index_.resize(variable.id() + 1);
    index_[variable.id()] = static_cast<std::uint32_t>(slots_.size());
    slots_.push_back({{}, request});
  };
  for (Term variable : system.variables) add(variable, nullptr);
  for (const Request& request : system.requests) add(request.variable, &request);
  inherited_.push_back(system.start());
  slot(inherited_[0], 0) = {1, truth_values_[1]};
}

const Linear* Window::value(Term occurrence) const {
  if (occurrence == system_.more) return &truth_values_[last_ ? 0 : 1];
  const Slots& slots = slots_of(variable_of(occurrence));
  if (last_ && slots.request && occurrence.is(Kind::Next)) {
    return &truth_values_[slots.request->strong ? 0 : 1];
  }
  const Slot& found = slots.by_parity[state_of(occurrence) % 2];
  return found.until == state_of(occurrence) + 1 ? &found.value : nullptr;
}

void Window::assign(Term occurrence, Linear value) {
  slot(variable_of(occurrence), state_of(occurrence)) = {state_of(occurrence) + 1,
                                                         std::move(value)};
  assigned_.push_back(occurrence);
}

const Linear& Window::name(TermStore& store, Term occurrence) {
  assign(occurrence,
         Linear::of(store.stepped(variable_of(occurrence).symbol(), state_of(occurrence))));
  return *value(occurrence);
}

Snapshot Window::values() const {
  Snapshot found;
  found.reserve(inherited_.size() + assigned_.size());
  for (Term variable : inherited_) found.emplace_back(variable, *value(variable));
  for (Term occurrence : assigned_) {
    if (!occurrence.is(Kind::Next)) found.emplace_back(occurrence, *value(occurrence));
  }
  return found;
}

Snapshot Window::next_values() const {
  Snapshot found;
  for (Term occurrence : assigned_) {
    if (occurrence.is(Kind::Next)) found.emplace_back(occurrence[0], *value(occurrence));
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
  for (Term occurrence : assigned_) {
    if (occurrence.is(Kind::Next)) inherited_.push_back(occurrence[0]);
  }
  assigned_.clear();
  default_history();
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
  if (state > 0) default_history();
}

void Window::default_history() {
  for (Term variable : system_.history) {
    if (value(variable)) continue;
    slot(variable, state_) = {state_ + 1, truth_values_[1]};
    inherited_.push_back(variable);
  }
}

}  // namespace ltlrace::propagation
