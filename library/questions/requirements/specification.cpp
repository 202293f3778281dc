#include "library/questions/requirements/specification.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/formats/assemble.h"
#include "engine/formats/format.h"
#include "engine/formats/process/decimal.h"
#include "engine/formats/witness/format.h"
#include "engine/formats/witness/value_json.h"
#include "engine/logic/traverse.h"
#include "engine/logs/log.h"
#include "engine/syntax/print.h"
#include "engine/witness/check.h"
#include "support/csv.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::requirements {
namespace {

/// The operands whose triggers make up that of the formula.
std::span<const Term> triggered_parts(Term formula) {
  const bool unary = formula.is(Kind::Always) || formula.is(Kind::BoundedAlways) ||
                     formula.is(Kind::Tomorrow) || formula.is(Kind::WeakTomorrow);
  if (unary) return formula.children().last(1);
  return formula.is(Kind::And) ? formula.children() : std::span<const Term>();
}

/// `!a | b` is `a -> b`, but `!a | !b` has no one premise.
Term premise_of(Term formula) {
  if (formula.is(Kind::Implies)) return formula[0];
  const auto is_negation = [](Term part) { return part.is(Kind::Not); };
  if (!formula.is(Kind::Or) || std::ranges::count_if(formula.children(), is_negation) != 1)
    return {};
  return (*std::ranges::find_if(formula.children(), is_negation))[0];
}

Specification of_formula(Input input) {
  Specification specification{std::move(input)};
  Problem& problem = specification.input.problem;
  if (problem.conjuncts.empty()) problem.conjuncts = {{problem.formula, 1, 1}};
  const bool named = !problem.conjuncts.front().name.empty();
  for (const Conjunct& conjunct : problem.conjuncts) {
    if (conjunct.line == 0 || (named && conjunct.name.empty())) {
      specification.assumptions.push_back(conjunct.formula);
      continue;
    }
    specification.requirements.push_back(
        {named ? conjunct.name : fmt::format("line {}, column {}", conjunct.line, conjunct.column),
         named ? "" : abridge(print(conjunct.formula)), conjunct.formula,
         problem.store->make(Kind::Not, {conjunct.formula}),
         trigger_of(*problem.store, conjunct.formula)});
  }
  return specification;
}

std::string table_of(const Problem& problem, const Witness& model) {
  std::vector<Symbol> columns = problem.symbols;
  std::erase_if(columns, [](Symbol symbol) { return symbol.role() == Role::Function; });
  std::vector<std::string> cells;
  cells.reserve(columns.size());
  for (const Symbol symbol : columns) cells.push_back(symbol.name());
  std::string text = csv_line(cells);
  for (std::size_t state = 0; state < model.length; ++state) {
    cells.clear();
    for (const Symbol symbol : columns) {
      const Value& value = symbol.role() == Role::Constant ? model.constants.at(symbol)
                                                           : model.variables.at(symbol)[state];
      cells.push_back(witness::value_cell(value, symbol.sort(), model));
    }
    text += csv_line(cells);
  }
  return text;
}

/// A log holds no functions, and no values that only a quantifier needs.
bool is_accepted(Problem& problem, const std::string& log) try {
  const auto no_oracle = [](Term) { return std::optional<bool>(); };
  const CheckStatus status =
      check_witness(problem, read_log(log, "log", problem), no_oracle).status;
  return status == CheckStatus::Accepted;
} catch (const InputError&) {
  return false;
}

}  // namespace

Term trigger_of(TermStore& store, Term formula) {
  TermMap memo;
  return bottom_up(formula, memo, triggered_parts, [&](Term term, const std::vector<Term>& parts) {
    if (parts.empty()) return premise_of(term);
    if (std::ranges::count(parts, Term()) > 0) return Term();
    if (term.is(Kind::And)) return disjoin(store, parts);
    if (term.is(Kind::BoundedAlways))
      return store.make(Kind::BoundedEventually, {term[0], term[1], parts[0]});
    return store.make(term.is(Kind::Always) ? Kind::Eventually : Kind::Tomorrow, {parts[0]});
  });
}

Specification read_specification(std::string_view bytes, const ReadOptions& options) {
  const Format& format = format_of(bytes, options);
  Input input = read_input(bytes, options);
  if (format.name == "declare") return read_declare_specification(bytes, options);
  if (format.content == Content::Formula) return of_formula(std::move(input));
  throw InputError(fmt::format(
      "{} is {}, but only nets, Declare models and formulas can be analyzed; to ask about its "
      "runs, use solve",
      options.name, format.description));
}

Trace write_trace(Specification& specification, const Witness& model, TraceFormat format) {
  Problem& problem = specification.input.problem;
  if (specification.write_log) {
    if (std::optional<Trace> log = specification.write_log(model, format)) return *std::move(log);
  } else if (std::string table = table_of(problem, model); is_accepted(problem, table)) {
    return {"csv", std::move(table)};
  }
  return {"json", witness_json(problem, model) + '\n'};
}

}  // namespace ltlrace::requirements
