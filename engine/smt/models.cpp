#include "engine/smt/models.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/witness/structure.h"

namespace ltlrace {

Term promote(TermStore& store, Term term, Sort sort) {
  return sort.is_real() && term.sort().is_int() ? fold(store, Kind::ToReal, {term}) : term;
}

Term import_operator(TermStore& store, Kind kind, std::vector<Term> operands) {
  if (operands.empty()) return store.boolean(kind == Kind::And);
  if (category(kind) == Category::Array) return fold(store, kind, operands);
  if (kind == Kind::ToReal) return promote(store, operands[0], Sort::real());
  if (kind == Kind::Divide || kind == Kind::ToInt ||
      std::ranges::any_of(operands, [](Term term) { return term.sort().is_real(); })) {
    for (Term& operand : operands) operand = promote(store, operand, Sort::real());
  }
  if (info(kind).arity != 2) return fold(store, kind, operands);
  if (category(kind) != Category::Arithmetic && operands.size() != 2) {
    throw Unsupported("the solver's model holds a chain of comparisons");
  }
  Term result = operands[0];
  for (std::size_t i = 1; i < operands.size(); ++i)
    result = fold(store, kind, {result, operands[i]});
  return result;
}

Term import_bits(TermStore& store, const BitOperator& about, std::span<const Number> indices,
                 std::span<const Term> operands) {
  try {
    return apply_bit_operator(store, about, indices, operands);
  } catch (const OperandError& error) {
    throw Unsupported(std::string("in the solver's model, ") + error.what());
  }
}

std::vector<Number> sample_indices(std::set<Number> numerals, Sort sort) {
  // A gap between two numerals is listed if it has at most this many indices.
  constexpr std::int64_t most_listed = 4096;
  if (sort.is_bool()) return {1, 0};
  std::vector<Number> indices;
  const auto index = [&](const Number& number) {
    return sort.is_bits() ? wrapped(number, sort) : number;
  };
  numerals.insert(0);
  const bool whole = sort.is_bits() && bit_patterns(sort) <= most_listed;
  if (whole) numerals.insert(bit_patterns(sort) - 1);
  Number next = *numerals.begin() - 1;
  for (const Number& numeral : numerals) {
    if (sort.is_real() || numeral - next > most_listed) next = numeral;
    for (; next <= numeral; next += 1) indices.push_back(index(next));
  }
  if (whole) return indices;
  indices.push_back(index(next));
  // Past the greatest bit-vector, the numerals come again.
  for (std::size_t left = numerals.size(); left > 0 && numerals.contains(index(next + 1)); --left)
    next += 1;
  indices.push_back(index(next + 1));
  return indices;
}

Value compute_on_arrays(Term term, std::span<const Value> operands,
                        const std::function<std::size_t(Sort)>& domain_size) {
  Witness sizes;
  for (Sort sort = term[0].sort(); sort.is_array(); sort = sort.element()) {
    if (category(term.kind()) == Category::Comparison && sort.index().is_uninterpreted())
      sizes.domains[sort.index()] = domain_size(sort.index());
  }
  return witness::compute(term, operands, sizes);
}

std::vector<Term> fresh_parameters(TermStore& store, Symbol function) {
  std::vector<Term> parameters;
  for (Sort sort : function.parameters()) {
    parameters.push_back(
        store.fresh(Role::Bound, "a" + std::to_string(parameters.size() + 1), sort));
  }
  return parameters;
}

}  // namespace ltlrace
