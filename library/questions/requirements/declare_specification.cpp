// The constraints of a Declare model as requirements.
#include "engine/formats/assemble.h"
#include "engine/formats/declare/declare.h"
#include "engine/logic/simplify.h"
#include "engine/syntax/parse.h"
#include "library/questions/requirements/declare_log.h"
#include "library/questions/requirements/specification.h"

namespace ltlrace::requirements {
namespace {

/// That a state in the rule's reach holds a `match`, seen from an activation.
Term has_target(TermStore& store, const declare::Rule& rule, Term match) {
  const bool after = rule.direction == declare::Direction::After;
  const Term other = negation(store, rule.activation);
  switch (rule.reach) {
    case declare::Reach::Chain:
      return store.make(after ? Kind::Tomorrow : Kind::Yesterday, {match});
    case declare::Reach::Alternate: {
      if (after) return store.make(Kind::Tomorrow, {store.make(Kind::Until, {other, match})});
      const Term since = store.make(Kind::Since, {other, conjunction(store, {other, match})});
      return disjunction(store, {match, store.make(Kind::Yesterday, {since})});
    }
    case declare::Reach::Any: break;
  }
  const Term later = store.make(Kind::Eventually, {match});
  const Term earlier = store.make(Kind::Once, {match});
  if (rule.direction == declare::Direction::Anywhere) return disjunction(store, {earlier, later});
  return after ? later : earlier;
}

/// One activation suffices to violate a rule, so constants can hold its values.
Term violation_of(Problem& problem, const declare::Rule& rule, const TermMap& variables) {
  TermStore& store = *problem.store;
  std::vector<Term> parts{rule.activation};
  TermMap constants;
  for (const Term term : subterms(rule.timed_condition)) {
    if (!term.is(Kind::Bound)) continue;
    const Term constant =
        store.fresh(Role::Constant, "chosen " + term.symbol().name(), term.sort());
    problem.symbols.push_back(constant.symbol());
    problem.helpers.insert(constant.symbol());
    constants.emplace(term, constant);
    parts.push_back(equality(store, variables.at(term), constant));
  }
  const Term match =
      conjunction(store, {rule.target, substitute(store, rule.timed_condition, constants)});
  const Term met = conjunction(store, {rule.own, has_target(store, rule, match)});
  parts.push_back(rule.negative ? met : negation(store, met));
  return store.make(Kind::Eventually, {conjunction(store, parts)});
}

/// The questions are sent as text, in which no two symbols may share a name.
void rename_helpers(Problem& problem) {
  Names names;
  for (const Sort sort : problem.sorts) {
    for (const std::string& value : sort.values()) names.claim(value);
  }
  for (const Symbol symbol : problem.symbols) {
    if (!problem.helpers.contains(symbol)) names.claim(symbol.name());
  }
  for (const Symbol helper : problem.helpers)
    problem.store->rename(helper, names.claim(helper.name()));
}

}  // namespace

Specification read_declare_specification(std::string_view bytes, const ReadOptions& options) {
  declare::Meaning meaning = read_declare_meaning(Source(options.name, bytes), options);
  Specification specification{{}, {}, {}, meaning.activities, declare_log_writer(bytes, meaning)};
  specification.input = std::move(meaning.input);
  Problem& problem = specification.input.problem;
  TermStore& store = *problem.store;
  for (const Conjunct& conjunct : problem.conjuncts) {
    if (conjunct.name.empty()) specification.assumptions.push_back(conjunct.formula);
  }
  if (options.default_sort) problem.default_sort = *options.default_sort;
  if (options.property) {
    specification.assumptions.push_back(
        parse_property(*options.property, "--property", problem, {NewNames::Refused}));
  }
  TermMap variables;
  for (const declare::AttributeMeaning& attribute : meaning.attributes)
    variables.emplace(attribute.placeholder, attribute.variable);
  std::map<std::string, int> uses;
  for (const declare::ConstraintMeaning& constraint : meaning.constraints) {
    const int use = ++uses[constraint.name];
    const std::string name = constraint.name + (use > 1 ? " (" + std::to_string(use) + ")" : "");
    std::vector<Term> ways;
    for (const declare::Rule& rule : constraint.rules)
      ways.push_back(violation_of(problem, rule, variables));
    if (constraint.rules.empty())
      ways.push_back(constraint.violation ? constraint.violation
                                          : negation(store, constraint.formula));
    specification.requirements.push_back(
        {name, "", constraint.formula, disjunction(store, ways),
         constraint.activation ? store.make(Kind::Eventually, {constraint.activation}) : Term()});
  }
  rename_helpers(problem);
  return specification;
}

}  // namespace ltlrace::requirements
