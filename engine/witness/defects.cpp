// A witness proves nothing unless its values lie in their sorts: x = 1/2 satisfies 0 < x < 1.
#include <algorithm>

#include "engine/logic/traverse.h"
#include "engine/witness/structure.h"
#include "support/text.h"

namespace ltlrace::witness {
namespace {

bool can_define(Term term, const std::vector<Term>& parameters) {
  if (term.is(Kind::Bound)) return std::ranges::find(parameters, term) != parameters.end();
  return literal_value(term) || is_computed(term.kind());
}

bool definition_fits(const Interpretation& meaning, const std::vector<Sort>& sorts, Sort result) {
  if (!meaning.otherwise) return true;
  const auto alike = [](Term term, Sort sort) { return numbered(term.sort()) == numbered(sort); };
  const auto allowed = [&](Term term) { return can_define(term, meaning.parameters); };
  return alike(meaning.otherwise, result) &&
         (meaning.parameters.empty() || std::ranges::equal(meaning.parameters, sorts, alike)) &&
         std::ranges::all_of(subterms(meaning.otherwise), allowed);
}

}  // namespace

std::optional<std::string> find_defect(const Problem& problem, const Witness& witness) {
  const auto misfit = [](Symbol symbol) {
    return "a value of " + quote(symbol.name()) + " is not of the right sort";
  };
  if (witness.length == 0) return "the witness has no state";
  for (const auto& [sort, size] : witness.domains) {
    if (size == 0) return "the sort " + quote(sort.name()) + " has no element";
  }
  for (const auto& [variable, values] : witness.variables) {
    if (values.size() != witness.rows()) {
      return quote(variable.name()) + " does not have one value for each state";
    }
    for (const Value& value : values) {
      if (!fits(value, variable.sort(), witness)) return misfit(variable);
    }
    for (const auto& [row, form] : values.varying()) {
      const bool whole = variable.sort().is_int() || variable.sort().is_bits();
      if (!variable.sort().is_real() && !(whole && form.is_integer_valued()))
        return misfit(variable);
    }
  }
  for (const auto& [constant, value] : witness.constants) {
    if (!fits(value, constant.sort(), witness)) return misfit(constant);
  }
  for (const auto& [function, meaning] : witness.functions) {
    const std::vector<Sort> sorts = argument_sorts(problem, function);
    const auto fit = [&](const Value& value, Sort sort) { return fits(value, sort, witness); };
    for (const auto& [arguments, result] : meaning.table) {
      if (!std::ranges::equal(arguments, sorts, fit) || !fit(result, function.sort())) {
        return misfit(function);
      }
    }
    if (!definition_fits(meaning, sorts, function.sort())) return misfit(function);
  }
  return std::nullopt;
}

}  // namespace ltlrace::witness
