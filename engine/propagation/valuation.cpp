#include "engine/propagation/valuation.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace::propagation {
namespace {

bool is_compound(Term term) { return term.size() > 0 && !term.is(Kind::Next); }

Linear shape_of_term(Term term) {
  if (term.is(Kind::True) || term.is(Kind::False)) return {term.is(Kind::True) ? 1 : 0, {}};
  return linearize(term);
}

Constraint shape_of_literal(Term literal) {
  const bool positive = !literal.is(Kind::Not);
  const Term atom = positive ? literal : literal[0];
  if (category(atom.kind()) != Category::Comparison) {
    Linear form = shape_of_term(atom);
    form.constant -= positive ? 1 : 0;
    return {std::move(form), Kind::Equal};
  }
  Linear form = difference_of(atom);
  if (positive) return {std::move(form), atom.kind()};
  if (atom.is(Kind::Equal)) return {std::move(form), Kind::Distinct};
  form.scale(-1);
  return {std::move(form), atom.is(Kind::Less) ? Kind::LessEqual : Kind::Less};
}

/// Whether a compound gets its value by substitution and folding, rather than from its children: a
/// formula that stands as an atom or as an operand, or a choice by anything but an equality.
bool is_substituted(Term term) {
  return category(term.kind()) == Category::Comparison || builds_formulas(term.kind()) ||
         (term.is(Kind::Ite) && !term[0].is(Kind::Equal));
}

/// What must have a value for such a compound to fold: its occurrences, constants, variables of a
/// given state, and outermost applications.
std::vector<Term> inputs_of(Term formula) {
  std::vector<Term> inputs;
  std::unordered_set<Term> seen;
  const auto done = [&](Term term) {
    const bool input = Window::is_occurrence(term) || term.is(Kind::Constant) ||
                       term.is(Kind::Stepped) || (term.is(Kind::Apply) && !term.has(Trait::Bound));
    if (input && seen.insert(term).second) inputs.push_back(term);
    return seen.contains(term);
  };
  post_order(formula, done, [&](Term term) { seen.insert(term); });
  return inputs;
}

std::vector<Term> operands_of(Term term) {
  if (is_substituted(term)) return inputs_of(term);
  return {term.children().begin(), term.children().end()};
}

/// The value of an arithmetic operator, where it is linear in the values of the operands.
std::optional<Linear> calculate(Kind kind, std::vector<Linear>& values) {
  if (kind == Kind::Multiply && values[0].is_constant()) std::swap(values[0], values[1]);
  if (!values.back().is_constant()) return std::nullopt;
  const Number last = values.back().constant;
  if (kind == Kind::ToInt) return Linear{last.floor(), {}};
  if (kind != Kind::Multiply && last.is_zero()) return std::nullopt;
  if (kind == Kind::Multiply || kind == Kind::Divide) {
    values[0].scale(kind == Kind::Multiply ? last : 1 / last);
    return std::move(values[0]);
  }
  if (!values[0].is_constant()) return std::nullopt;
  return Linear{(kind == Kind::Modulo ? Number::mod : Number::div)(values[0].constant, last), {}};
}

}  // namespace

Valuation::Node& Valuation::find_node(TermTable<Node*>& table, Term term, bool literal) {
  Node*& found = table[term];
  if (found) return *found;
  Node& made = *(found = &nodes_.emplace_back());
  if (literal) made.shapes.push_back(shape_of_literal(term));
  if (!literal) made.operands = operands_of(term);
  for (Term operand : made.operands) {
    const bool condition = term.is(Kind::Ite) && !is_substituted(term) && made.shapes.empty();
    made.shapes.push_back({condition ? difference_of(operand) : shape_of_term(operand)});
  }
  for (const Constraint& shape : made.shapes) {
    for (const Linear::Addend& addend : shape.form.addends) {
      if (is_compound(addend.unknown)) made.compounds.push_back(addend.unknown);
    }
  }
  return made;
}

Status Valuation::status(Term formula) {
  if (memo_[formula].round != round_) stack_.emplace_back(formula, 0);
  while (!stack_.empty()) {
    const auto [term, next] = stack_.back();
    const Status decisive = term.is(Kind::And) ? Status::Fails : Status::Holds;
    Status result = decisive;
    if (!is_junction(term)) {
      result = literal_status(term);
    } else if (next == term.size()) {
      const auto open = [&](Term child) { return memo_[child].status == Status::Open; };
      result = std::ranges::any_of(term.children(), open) ? Status::Open : memo_[term[0]].status;
    } else if (memo_[term[next]].round != round_) {
      stack_.emplace_back(term[next], 0);
      continue;
    } else if (memo_[term[next]].status != decisive) {
      ++stack_.back().second;
      continue;
    }
    memo_[term] = {round_, result};
    stack_.pop_back();
  }
  return memo_[formula].status;
}

Status Valuation::literal_status(Term literal) {
  const std::optional<Constraint> known = constraint(literal, sampling_ == Sampling::All);
  return known ? facts_.status(*known) : Status::Open;
}

std::vector<Term> Valuation::residuals(std::vector<Term> formulas) {
  TermMap memo;
  const auto done = [&](Term term) {
    if (memo.contains(term)) return true;
    const Status known = status(term);
    if (known == Status::Open && is_junction(term)) return false;
    memo[term] = known == Status::Open ? formula_of(store_, *constraint(term, true))
                                       : store_.boolean(known == Status::Holds);
    return true;
  };
  for (Term& formula : formulas) {
    post_order(formula, done, [&](Term term) { substitute(store_, term, memo); });
    formula = memo.at(formula);
  }
  return formulas;
}

std::optional<Constraint> Valuation::constraint(Term literal, bool naming, Term without) {
  const Node& compiled = node(literal);
  if (!compiled.compounds.empty()) evaluate_compounds(compiled, naming);
  std::optional<Linear> form = combine(compiled.shapes[0].form, naming, without);
  if (!form) return std::nullopt;
  return Constraint{std::move(*form), compiled.shapes[0].relation};
}

void Valuation::evaluate_compounds(const Node& outer, bool naming) {
  ++pass_;
  std::vector<Term> stack = outer.compounds;
  while (!stack.empty()) {
    const Term term = stack.back();
    Node& top = compound(term);
    const std::size_t height = stack.size();
    for (Term inner : top.compounds) {
      if (compound(inner).pass != pass_) stack.push_back(inner);
    }
    if (stack.size() > height) continue;
    stack.pop_back();
    if (std::exchange(top.pass, pass_) != pass_) top.value = evaluate(term, top, naming);
  }
}

std::optional<Linear> Valuation::combine(const Linear& shape, bool naming, Term without) {
  effort_.units += 1 + shape.addends.size();
  Linear sum{shape.constant, {}};
  for (const auto& [term, factor] : shape.addends) {
    if (term == without) continue;
    const Linear* value = nullptr;
    if (Window::is_occurrence(term)) {
      value = window_.value(term);
      if (!value && naming) value = &window_.name(store_, term);
    } else if (!is_compound(term)) {
      sum.addends.push_back({term, factor});
      continue;
    } else if (const std::optional<Linear>& found = compound(term).value) {
      value = &*found;
    }
    if (!value) return std::nullopt;
    sum.constant += factor == 1 ? value->constant : value->constant * factor;
    for (const Linear::Addend& addend : value->addends) {
      sum.addends.push_back({addend.unknown, addend.factor * factor});
    }
  }
  if (sum.is_constant()) return sum;
  sum.tidy();
  facts_.resolve(sum);
  return sampling_ == Sampling::All ? Linear{facts_.sample(std::move(sum)), {}} : std::move(sum);
}

std::optional<Linear> Valuation::evaluate(Term term, const Node& compiled, bool naming) {
  std::vector<Linear> values;
  for (const Constraint& shape : compiled.shapes) {
    std::optional<Linear> value = combine(shape.form, naming);
    if (!value) return std::nullopt;
    if (sampling_ != Sampling::None) value = Linear{facts_.sample(std::move(*value)), {}};
    values.push_back(std::move(*value));
  }
  if (category(term.kind()) == Category::Arithmetic) {
    if (std::optional<Linear> plain = calculate(term.kind(), values)) return plain;
  }
  return apply(term, compiled, std::move(values));
}

/// The compound over the values of its operands: an unknown, unless a condition is settled.
Linear Valuation::apply(Term term, const Node& compiled, std::vector<Linear> values) {
  std::vector<Term> operands;
  if (term.is(Kind::Ite) && !is_substituted(term)) {
    const Constraint condition{std::move(values[0]), Kind::Equal};
    const Status known = facts_.status(condition);
    if (known != Status::Open) return std::move(values[known == Status::Holds ? 1 : 2]);
    operands.push_back(formula_of(store_, condition));
  }
  for (std::size_t i = operands.size(); i < values.size(); ++i) {
    operands.push_back(term_of(store_, values[i], compiled.operands[i].sort()));
  }
  if (!is_substituted(term)) return Linear::of(store_.rebuild(term, operands));
  TermMap memo;
  for (std::size_t i = 0; i < operands.size(); ++i) memo[compiled.operands[i]] = operands[i];
  return shape_of_term(substitute(store_, term, memo));
}

}  // namespace ltlrace::propagation
