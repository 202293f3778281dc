#include "engine/witness/structure.h"

#include <algorithm>

#include "engine/logic/traverse.h"

namespace ltlrace::witness {

Structure::Structure(const Problem& problem, const Witness& witness)
    : problem_(problem), witness_(witness) {
  for (const auto& [variable, values] : witness.variables) {
    columns_.resize(variable.id() + 1);
    columns_.back() = &values;
  }
}

Number& Structure::bound(Symbol variable) {
  if (variable.id() >= bound_.size()) bound_.resize(variable.id() + 1);
  return bound_[variable.id()];
}

// As a tree, without a memo: the term was written out in full in the formula's text.
Reading Structure::read(Term term, std::size_t state) {
  if (term.size() == 0) return {Reach::Inside, leaf(term, state)};
  Reach reach = Reach::Inside;
  values_.clear();
  enter(term, state, reach);
  while (!frames_.empty()) {
    Frame& top = frames_.back();
    const std::size_t arity = top.term.size();
    if (top.next < arity) {
      enter(top.term[top.next++], top.state, reach);
    } else {
      Number value = combine(top.term, top.state, std::span(values_).last(arity));
      values_.resize(values_.size() - arity + 1);
      values_.back() = std::move(value);
      frames_.pop_back();
    }
  }
  return {reach, std::move(values_.back())};
}

/// Takes the shifts at the top of `term`, outermost first. The first to leave the word decides.
void Structure::enter(Term term, std::size_t state, Reach& reach) {
  for (; term.kind() >= Kind::Next && term.kind() <= Kind::WeakPrev; term = term[0]) {
    const bool forward = term.is(Kind::Next) || term.is(Kind::WeakNext);
    if (state == (forward ? witness_.length - 1 : 0)) {
      const bool strong = term.is(Kind::Next) || term.is(Kind::Prev);
      reach = std::max(reach, strong ? Reach::StrongOutside : Reach::WeakOutside);
      values_.emplace_back();
      return;
    }
    state = forward ? state + 1 : state - 1;
  }
  if (term.size() == 0) {
    values_.push_back(leaf(term, state));
  } else {
    frames_.push_back({term, state, 0});
  }
}

Number Structure::leaf(Term term, std::size_t state) {
  switch (term.kind()) {
    case Kind::Variable: {
      const std::size_t id = term.symbol().id();
      return id < columns_.size() && columns_[id] ? (*columns_[id])[state] : Number();
    }
    case Kind::Constant: {
      const auto found = witness_.constants.find(term.symbol());
      return found == witness_.constants.end() ? Number() : found->second;
    }
    case Kind::Numeral: return term.number();
    case Kind::Bound: return bound(term.symbol());
    default: return literal_value(term).value();
  }
}

Number Structure::combine(Term term, std::size_t state, std::span<const Number> operands) {
  if (term.is(Kind::Apply)) {
    arguments_.clear();
    if (problem_.flexible) arguments_.emplace_back(static_cast<std::int64_t>(state));
    arguments_.insert(arguments_.end(), operands.begin(), operands.end());
    return call(term.symbol(), arguments_);
  }
  if (operands.back().is_zero() && is_division(term.kind())) {
    return call(problem_.store->by_zero(term.kind()), {operands.front()});
  }
  return compute(term.kind(), operands);
}

Number Structure::call(Symbol function, const std::vector<Number>& arguments) {
  const auto found = witness_.functions.find(function);
  if (found == witness_.functions.end()) return 0;
  const Interpretation& meaning = found->second;
  if (const auto row = meaning.table.find(arguments); row != meaning.table.end())
    return row->second;
  if (!meaning.otherwise) return 0;
  Number result = define(function, meaning, arguments);
  const auto size = size_of(function.sort(), witness_);
  if (size && (result < 0 || result >= static_cast<std::int64_t>(*size))) return 0;
  return result;
}

// As a DAG, since a solver's definitions share their subterms.
Number Structure::define(Symbol function, const Interpretation& meaning,
                         const std::vector<Number>& arguments) {
  std::vector<Term>& order = definitions_[function];
  if (order.empty()) std::ranges::sort(order = subterms(meaning.otherwise));
  const auto position = [](const std::vector<Term>& terms, auto found) {
    return static_cast<std::size_t>(found - terms.begin());
  };
  std::vector<Number> values;
  std::vector<Number> operands;
  values.reserve(order.size());
  for (Term term : order) {
    operands.clear();
    for (Term child : term.children()) {
      operands.push_back(values[position(order, std::ranges::lower_bound(order, child))]);
    }
    if (term.is(Kind::Bound)) {
      const std::vector<Term>& parameters = meaning.parameters;
      values.push_back(arguments[position(parameters, std::ranges::find(parameters, term))]);
    } else {
      values.push_back(operands.empty() ? literal_value(term).value()
                                        : compute(term.kind(), operands));
    }
  }
  return values.back();
}

}  // namespace ltlrace::witness
