#include "engine/witness/sentence.h"

#include <algorithm>
#include <map>

#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"

namespace ltlrace::witness {
namespace {

std::optional<std::vector<Value>> literal_values(std::span<const Term> terms) {
  std::vector<Value> values;
  for (Term term : terms) {
    auto value = literal_value(term);
    if (!value) return std::nullopt;
    values.push_back(*std::move(value));
  }
  return values;
}

/// Builds a term, or its value where the operands have theirs. Solvers take a product for linear
/// only if a factor is a plain numeral.
Term make_folded(TermStore& store, Kind kind, std::span<const Term> operands) {
  const Term term = store.make(kind, operands);
  if (kind == Kind::Ite && operands[0].is(Kind::True)) return operands[1];
  if (kind == Kind::Ite && operands[0].is(Kind::False)) return operands[2];
  const auto values = literal_values(operands);
  return values ? literal(store, compute(term, *values, {}), term.sort()) : term;
}

Term make_folded(TermStore& store, Kind kind, std::initializer_list<Term> operands) {
  return make_folded(store, kind, std::span(operands.begin(), operands.size()));
}

/// The operator of `term`, which is none on arrays, over other operands.
Term remake_folded(TermStore& store, Term term, std::span<const Term> operands) {
  if (category(term.kind()) == Category::Bits) return refold(store, term, operands);
  return make_folded(store, term.kind(), operands);
}

Term conjoin(TermStore& store, std::span<const Term> parts) {
  if (parts.empty()) return store.boolean(true);
  return parts.size() == 1 ? parts[0] : make_folded(store, Kind::And, parts);
}

Term guard_division(TermStore& store, Kind kind, Term dividend, Term divisor, Term by_zero) {
  const Term zero = make_folded(store, Kind::Equal, {divisor, store.numeral(0, divisor.sort())});
  return make_folded(store, Kind::Ite,
                     {zero, by_zero, make_folded(store, kind, {dividend, divisor})});
}

/// The state in which the operands of a term are read. It may lie outside the word.
std::int64_t state_of_operands(Term term, std::size_t state) {
  const auto here = static_cast<std::int64_t>(state);
  if (const auto step = fixed_step_of(term)) return here + step->distance;
  if (category(term.kind()) != Category::Shift) return here;
  return term.is(Kind::Next) || term.is(Kind::WeakNext) ? here + 1 : here - 1;
}

}  // namespace

Term instantiate(TermStore& store, const Interpretation& meaning, std::span<const Term> arguments) {
  TermMap memo;
  for (std::size_t i = 0; i < meaning.parameters.size(); ++i) {
    memo.emplace(meaning.parameters[i], arguments[i]);
  }
  return transform(meaning.otherwise, memo, [&](Term term, std::span<const Term> operands) {
    if (operands.empty()) return literal(store, literal_value(term).value(), term.sort());
    if (!is_division(term.kind())) return remake_folded(store, term, operands);
    return guard_division(store, term.kind(), operands[0], operands[1],
                          store.numeral(0, term.sort()));
  });
}

Term Sentences::sentence(Term formula, std::size_t state) {
  std::map<Place, Term> memo;
  std::vector<std::pair<Place, std::vector<Term>>> stack;  // Each with its operands so far.
  Term result;
  const auto enter = [&](Place place) {
    Term& known = memo[place];
    if (!known) known = settle(place);
    if (!known) stack.emplace_back(place, std::vector<Term>());
    result = known;
  };
  quantified_.clear();
  enter({formula, state});
  while (!stack.empty()) {
    auto& [place, operands] = stack.back();
    const auto [term, at] = place;
    if (result) operands.push_back(result);
    if (operands.size() < term.size()) {
      enter({term[operands.size()], static_cast<std::size_t>(state_of_operands(term, at))});
    } else {
      result = memo[place] = combine(term, at, std::move(operands));
      stack.pop_back();
    }
  }
  return result;
}

/// On the way down: the value of a term, if that needs no look inside. An atom is entered only if
/// all its shifts stay in the word.
Term Sentences::settle(Place place) {
  const auto [term, state] = place;
  if (quantified_.contains(term)) return positions_.at(term);
  if (category(term.kind()) == Category::Quantifier) {
    for (Term variable : term.children().first(term.size() - 1)) {
      Term& position = positions_[variable];
      if (!position)
        position = store_.fresh(Role::Bound, variable.symbol().name(), numbered(variable.sort()));
      quantified_.insert(variable);
    }
  }
  if (const auto step = fixed_step_of(term)) {
    const std::int64_t target = state_of_operands(term, state);
    const bool exists =
        target >= 0 && static_cast<std::size_t>(target) < structure_.witness().length;
    return exists ? Term() : store_.boolean(!step->strong);
  }
  const bool formula = term.sort().is_bool();
  if (builds_formulas(term.kind()) || (formula && term.is(Kind::Ite))) return {};
  const bool open = term.has(Trait::Bound) && !term.is(Kind::Bound);
  if (open && !(formula && term.has(Trait::Shift))) return {};
  const Reading reading = structure_.read(term, state);
  if (open && reading.reach == Reach::Inside) return {};
  return literal(store_, formula ? Value(reading.holds()) : reading.value, term.sort());
}

Term Sentences::combine(Term term, std::size_t state, std::vector<Term> operands) {
  if (category(term.kind()) == Category::Quantifier) return quantify(term, std::move(operands));
  if (category(term.kind()) == Category::Shift || fixed_step_of(term)) return operands.back();
  if (is_division(term.kind())) return divide(term.kind(), operands[0], operands[1]);
  if (term.is(Kind::Select)) return read(operands[0], operands[1]);
  if (term.is(Kind::ConstArray))
    return store_.indexed(Kind::ConstArray, wholly_numbered(store_, term.sort()), operands[0]);
  if (category(term.kind()) == Category::Comparison && term[0].sort().is_array()) {
    const Term same = same_arrays(operands[0], operands[1], term[0].sort());
    return term.is(Kind::Equal) ? same : make_folded(store_, Kind::Not, {same});
  }
  if (!term.is(Kind::Apply)) return remake_folded(store_, term, operands);
  if (problem_.flexible) {
    operands.insert(operands.begin(),
                    literal(store_, static_cast<std::int64_t>(state), Sort::integer()));
  }
  return call(term.symbol(), operands);
}

Term Sentences::quantify(Term quantifier, std::vector<Term> operands) {
  Term& body = operands.back();
  if (literal_value(body)) return body;  // No sort is empty.
  std::vector<Term> ranges;
  for (std::size_t i = 0; i + 1 < operands.size(); ++i) {
    const Sort sort = quantifier[i].sort();
    if (numbered(sort) != sort) ranges.push_back(in_range(operands[i], sort));
  }
  if (!ranges.empty()) {
    const Kind link = quantifier.is(Kind::Exists) ? Kind::And : Kind::Implies;
    body = store_.make(link, {conjoin(store_, ranges), body});
  }
  return store_.make(quantifier.kind(), operands);
}

/// Each array in a sentence is made of Store, Ite and ConstArray, so a read becomes choices.
Term Sentences::read(Term array, Term index) {
  TermMap memo;
  const auto sources = [](Term table) -> std::vector<Term> {
    if (table.is(Kind::Ite)) return {table[1], table[2]};
    return table.is(Kind::Store) ? std::vector{table[0]} : std::vector<Term>();
  };
  return bottom_up(array, memo, sources, [&](Term table, const std::vector<Term>& found) {
    if (table.is(Kind::ConstArray)) return table[0];
    if (table.is(Kind::Ite)) return make_folded(store_, Kind::Ite, {table[0], found[0], found[1]});
    const Term written = make_folded(store_, Kind::Equal, {index, table[1]});
    return make_folded(store_, Kind::Ite, {written, table[2], found[0]});
  });
}

Term Sentences::same_arrays(Term a, Term b, Sort sort) {
  std::vector<Term> indices;
  std::vector<Term> ranges;
  for (; sort.is_array(); sort = sort.element()) {
    const Term index =
        indices.emplace_back(store_.fresh(Role::Bound, "index", numbered(sort.index())));
    if (index.sort() != sort.index()) ranges.push_back(in_range(index, sort.index()));
    a = read(a, index);
    b = read(b, index);
  }
  indices.push_back(
      store_.make(Kind::Implies, {conjoin(store_, ranges), store_.make(Kind::Equal, {a, b})}));
  return store_.make(Kind::Forall, indices);
}

Term Sentences::divide(Kind division, Term dividend, Term divisor) {
  return guard_division(store_, division, dividend, divisor,
                        call(store_.by_zero(division), {&dividend, 1}));
}

/// A chain of choices, one for each row of the table that the arguments can match.
Term Sentences::call(Symbol function, std::span<const Term> arguments) {
  const Sort sort = function.sort();
  if (const auto values = literal_values(arguments)) {
    return literal(store_, structure_.call(function, *values), sort);
  }
  Term result = literal(store_, 0, sort);
  const auto found = structure_.witness().functions.find(function);
  if (found == structure_.witness().functions.end()) return result;
  if (found->second.otherwise) {
    const Term defined = instantiate(store_, found->second, arguments);
    const Term valid = numbered(sort) == sort ? store_.boolean(true) : in_range(defined, sort);
    result = make_folded(store_, Kind::Ite, {valid, defined, result});
  }
  for (const auto& [row, value] : found->second.table) {
    std::vector<Term> tests;
    for (std::size_t i = 0; i < row.size(); ++i) {
      tests.push_back(make_folded(store_, Kind::Equal,
                                  {arguments[i], literal(store_, row[i], arguments[i].sort())}));
    }
    if (std::ranges::find(tests, store_.boolean(false)) != tests.end()) continue;
    result = make_folded(store_, Kind::Ite,
                         {conjoin(store_, tests), literal(store_, value, sort), result});
  }
  return result;
}

Term Sentences::in_range(Term position, Sort sort) {
  const auto size = static_cast<std::int64_t>(size_of(sort, structure_.witness()).value());
  return make_folded(store_, Kind::And,
                     {make_folded(store_, Kind::LessEqual, {literal(store_, 0, sort), position}),
                      make_folded(store_, Kind::Less, {position, literal(store_, size, sort)})});
}

}  // namespace ltlrace::witness
