#include "engine/smt/models.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"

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

std::vector<Term> fresh_parameters(TermStore& store, Symbol function) {
  std::vector<Term> parameters;
  for (Sort sort : function.parameters()) {
    parameters.push_back(
        store.fresh(Role::Bound, "a" + std::to_string(parameters.size() + 1), sort));
  }
  return parameters;
}

}  // namespace ltlrace
