#include "engine/planning/circuit.h"

#include <algorithm>
#include <set>

#include "engine/logic/traverse.h"

namespace ltlrace::planning {
namespace {

bool is_numeric_comparison(Term term) {
  return category(term.kind()) == Category::Comparison && !term[0].sort().is_bool();
}

bool is_linear_operator(Term term) {
  if (term.is(Kind::Multiply)) return term[0].is(Kind::Numeral) || term[1].is(Kind::Numeral);
  return term.is(Kind::Numeral) || term.is(Kind::Add) || term.is(Kind::Subtract) ||
         term.is(Kind::Negate) || term.is(Kind::ToReal);
}

std::vector<GateInput> plain_inputs(const std::vector<GateId>& gates) {
  std::vector<GateInput> inputs;
  inputs.reserve(gates.size());
  for (const GateId gate : gates) inputs.push_back({gate});
  return inputs;
}

}  // namespace

Circuit::Circuit(std::span<const Term> variables, Word one) : one_(one) {
  for (const Term variable : variables) {
    compiled_.emplace(Signed{variable}, static_cast<GateId>(gates_.size()));
    gates_.push_back({.kind = GateKind::Variable});
  }
}

GateId Circuit::add(Gate gate, const std::vector<GateInput>& inputs) {
  std::vector<Word> key{static_cast<Word>(gate.kind), gate.strict,
                        static_cast<Word>(gate.operation), gate.constant, gate.operand};
  for (const GateInput& input : inputs) key.insert(key.end(), {input.gate, input.factor});
  const auto [known, is_new] = unique_.try_emplace(std::move(key), static_cast<GateId>(size()));
  if (!is_new) return known->second;
  gate.first = static_cast<std::uint32_t>(inputs_.size());
  gate.size = static_cast<std::uint32_t>(inputs.size());
  inputs_.insert(inputs_.end(), inputs.begin(), inputs.end());
  gates_.push_back(gate);
  return known->second;
}

GateId Circuit::junction(GateKind kind, std::vector<GateId> parts) {
  const bool conjunction = kind == GateKind::And;
  const GateId absorbing = constant(!conjunction);
  std::erase(parts, constant(conjunction));
  if (std::ranges::count(parts, absorbing) > 0) return absorbing;
  if (parts.size() < 2) return parts.empty() ? constant(conjunction) : parts[0];
  return add({.kind = kind}, plain_inputs(parts));
}

const Linear& Circuit::linear_form(Term term) {
  const auto [known, is_new] = forms_.try_emplace(term);
  if (is_new) known->second = term.sort().is_bool() ? difference_of(term) : linearize(term);
  return known->second;
}

GateId Circuit::sum(const Linear& form, const Number& scale) {
  const Number offset = form.constant * scale;
  if (form.is_constant()) return constant(words.word(offset));
  std::vector<Number> factors;
  Number unit = Number::gcd(1, offset);
  for (const auto& [unknown, factor] : form.addends)
    unit = Number::gcd(unit, factors.emplace_back(factor * scale / one(unknown.sort())));
  std::vector<GateInput> inputs;
  for (std::size_t i = 0; i < factors.size(); ++i)
    inputs.push_back({compiled_.at({form.addends[i].unknown}), words.word(factors[i] / unit)});
  return add({.kind = GateKind::Sum,
              .constant = words.word(offset / unit),
              .operand = words.word(1 / unit)},
             inputs);
}

GateId Circuit::normalised(const Linear& form, Number& scale) {
  Number unit;
  for (const auto& [unknown, factor] : form.addends)
    unit = Number::gcd(unit, factor / one(unknown.sort()));
  scale = unit.is_zero() ? 1 : 1 / unit;
  return sum(form, scale);
}

GateId Circuit::at_least(Linear form, bool strict) {
  if (form.is_constant()) return constant(strict ? form.constant > 0 : form.constant >= 0);
  Number bound = -std::exchange(form.constant, 0);
  Number scale;
  const GateId input = normalised(form, scale);
  bound *= scale;
  const Number least = strict ? bound.floor() + 1 : bound.ceil();
  if (form.over_integers()) {
    bound = least;
    strict = false;
  }
  return add({.kind = GateKind::AtLeast,
              .strict = strict,
              .constant = words.word(least),
              .operand = words.word(bound)},
             {{input}});
}

GateId Circuit::compare(Term comparison, bool positive) {
  Linear up = linear_form(comparison);
  Linear down = up;
  down.scale(-1);
  if (comparison.is(Kind::Equal) || comparison.is(Kind::Distinct)) {
    const bool equal = comparison.is(Kind::Equal) == positive;
    return junction(equal ? GateKind::And : GateKind::Or,
                    {at_least(up, !equal), at_least(down, !equal)});
  }
  const bool less = comparison.is(Kind::Less) || comparison.is(Kind::LessEqual);
  const bool strict = comparison.is(Kind::Less) || comparison.is(Kind::Greater);
  return at_least(less == positive ? down : up, strict == positive);
}

std::vector<Circuit::Signed> Circuit::operands_of(const Signed& key) {
  const auto [term, positive] = key;
  std::vector<Signed> found;
  if (is_numeric_comparison(term) || is_linear_operator(term)) {
    for (const Linear::Addend& addend : linear_form(term).addends)
      found.push_back({addend.unknown});
  } else if (!term.sort().is_bool() || is_junction(term)) {
    for (const Term child : term.children()) found.push_back({child, positive});
  } else if (term.is(Kind::Not)) {
    found = {{term[0], !positive}};
  } else if (term.is(Kind::Implies)) {
    found = {{term[0], !positive}, {term[1], positive}};
  } else if (term.is(Kind::Ite)) {
    found = {{term[0]}, {term[1], positive}, {term[0], false}, {term[2], positive}};
  } else if (term.size() == 2) {
    const bool same = term.is(Kind::Distinct) != positive;
    found = {{term[0]}, {term[1], same}, {term[0], false}, {term[1], !same}};
  }
  return found;
}

GateId Circuit::combine(const Signed& key, const std::vector<GateId>& in) {
  const auto [term, positive] = key;
  if (term.is(Kind::Variable)) return add({.kind = GateKind::Not}, {{compiled_.at({term})}});
  if (term.is(Kind::Element)) return constant(static_cast<Word>(term.index()));
  if (is_numeric_comparison(term)) return compare(term, positive);
  if (is_linear_operator(term)) return sum(linear_form(term), one(term.sort()));
  if (!term.sort().is_bool()) {
    if (term.is(Kind::Ite)) return add({.kind = GateKind::Ite}, plain_inputs(in));
    return add(
        {.kind = GateKind::Nonlinear, .operation = term.kind(), .operand = one(term[0].sort())},
        plain_inputs(in));
  }
  if (in.empty()) return constant(term.is(Kind::True) == positive);
  if (term.is(Kind::Not)) return in[0];
  if (is_junction(term) || term.is(Kind::Implies))
    return junction(term.is(Kind::And) == positive ? GateKind::And : GateKind::Or, in);
  return junction(GateKind::Or, {both(in[0], in[1]), both(in[2], in[3])});
}

GateId Circuit::compile(Term term, bool positive) {
  if (const auto known = compiled_.find({term, positive}); known != compiled_.end())
    return known->second;
  return bottom_up(
      Signed{term, positive}, compiled_, [&](const Signed& key) { return operands_of(key); },
      [&](const Signed& key, const std::vector<GateId>& in) { return combine(key, in); });
}

std::vector<GateId> Circuit::conjuncts(GateId root) const {
  std::vector<GateId> found;
  std::set<GateId> opened;
  for (std::vector<GateId> open{root}; !open.empty();) {
    const GateId gate = open.back();
    open.pop_back();
    if (gates_[gate].kind != GateKind::And) {
      if (gates_[gate].kind != GateKind::Constant || gates_[gate].constant == 0)
        found.push_back(gate);
    } else if (opened.insert(gate).second) {
      for (const GateInput& input : inputs(gate)) open.push_back(input.gate);
    }
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<GateId> Circuit::cone(std::span<const GateId> roots) const {
  std::set<GateId> found(roots.begin(), roots.end());
  for (auto gate = found.end(); gate != found.begin();) {
    for (const GateInput& input : inputs(*--gate)) found.insert(input.gate);
  }
  return {found.begin(), found.end()};
}

}  // namespace ltlrace::planning
