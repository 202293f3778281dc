#include "library/questions/monitoring/elimination.h"

#include <algorithm>
#include <numeric>

#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/projection/projection.h"
#include "library/questions/monitoring/finish_search.h"
#include "library/questions/soundness/data_space.h"

namespace ltlrace::monitoring {
namespace {

constexpr std::size_t most_projected_cubes = 1'024;

Term eliminate(conformance::Queries& queries, Kind quantifier, std::span<const Term> parts) {
  TermStore& store = queries.store();
  const bool universal = quantifier == Kind::Forall;
  // Projection takes only variables for leaves.
  TermMap renaming;
  TermMap back;
  std::vector<Term> kept;
  for (const Term term : subterms(parts.back())) {
    const bool leaf = term.is(Kind::Variable) || term.is(Kind::Constant) || term.is(Kind::Bound);
    if (!leaf && !term.is(Kind::Next)) continue;
    const Term variable = store.fresh(Role::Variable, "free", term.sort());
    renaming.emplace(term, variable);
    back.emplace(variable, term);
    if (std::ranges::count(parts.first(parts.size() - 1), term) == 0) kept.push_back(variable);
  }
  const Term body = substitute(store, parts.back(), renaming);
  const Term found =
      Projector(queries, kept, {}).project_all(universal ? negation(store, body) : body);
  return substitute(store, universal ? negation(store, found) : found, back);
}

}  // namespace

Term without_quantifiers(conformance::Queries& queries, Term formula) {
  TermStore& store = queries.store();
  TermMap memo;
  return transform(formula, memo, [&](Term term, std::span<const Term> parts) {
    if (category(term.kind()) == Category::Quantifier)
      return eliminate(queries, term.kind(), parts);
    for (const Kind division : {Kind::Divide, Kind::IntDivide, Kind::Modulo}) {
      if (term.is(Kind::Apply) && term.symbol() == store.by_zero(division))
        return store.numeral(0, term.sort());
    }
    return refold(store, term, parts);
  });
}

Projector::Projector(conformance::Queries& queries, const std::vector<Term>& kept,
                     const std::vector<Term>& preferred)
    : queries_(queries), store_(queries.store()), kept_(kept.begin(), kept.end()) {
  for (const Term literal : preferred)
    preferred_.emplace(literal.is(Kind::Not) ? literal[0] : literal, literal);
}

// Unit propagation comes first, since a proposition that is fixed joins no parts.
Term Projector::project_all(Term formula) {
  std::vector<Term> results;
  while (true) {
    TermMap units;
    for (const Term literal : operands(formula, Kind::And)) {
      const Term atom = literal.is(Kind::Not) ? literal[0] : literal;
      if (!atom.is(Kind::Variable)) continue;
      units.emplace(atom, store_.boolean(atom == literal));
      const auto preferred = preferred_.find(atom);
      if (kept_.contains(atom) && (preferred == preferred_.end() || preferred->second != literal))
        results.push_back(literal);
    }
    if (units.empty()) break;
    formula = substitute(store_, formula, units);
  }
  for (const Term part : independent_parts(formula)) {
    if (!memo_.contains(part)) memo_.emplace(part, project_part(part));
    for (const Term result : operands(memo_.at(part), Kind::And)) results.push_back(result);
  }
  return conjunction(store_, results);
}

/// Conjunctions that share no variable.
std::vector<Term> Projector::independent_parts(Term formula) const {
  const std::vector<Term> conjuncts = operands(formula, Kind::And);
  std::vector<std::size_t> leader(conjuncts.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](std::size_t i) {
    while (leader[i] != i) i = leader[i] = leader[leader[i]];
    return i;
  };
  std::unordered_map<Term, std::size_t> first_use;
  for (std::size_t i = 0; i < conjuncts.size(); ++i) {
    for (const Term variable : soundness::variables_in(conjuncts[i])) {
      const std::size_t other = find(first_use.emplace(variable, i).first->second);
      leader[find(i)] = other;
    }
  }
  std::map<std::size_t, std::vector<Term>> groups;
  for (std::size_t i = 0; i < conjuncts.size(); ++i) groups[find(i)].push_back(conjuncts[i]);
  std::vector<Term> parts;
  parts.reserve(groups.size());
  for (const auto& group : groups) parts.push_back(conjunction(store_, group.second));
  return parts;
}

// Only models with a maximal set of preferred literals are taken, which makes the form canonical
// where all kept variables have one.
Term Projector::project_part(Term formula) {
  if (is_value(formula)) return formula;
  const std::vector<Term> leaves = soundness::variables_in(formula);
  std::vector<Term> preferred;
  std::vector<Term> others;
  for (const Term leaf : leaves) {
    if (preferred_.contains(leaf)) {
      preferred.push_back(preferred_.at(leaf));
    } else if (kept_.contains(leaf)) {
      others.push_back(leaf);
    }
  }
  std::vector<Term> cubes;
  queries_.with(formula, [&](Solver& solver) {
    while (conformance::is_satisfiable(solver)) {
      TermMap values;
      std::vector<Term> met;
      Term better;
      do {
        values = model_of(store_, solver, leaves);
        std::vector<Term> unmet;
        met.clear();
        for (const Term literal : preferred)
          (solver.holds(literal) ? met : unmet).push_back(literal);
        met.push_back(better = disjunction(store_, unmet));
      } while (!better.is(Kind::False) && conformance::is_satisfiable(solver, met));
      const std::optional<Term> rest =
          others.empty() ? store_.boolean(true) : project(store_, formula, others, values);
      if (!rest || cubes.size() == most_projected_cubes)
        throw Unsupported("the formula has more cases than a monitor can follow; check takes it");
      TermMap memo;
      cubes.push_back(conjunction(store_, {*rest, pushed_negation(store_, better, memo)}));
      solver.add(negation(store_, cubes.back()));
    }
  });
  return disjunction(store_, cubes);
}

}  // namespace ltlrace::monitoring
