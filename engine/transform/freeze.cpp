// A variable that every step keeps is a constant. Its next value in the last state is arbitrary, so
// the constant serves there too.
#include <map>

#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

/// The variable x, if `formula` is `!more | x' = x`.
Term unchanged_variable(Term formula, Term more) {
  if (!formula.is(Kind::Or) || formula.size() != 2) return {};
  for (std::size_t i = 0; i < 2; ++i) {
    const Term guard = formula[i];
    const Term same = formula[1 - i];
    if (!guard.is(Kind::Not) || guard[0] != more || !same.is(Kind::Equal)) continue;
    if (same[0].is(Kind::Next) && same[0][0] == same[1]) return same[1];
    if (same[1].is(Kind::Next) && same[1][0] == same[0]) return same[0];
  }
  return {};
}

}  // namespace

BackTranslation freeze(TermStore& store, TransitionSystem& system) {
  TermMap replacements;
  std::map<Term, Term> variable_of;
  for (Term formula : system.always) {
    const Term variable = unchanged_variable(formula, system.more);
    if (!variable || replacements.contains(variable)) continue;
    const Term constant = store.fresh(Role::Constant, variable.symbol().name(), variable.sort());
    replacements.emplace(variable, constant);
    replacements.emplace(store.make(Kind::Next, {variable}), constant);
    variable_of.emplace(constant, variable);
  }
  if (replacements.empty()) return {};
  for (Symbol& output : system.outputs) {
    if (output.role() != Role::Variable) continue;
    const auto found = replacements.find(store.leaf(output));
    if (found != replacements.end()) output = found->second.symbol();
  }
  substitute(store, system, replacements);
  system.always = operands(conjunction(store, system.always), Kind::And);

  const auto repeat_values = [variable_of](Witness& witness) {
    for (const auto& [constant, variable] : variable_of) {
      if (const auto entry = witness.constants.extract(constant.symbol())) {
        witness.set_throughout(variable.symbol(), entry.mapped());
      }
    }
  };
  const auto restore_variables = [&store, variable_of](Term invariant) {
    TermMap memo(variable_of.begin(), variable_of.end());
    return substitute(store, invariant, memo);
  };
  return {repeat_values, restore_variables};
}

}  // namespace ltlrace
