// The quantifier over the written values is eliminated by test points (Ferrante and Rackoff): the
// guard's comparisons cut a variable's values into intervals, on each of which the guard is true or
// false throughout. This needs no solver, which a reader must not start.
#include "engine/formats/pnml/enabled.h"

#include <algorithm>
#include <set>

#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"
#include "engine/syntax/print.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::pnml {
namespace {

/// The most terms that the instances for one variable may copy.
constexpr std::size_t most_instance_terms = 200'000;

bool occurs_in(Term leaf, Term term) { return std::ranges::count(subterms(term), leaf) > 0; }

bool compares_numbers(Term term) {
  return category(term.kind()) == Category::Comparison && term[0].sort().is_numeric();
}

/// The values at which a comparison may change its truth, rounded down for an Int. Nothing if no
/// linear term gives one of them.
std::optional<std::vector<Linear>> roots_of(Term unknown, Term formula) {
  std::vector<Linear> roots;
  for (const Term atom : subterms(formula)) {
    if (!compares_numbers(atom)) continue;
    Linear root = difference_of(atom);
    const Number factor = root.factor_of(unknown);
    root.add(Linear::of(unknown), -factor);
    const auto hides = [&](const Linear::Addend& part) { return occurs_in(unknown, part.unknown); };
    if (std::ranges::any_of(root.addends, hides)) return std::nullopt;
    if (factor.is_zero()) continue;
    root.scale(-1 / factor);
    if (unknown.sort().is_int()) {
      const auto whole = [](const Linear::Addend& part) { return part.factor.is_integer(); };
      if (!root.over_integers() || !std::ranges::all_of(root.addends, whole)) return std::nullopt;
      root.constant = root.constant.floor();
    }
    if (std::ranges::count(roots, root) == 0) roots.push_back(std::move(root));
  }
  return roots;
}

/// A value in each of the intervals. Empty if there are none to be had.
std::set<Term> test_points(TermStore& store, Term unknown, Term formula) {
  constexpr std::size_t most_roots = 200;
  const Sort sort = unknown.sort();
  if (sort.is_bool()) return {store.boolean(false), store.boolean(true)};
  const std::optional<std::vector<Linear>> roots = roots_of(unknown, formula);
  if (!roots || roots->size() > most_roots) return {};
  if (roots->empty()) return {store.numeral(0, sort)};
  std::set<Term> points;
  for (std::size_t i = 0; i < roots->size(); ++i) {
    for (const std::int64_t offset : {-1, 0, 1}) {
      Linear beside = (*roots)[i];
      beside.constant += offset;
      points.insert(to_term(store, beside, sort));
    }
    for (std::size_t j = 0; j < i && sort.is_real(); ++j) {
      Linear between = (*roots)[i];
      between.add((*roots)[j]);
      between.scale(Number(1) / 2);
      points.insert(to_term(store, between, sort));
    }
  }
  return points;
}

/// Comparisons are put in normal form, so that those of two equal sums fold away.
Term instance_at(TermStore& store, Term formula, Term unknown, Term value) {
  TermMap memo{{unknown, value}};
  return transform(formula, memo, [&](Term term, std::span<const Term> parts) {
    if (std::ranges::equal(parts, term.children())) return term;
    const Term folded = refold(store, term, parts);
    return compares_numbers(folded) ? compare_to_zero(store, difference_of(folded), folded.kind())
                                    : folded;
  });
}

Term exists_value(TermStore& store, Term unknown, Term formula) {
  std::vector<Term> inside;
  std::vector<Term> outside;
  for (const Term part : operands(formula, Kind::And))
    (occurs_in(unknown, part) ? inside : outside).push_back(part);
  if (inside.empty()) return formula;
  const Term body = conjunction(store, inside);
  const std::set<Term> points =
      body.has(Trait::Quantifier) ? std::set<Term>() : test_points(store, unknown, body);
  std::vector<Term> cases;
  if (points.empty() || points.size() * subterms(body).size() > most_instance_terms) {
    cases.push_back(store.make(Kind::Exists, {unknown, body}));
  } else {
    for (const Term point : points) cases.push_back(instance_at(store, body, unknown, point));
  }
  outside.push_back(disjunction(store, cases));
  return conjunction(store, outside);
}

}  // namespace

Term can_write(TermStore& store, const Access& access, const std::vector<Term>& variables,
               const std::vector<Term>& domains) {
  TermMap in_guard;
  std::vector<Term> unknowns;
  std::vector<Term> conditions;
  for (const std::size_t index : access.written) {
    const Term variable = variables[index];
    const Term written = store.fresh(Role::Bound, variable.symbol().name() + "_w", variable.sort());
    unknowns.push_back(written);
    in_guard.emplace(store.make(Kind::Next, {variable}), written);
    TermMap in_domain{{variable, written}};
    conditions.push_back(substitute(store, domains[index], in_domain));
  }
  conditions.push_back(substitute(store, access.guard, in_guard));
  Term formula = conjunction(store, conditions);
  for (const Term unknown : unknowns) formula = exists_value(store, unknown, formula);
  return formula;
}

StateWords::StateWords(TermStore& store, Term final, bool partial)
    : store_(&store),
      final_(final),
      partial_(partial),
      enabled_word_(store.declare(Role::Function, "enabled", Sort::boolean(), {Sort::boolean()})),
      deadlock_word_(store.fresh(Role::Variable, "deadlock", Sort::boolean())),
      final_word_(store.fresh(Role::Variable, "final", Sort::boolean())) {}

void StateWords::add_transition(Symbol fires, Term enabled) { enabled_.emplace(fires, enabled); }

void StateWords::add_label(Symbol label, const std::vector<Symbol>& transitions) {
  std::vector<Term> cases;
  cases.reserve(transitions.size());
  for (const Symbol transition : transitions) cases.push_back(enabled_.at(transition));
  enabled_.emplace(label, disjunction(*store_, cases));
}

void StateWords::offer(Input& input) const {
  input.predicates.push_back(enabled_word_);
  input.definitions.emplace_back("deadlock", deadlock_word_);
  if (final_) input.definitions.emplace_back("final", final_word_);
  input.filter = [words = *this, before = input.filter](Problem& problem, std::size_t known,
                                                        Term property) {
    return words.replace_in(problem, before(problem, known, property));
  };
}

Term StateWords::replace_in(Problem& problem, Term property) const {
  TermStore& store = *store_;
  if (!partial_ && occurs_in(deadlock_word_, property)) {
    problem.warnings.emplace_back(
        "--property: warning: a run that ends in a final marking has no deadlock; to find one, "
        "give --partial");
  }
  std::vector<Term> ways_out{final_ ? final_ : store.boolean(false)};
  for (const auto& entry : enabled_) ways_out.push_back(entry.second);
  TermMap memo{{deadlock_word_, negation(store, disjunction(store, ways_out))},
               {final_word_, ways_out.front()}};
  std::set<Term> replaced{deadlock_word_, final_word_};
  return transform(property, memo, [&](Term term, std::span<const Term> parts) {
    if (term.is(Kind::Apply) && term.symbol() == enabled_word_) {
      if (!term[0].is(Kind::Variable) || !enabled_.contains(term[0].symbol())) {
        throw InputError("--property: error: 'enabled' takes a transition, but " +
                         quote(print(term[0])) + " is none");
      }
      replaced.insert(term);
      return enabled_.at(term[0].symbol());
    }
    const auto is_word = [&](Term child) { return replaced.contains(child); };
    const Category group = category(term.kind());
    const bool needs_terms =
        group == Category::Shift || group == Category::Comparison || group == Category::Application;
    if (needs_terms && std::ranges::any_of(term.children(), is_word)) {
      throw InputError("--property: error: 'enabled', 'deadlock' and 'final' are formulas, so in " +
                       quote(print(term)) + " write X for 'next', and '<->' for '='");
    }
    return parts.empty() ? term : store.rebuild(term, parts);
  });
}

}  // namespace ltlrace::pnml
