#include "engine/strategies/tree/stepping.h"

#include <algorithm>

#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"

namespace ltlrace::tree {
namespace {

bool is_enumeration(Sort sort) { return sort.kind() == SortKind::Enumeration; }
Sort encoded_sort(Sort sort) { return is_enumeration(sort) ? Sort::integer() : sort; }
bool looks_back(Term term) { return term.is(Kind::Prev) || term.is(Kind::WeakPrev); }

bool joins_formulas(Term term) { return builds_formulas(term.kind()) || term.is(Kind::Ite); }

bool lies_in(const Value& value, Sort sort) {
  return !is_enumeration(sort) ||
         (value.number() >= 0 && value.number() < std::ssize(sort.values()));
}

Value clamped(const Value& value, Sort sort) { return lies_in(value, sort) ? value : Value(); }

std::vector<Term> instances(TermStore& store, Term body, Term bound, Sort enumeration) {
  std::vector<Term> found;
  for (std::int64_t value = 0; value < std::ssize(enumeration.values()); ++value) {
    TermMap memo{{bound, store.numeral(value, Sort::integer())}};
    found.push_back(substitute(store, body, memo));
  }
  return found;
}

}  // namespace

Features Stepping::features() const {
  Features features = features_of(problem_.formula);
  features.integers |= problem_.flexible && features.functions;
  return features;
}

Term Stepping::goes_on(std::size_t state) { return store_.stepped(goes_on_, state); }

Term Stepping::at(Term formula, std::size_t state) {
  std::vector<Place> stack{{formula, state}};
  std::vector<Stepped> operands;
  while (!stack.empty()) {
    const Place place = stack.back();
    if (memo_.contains(place)) {
      stack.pop_back();
      continue;
    }
    operands.clear();
    for (const Place& operand : operands_of(place)) {
      const auto found = memo_.find(operand);
      found == memo_.end() ? stack.push_back(operand) : operands.push_back(found->second);
    }
    if (stack.back() != place) continue;
    memo_.emplace(place, step(place, operands));
    ++effort_.units;
  }
  return truth(memo_.at({formula, state}));
}

std::vector<Stepping::Place> Stepping::operands_of(Place place) {
  auto [term, state, in_atom] = place;
  if (const auto step = fixed_step_of(term)) {
    const std::int64_t target = static_cast<std::int64_t>(state) + step->distance;
    if (target < 0) return {};
    return {{step->operand, static_cast<std::size_t>(target)}};
  }
  if (looks_back(term) && state == 0) return {};
  if (category(term.kind()) == Category::Shift) state = looks_back(term) ? state - 1 : state + 1;
  std::vector<Place> operands;
  // The context matters only to a formula with a shift. Any other term has one place for all.
  for (Term child : term.children()) {
    const bool condition =
        child.has(Trait::Shift) && joins_formulas(child) && (in_atom || !joins_formulas(term));
    operands.push_back({child, state, condition});
  }
  return operands;
}

Stepping::Stepped Stepping::step(Place place, std::span<const Stepped> operands) {
  if (category(place.term.kind()) == Category::Shift) return shift(place, operands);
  if (fixed_step_of(place.term)) {
    return {neighbour(place, operands), store_.boolean(false), store_.boolean(false)};
  }
  const bool connective = joins_formulas(place.term) && !place.in_atom;
  std::vector<Term> values;
  std::vector<Term> strong;
  std::vector<Term> weak;
  for (const Stepped& operand : operands) {
    // A connective takes the truth values of atoms, in which their strength is spent.
    values.push_back(connective ? truth(operand) : operand.value);
    if (connective) continue;
    strong.push_back(operand.strong_exit);
    weak.push_back(operand.weak_exit);
  }
  return {value(place, std::move(values)), disjunction(store_, strong), disjunction(store_, weak)};
}

/// The first step to leave the word decides: what the operand does counts only if it is reached.
Stepping::Stepped Stepping::shift(Place place, std::span<const Stepped> operand) {
  const Term term = place.term;
  const bool strong = term.is(Kind::Next) || term.is(Kind::Prev);
  if (operand.empty()) {
    const Term anything = store_.fresh(Role::Constant, "outside", encoded_sort(term.sort()));
    return {anything, store_.boolean(strong), store_.boolean(!strong)};
  }
  if (looks_back(term)) return operand[0];
  const auto exit = [&](bool own, Term inner) {
    return own ? implication(store_, goes_on(place.state), inner)
               : conjunction(store_, {goes_on(place.state), inner});
  };
  return {operand[0].value, exit(strong, operand[0].strong_exit),
          exit(!strong, operand[0].weak_exit)};
}

/// X, wX, Y or Z inside a quantifier: its operand in that state, if the word goes on so far.
Term Stepping::neighbour(Place place, std::span<const Stepped> operand) {
  const FixedStep step = fixed_step_of(place.term).value();
  if (operand.empty()) return store_.boolean(!step.strong);
  std::vector<Term> steps;
  for (std::int64_t i = 0; i < step.distance; ++i) {
    steps.push_back(goes_on(place.state + static_cast<std::size_t>(i)));
  }
  const Term exists = conjunction(store_, std::move(steps));
  return step.strong ? conjunction(store_, {exists, truth(operand[0])})
                     : implication(store_, exists, truth(operand[0]));
}

Term Stepping::truth(const Stepped& atom) {
  if (atom.strong_exit.is(Kind::False) && atom.weak_exit.is(Kind::False)) return atom.value;
  return conjunction(store_, {negation(store_, atom.strong_exit),
                              disjunction(store_, {atom.weak_exit, atom.value})});
}

Term Stepping::value(Place place, std::vector<Term> operands) {
  const Term term = place.term;
  const std::size_t state = place.state;
  const auto integer = [&](std::size_t value) {
    return store_.numeral(static_cast<std::int64_t>(value), Sort::integer());
  };
  switch (term.kind()) {
    case Kind::Element: return integer(term.index());
    case Kind::Variable: return clamp(store_.stepped(encoded(term.symbol()), state), term.sort());
    case Kind::Constant: return clamp(store_.leaf(encoded(term.symbol())), term.sort());
    case Kind::Bound: return store_.leaf(encoded(term.symbol()));
    case Kind::Apply:
      if (problem_.flexible) operands.insert(operands.begin(), integer(state));
      return clamp(store_.apply(encoded(term.symbol()), operands), term.sort());
    case Kind::Divide:
    case Kind::IntDivide:
    case Kind::Modulo: return divide(term, operands[0], operands[1]);
    case Kind::Exists:
    case Kind::Forall: return quantify(term, operands);
    case Kind::True:
    case Kind::False:
    case Kind::Numeral:
    case Kind::Stepped:
    case LTLRACE_SHIFT_KINDS:
    case Kind::Negate:
    case Kind::Add:
    case Kind::Subtract:
    case Kind::Multiply:
    case Kind::ToInt:
    case Kind::ToReal:
    case Kind::Ite:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_CONNECTIVE_KINDS:
    case LTLRACE_TEMPORAL_KINDS: break;
  }
  return store_.rebuild(term, operands);
}

/// Solvers give up on many quantifiers over a range of Int, so small ones are written out.
Term Stepping::quantify(Term quantifier, std::span<const Term> operands) {
  constexpr std::size_t max_written_out = 10'000;
  const bool exists = quantifier.is(Kind::Exists);
  Term body = operands.back();
  std::vector<Term> kept;
  for (std::size_t i = 0; i + 1 < operands.size(); ++i) {
    const Sort sort = quantifier[i].sort();
    if (!is_enumeration(sort)) {
      kept.push_back(operands[i]);
    } else if (sort.values().size() * subterms(body).size() <= max_written_out) {
      body =
          fold(store_, exists ? Kind::Or : Kind::And, instances(store_, body, operands[i], sort));
    } else {
      kept.push_back(operands[i]);
      body = store_.make(exists ? Kind::And : Kind::Implies, {in_range(operands[i], sort), body});
    }
  }
  kept.push_back(body);
  return kept.size() == 1 ? body : store_.make(quantifier.kind(), kept);
}

/// What a division by zero gives is part of the witness, so it goes through a function of ours.
Term Stepping::divide(Term division, Term dividend, Term divisor) {
  const Term quotient = store_.make(division.kind(), {dividend, divisor});
  const Term magnitude = division[1].is(Kind::Negate) ? division[1][0] : division[1];
  if (magnitude.is(Kind::Numeral) && !magnitude.number().is_zero()) return quotient;
  const Symbol by_zero = store_.by_zero(division.kind());
  encoded_.emplace(by_zero, by_zero);
  return store_.make(Kind::Ite,
                     {store_.make(Kind::Equal, {divisor, store_.numeral(0, divisor.sort())}),
                      store_.apply(by_zero, {&dividend, 1}), quotient});
}

Term Stepping::in_range(Term position, Sort enumeration) {
  const Term size = store_.numeral(std::ssize(enumeration.values()), Sort::integer());
  return store_.make(Kind::And,
                     {store_.make(Kind::LessEqual, {store_.numeral(0, Sort::integer()), position}),
                      store_.make(Kind::Less, {position, size})});
}

Term Stepping::clamp(Term value, Sort sort) {
  if (!is_enumeration(sort)) return value;
  return store_.make(Kind::Ite, {in_range(value, sort), value, store_.numeral(0, Sort::integer())});
}

Symbol Stepping::encoded(Symbol symbol) {
  Symbol& result = encoded_[symbol];
  if (result) return result;
  std::vector<Sort> parameters;
  if (problem_.flexible && symbol.role() == Role::Function) parameters.push_back(Sort::integer());
  for (Sort sort : symbol.parameters()) parameters.push_back(encoded_sort(sort));
  result = store_.declare(symbol.role(), symbol.name(), encoded_sort(symbol.sort()), parameters);
  return result;
}

Witness Stepping::witness(Solver& solver, std::size_t length) {
  Witness witness;
  witness.length = length;
  for (const auto& [symbol, inside] : encoded_) {
    if (symbol.role() == Role::Function) {
      witness.functions[symbol] = interpretation(solver, symbol, length);
    } else if (symbol.role() == Role::Constant) {
      witness.constants[symbol] = clamped(solver.value(store_.leaf(inside)), symbol.sort());
    }
    for (std::size_t state = 0; symbol.role() == Role::Variable && state < length; ++state) {
      const Value value = solver.value(store_.stepped(inside, state));
      witness.variables[symbol].push_back(clamped(value, symbol.sort()));
    }
  }
  for (Sort sort : problem_.sorts) {
    if (!is_enumeration(sort)) witness.domains[sort] = solver.domain_size(sort);
  }
  return witness;
}

/// Without the rows that only terms outside the word, or outside a range, have asked for.
Interpretation Stepping::interpretation(Solver& solver, Symbol function, std::size_t length) {
  Interpretation meaning = solver.interpretation(encoded_.at(function));
  const std::vector<Sort>& sorts = function.parameters();
  std::erase_if(meaning.table, [&](const auto& row) {
    const std::span<const Value> arguments = row.first;
    const bool late = arguments.size() > sorts.size() &&
                      arguments[0].number() >= static_cast<std::int64_t>(length);
    return late || !std::ranges::equal(arguments.last(sorts.size()), sorts, lies_in);
  });
  for (auto& row : meaning.table) row.second = clamped(row.second, function.sort());
  return meaning;
}

}  // namespace ltlrace::tree
