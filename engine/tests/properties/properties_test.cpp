// Printing, evaluation and rewriting, on random formulas and traces.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "engine/formats/witness/format.h"
#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"
#include "engine/syntax/print.h"
#include "engine/tests/properties/for_all.h"
#include "engine/tests/properties/semantics.h"
#include "engine/witness/evaluator.h"

namespace ltlrace::test {
namespace {

/// Each node of the DAG, in a form that does not depend on its store.
std::vector<std::string> outline(Term root) {
  std::map<Term, std::size_t> positions;
  std::vector<std::string> lines;
  for (Term term : subterms(root)) {
    std::string line = fmt::format("{} {} {} {}", static_cast<int>(term.kind()), term.sort().name(),
                                   term.symbol() ? term.symbol().name() : "", term.index());
    if (term.is(Kind::Numeral)) line += " " + term.number().str();
    for (Term child : term.children()) line += " " + std::to_string(positions.at(child));
    positions.emplace(term, lines.size());
    lines.push_back(line);
  }
  return lines;
}

TEST(Formulas, UseEveryOperator) {
  std::set<Kind> unseen;
  unseen.insert(all_kinds().begin(), all_kinds().end());
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    for (const Shape shape : {Shape::Any, Shape::Theories}) {
      const Problem problem = random_case(shape, seed).problem();
      for (Term term : subterms(problem.formula)) unseen.erase(term.kind());
    }
  }
  EXPECT_EQ(unseen, std::set{Kind::Stepped}) << "only encodings make that";
}

TEST(Formulas, ReadBackAsTheyWerePrinted) {
  for_all({Shape::Any, Shape::Theories}, 1000, [](const Case& input) {
    const Problem problem = input.problem();
    const Problem reread = Case{print(problem)}.problem();
    const bool same = outline(reread.formula) == outline(problem.formula);
    return same ? std::string() : "it reads " + print(reread);
  });
}

std::string compare_with_definition(const Case& input, std::size_t max_length) {
  Problem problem = input.problem();
  Dice dice(input.seed);
  const Witness trace = random_trace(problem, 1 + dice.roll(max_length), dice);
  const auto truth = truth_by_definition(problem, trace, problem.formula);
  // Only a solver settles a quantifier in the condition of a term.
  const bool needs_solver = std::ranges::any_of(subterms(problem.formula), [](Term term) {
    return term.has(Trait::Quantifier) && !term.sort().is_bool();
  });
  const SentenceOracle none;
  witness::Structure structure(problem, trace);
  witness::Evaluator evaluator(problem, structure, none);
  // In no order, since the evaluator keeps what it has found.
  for (std::size_t i = 0; truth && i < 2 * trace.length; ++i) {
    const std::size_t state = dice.roll(trace.length);
    const witness::Truth value = evaluator.evaluate(problem.formula, state);
    if (value == witness::truth((*truth)[state])) continue;
    if (value == witness::Truth::Unknown && needs_solver) continue;
    return fmt::format("they differ in state {} of\n{}", state, witness_table(problem, trace));
  }
  return "";
}

TEST(Evaluator, AgreesWithTheDefinition) {
  for_all({Shape::Any, Shape::Theories}, 1500,
          [](const Case& input) { return compare_with_definition(input, 6); });
  for_all(Shape::Timed, 800, [](const Case& input) { return compare_with_definition(input, 14); });
}

TEST(Witnesses, ReadBackAsTheyWereWritten) {
  for_all({Shape::Any, Shape::Theories}, 300, [](const Case& input) {
    Problem problem = input.problem();
    Dice dice(input.seed);
    const Witness trace = random_trace(problem, 1 + dice.roll(3), dice);
    Witness copy = read_witness(witness_json(problem, trace), "witness", problem);
    // Over few indices, an array may come back with another default.
    const auto respell = [&](Symbol symbol, Value& read, const Value& written) {
      const Term leaf = problem.store->leaf(symbol);
      const Term same = problem.store->make(Kind::Equal, {leaf, leaf});
      if (witness::compute(same, {{read, written}}, trace).is_true()) read = written;
    };
    for (auto& [symbol, value] : copy.constants) respell(symbol, value, trace.constants.at(symbol));
    for (auto& [symbol, values] : copy.variables) {
      for (std::size_t i = 0; i < values.size(); ++i)
        respell(symbol, values[i], trace.variables.at(symbol).at(i));
    }
    const auto same_table = [](const auto& a, const auto& b) {
      return a.first == b.first && a.second.table == b.second.table;
    };
    const bool same = copy.length == trace.length && copy.variables == trace.variables &&
                      copy.constants == trace.constants && copy.domains == trace.domains &&
                      std::ranges::equal(copy.functions, trace.functions, same_table);
    return same ? std::string() : "it reads " + witness_json(problem, copy);
  });
}

/// What the builders of engine/logic make of a formula that has no time in it.
std::vector<Term> rewritten(TermStore& store, Term formula) {
  TermMap memo;
  const auto folded = [&](Term term, auto children) { return refold(store, term, children); };
  std::vector<Term> forms{transform(formula, memo, folded),
                          store.make(Kind::Not, {negation(store, formula)}),
                          conjunction(store, operands(formula, Kind::And)),
                          disjunction(store, operands(formula, Kind::Or))};
  if (category(formula.kind()) == Category::Comparison && formula[0].sort().is_numeric()) {
    forms.push_back(compare_to_zero(store, difference_of(formula), formula.kind()));
    const Term left = to_term(store, linearize(formula[0]), formula[0].sort());
    forms.push_back(store.make(formula.kind(), {left, formula[1]}));
  }
  return forms;
}

bool is_closed(Term formula) {
  std::set<Term> free;
  for (Term term : subterms(formula)) {
    if (term.is(Kind::Bound)) free.insert(term);
    if (category(term.kind()) != Category::Quantifier) continue;
    for (Term binder : term.children()) free.erase(binder);
  }
  return free.empty();
}

TEST(Rewrites, KeepTheTruthValueOnARandomTrace) {
  for_all({Shape::Any, Shape::Theories}, 600, [](const Case& input) {
    Problem problem = input.problem();
    Dice dice(input.seed);
    const Witness trace = random_trace(problem, 4, dice);
    for (Term term : subterms(problem.formula)) {
      const bool timed = term.has(Trait::Temporal) || term.has(Trait::Shift);
      if (!term.sort().is_bool() || term.size() == 0 || timed || !is_closed(term)) continue;
      const auto truth = truth_by_definition(problem, trace, term);
      for (Term form : truth ? rewritten(*problem.store, term) : std::vector<Term>()) {
        if (truth_by_definition(problem, trace, form) == truth) continue;
        return print(term) + " becomes " + print(form) + "\n" + witness_table(problem, trace);
      }
    }
    return std::string();
  });
}

}  // namespace
}  // namespace ltlrace::test
