#include "engine/propagation/trace_values.h"

#include "engine/system/unroll.h"

namespace ltlrace::propagation {
namespace {

std::size_t bytes_of(const Number& number) {
  return sizeof(Number) + (number.to_int64() ? 0 : 64 + 8 * number.words());
}

std::vector<Value> arguments_of(Term table_entry) {
  std::vector<Value> arguments;
  for (Term value : table_entry.children()) {
    arguments.push_back(value.is(Kind::Numeral) ? value.number() : value.is(Kind::True) ? 1 : 0);
  }
  return arguments;
}

}  // namespace

TraceValues::TraceValues(TermStore& store, const TransitionSystem& system)
    : store_(store), system_(system) {
  for (Symbol output : system.outputs) {
    if (output.role() != Role::Variable) continue;
    columns_[store.leaf(output)] = &witness_.variables[output];
  }
}

void TraceValues::append(const Snapshot& state) {
  bytes_ += sizeof(Number);
  for (const auto& [variable, value] : state) {
    if (!columns_[variable]) continue;
    bytes_ += bytes_of(value.constant);
    if (value.is_constant()) {
      set(variable, witness_.length, value.constant);
      continue;
    }
    symbolic_.push_back({variable, witness_.length, value});
    bytes_ += sizeof(Symbolic);
    for (const Linear::Addend& addend : value.addends) bytes_ += 24 + bytes_of(addend.factor);
  }
  ++witness_.length;
}

void TraceValues::set(Term variable, std::size_t state, Number value) {
  std::vector<Value>& column = *columns_[variable];
  if (column.size() <= state) column.resize(state + 1);
  column[state] = std::move(value);
}

void TraceValues::fill(std::size_t state, const Snapshot& last,
                       const std::function<Number(const Linear&)>& value) {
  for (auto& [symbol, column] : witness_.variables) column.resize(state);
  for (const Symbolic& entry : symbolic_) {
    if (entry.state < state) set(entry.variable, entry.state, value(entry.value));
  }
  for (const auto& [variable, form] : last) {
    if (columns_[variable]) set(variable, state, value(form));
  }
  for (auto& [symbol, column] : witness_.variables) column.resize(state + 1);
  for (Symbol output : system_.outputs) {
    if (output.role() != Role::Constant) continue;
    witness_.constants[output] = value(Linear::of(store_.leaf(output)));
  }
  witness_.length = state + 1;
}

Witness TraceValues::finish(std::size_t state, const Snapshot& last, Solver& solver) {
  fill(state, last, [&](const Linear& form) {
    Number sum = form.constant;
    for (const auto& [unknown, factor] : form.addends) sum += factor * solver.number(unknown);
    return sum;
  });
  read_structure(system_, solver, witness_);
  return std::move(witness_);
}

Witness TraceValues::finish(std::size_t state, const Snapshot& last, Facts& found) {
  fill(state, last, [&](const Linear& form) { return found.sample(form); });
  // Sampling one entry may bring further unknowns into the list.
  for (std::size_t known = 0; known < found.unknowns().size();) {
    const Term entry = found.unknowns()[known++];
    if (!is_table_entry(entry)) continue;
    witness_.functions[entry.symbol()].table[arguments_of(entry)] = found.sample(Linear::of(entry));
  }
  return std::move(witness_);
}

}  // namespace ltlrace::propagation
