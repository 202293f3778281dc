#include "engine/witness/witness.h"

#include <utility>

#include "engine/logic/bits.h"

namespace ltlrace {

void Column::append(const ClosedForm& form) {
  if (!form.constant()) varying_.emplace(size(), form);
  emplace_back(form.at_origin());
}

void Column::prepend(const std::vector<Value>& values) {
  insert(begin(), values.begin(), values.end());
  for (auto& [row, form] : std::exchange(varying_, {})) varying_.emplace(row + values.size(), form);
}

ClosedForm Column::form(std::size_t row) const {
  const auto found = varying_.find(row);
  return found == varying_.end() ? ClosedForm(at(row).number()) : found->second;
}

Value Column::in_iteration(std::size_t row, std::span<const Number> counters, Sort sort) const {
  const auto found = varying_.find(row);
  if (found == varying_.end()) return at(row);
  const Number value = found->second.at(counters);
  return sort.is_bits() ? wrapped(value, sort) : value;
}

void for_each_state(const Witness& witness, const StateVisitor& visit) {
  if (witness.has_loops()) return for_each_state(witness.segments, visit);
  for (std::size_t row = 0; row < witness.length; ++row) visit(row, {});
}

Witness expanded(Witness witness) {
  if (!witness.has_loops()) return witness;
  for (auto& [variable, column] : witness.variables) {
    const Column rows = std::exchange(column, {});
    Column& states = column;
    const Sort sort = variable.sort();
    states.reserve(witness.length);
    for_each_state(witness, [&](std::size_t row, std::span<const Number> counters) {
      states.push_back(rows.in_iteration(row, counters, sort));
    });
  }
  witness.segments.clear();
  return witness;
}

void prepend(Witness& witness, std::size_t states,
             const std::map<Symbol, std::vector<Value>>& columns) {
  for (const auto& [variable, values] : columns) {
    Column& column = witness.variables[variable];
    column.resize(witness.rows());
    column.prepend(values);
  }
  witness.length += states;
  if (!witness.has_loops()) return;
  for (Segment& segment : witness.segments) segment.row += states;
  witness.segments.insert(witness.segments.begin(), states, {});
  for (std::size_t row = 0; row < states; ++row) witness.segments[row].row = row;
}

void WitnessBuilder::add_state(const std::map<Symbol, ClosedForm>& values) {
  for (const auto& [variable, form] : values) {
    Column& column = witness_.variables[variable];
    column.resize(rows_);
    column.append(form);
  }
  witness_.segments.push_back({.row = rows_++});
}

void WitnessBuilder::open_loop(std::uint64_t count) {
  open_.push_back(witness_.segments.size());
  witness_.segments.push_back({.count = count});
}

void WitnessBuilder::close_loop() {
  witness_.segments[open_.back()].body = witness_.segments.size() - open_.back() - 1;
  open_.pop_back();
}

std::optional<Witness> WitnessBuilder::finish() {
  while (!open_.empty()) close_loop();
  const std::optional<std::size_t> length = count_states(witness_.segments);
  if (!length) return std::nullopt;
  witness_.length = *length;
  for (auto& [variable, column] : witness_.variables) column.resize(rows_);
  if (witness_.segments.size() == rows_) witness_.segments.clear();
  return std::move(witness_);
}

}  // namespace ltlrace
