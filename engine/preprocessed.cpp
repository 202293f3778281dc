#include "engine/preprocessed.h"

#include <algorithm>
#include <chrono>
#include <map>

#include "engine/logic/traverse.h"
#include "engine/syntax/parse.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace {
namespace {

/// Of a term in a function's definition, which holds no array.
Sort copied_to(TermStore& store, Sort sort) {
  return sort.is_bits() ? store.bits(sort.width()) : numbered(sort);
}

/// Whether a value of the one sort can be read as a value of the other. If it then lies outside
/// that sort, the evaluator says so.
bool has_same_form(Sort a, Sort b) { return a.array_depth() == b.array_depth(); }

/// Likewise for a function, whose definition is a term.
bool has_same_widths(Symbol a, Symbol b) {
  const auto width = [](Sort sort) { return sort.is_bits() ? sort.width() : 0; };
  return width(a.sort()) == width(b.sort()) &&
         std::ranges::equal(a.parameters(), b.parameters(), {}, width, width);
}

/// The same function, with its definition in another store.
Interpretation copied_to(TermStore& store, Interpretation meaning) {
  TermMap memo;
  for (Term& parameter : meaning.parameters) {
    const Term copy =
        store.fresh(Role::Bound, parameter.symbol().name(), copied_to(store, parameter.sort()));
    memo.emplace(std::exchange(parameter, copy), copy);
  }
  if (!meaning.otherwise) return meaning;
  meaning.otherwise =
      transform(meaning.otherwise, memo, [&](Term term, std::span<const Term> parts) {
        const Sort sort = copied_to(store, term.sort());
        if (term.is(Kind::Numeral)) return store.numeral(term.number(), sort);
        if (term.is(Kind::Element))
          return store.numeral(static_cast<std::int64_t>(term.index()), Sort::integer());
        if (info(term.kind()).indexed)
          return store.indexed(term.kind(), sort, parts[0],
                               static_cast<std::uint32_t>(term.index()));
        return parts.empty() ? store.boolean(term.is(Kind::True)) : store.make(term.kind(), parts);
      });
  return meaning;
}

/// A symbol that the model lacks gets the first value of its sort.
Witness carried_over(const Problem& from, const Witness& model, Problem& to) {
  std::map<std::string, Symbol> by_name;
  for (const Symbol symbol : from.symbols) by_name.emplace(symbol.name(), symbol);
  Witness witness;
  witness.length = model.length;
  witness.segments = model.segments;
  for (const Symbol symbol : to.symbols) {
    const auto found = by_name.find(symbol.name());
    const bool same = found != by_name.end() && found->second.role() == symbol.role() &&
                      has_same_form(found->second.sort(), symbol.sort()) &&
                      (symbol.role() != Role::Function || has_same_widths(found->second, symbol));
    const Symbol source = same ? found->second : Symbol();
    if (symbol.role() == Role::Constant)
      witness.constants[symbol] = source ? model.constants.at(source) : Value();
    if (symbol.role() == Role::Function)
      witness.functions[symbol] =
          source ? copied_to(*to.store, model.functions.at(source)) : Interpretation();
    if (symbol.role() != Role::Variable) continue;
    witness.set_throughout(symbol, Value());
    if (source) witness.variables[symbol] = model.variables.at(source);
  }
  for (const Sort sort : to.sorts) {
    if (sort.is_uninterpreted()) witness.domains[sort] = 1;
    for (const auto& [other, size] : model.domains) {
      if (sort.is_uninterpreted() && other.name() == sort.name()) witness.domains[sort] = size;
    }
  }
  for (const Kind division : {Kind::Divide, Kind::IntDivide, Kind::Modulo}) {
    const auto found = model.functions.find(from.store->by_zero(division));
    if (found != model.functions.end())
      witness.functions[to.store->by_zero(division)] = copied_to(*to.store, found->second);
  }
  return witness;
}

}  // namespace

Answer solve_preprocessed(Problem& original, std::string_view text, const Config& config,
                          const SolveOptions& options) {
  const std::string who = "the preprocessor of " + quote(config.preprocess.name);
  if (options.certify)
    return {.detail = "no certificate covers " + who,
            .witness = {},
            .cause = UnknownCause::Unsupported};
  const auto start = std::chrono::steady_clock::now();
  Problem problem;
  try {
    problem = parse(text, {"its output", original.default_sort, original.flexible});
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    throw SolverFailure(
        who + " printed no formula: " + std::string(message.substr(0, message.find('\n'))));
  }
  const auto parsed = std::chrono::steady_clock::now();
  SolveOptions own = options;
  own.prepared = {};
  Config plain = config;
  plain.preprocess = {};
  Answer answer = solve(problem, plain, own);
  answer.stats.encode += parsed - start;
  // An equisatisfiable formula may have models of other lengths.
  if (answer.cause == UnknownCause::Bound) answer.cause = UnknownCause::Incomplete;
  if (answer.verdict == Verdict::Unsat) answer.detail += ", for the formula from " + who;
  if (!answer.witness) return answer;

  const auto solved = std::chrono::steady_clock::now();
  answer.witness = carried_over(problem, *answer.witness, original);
  const CheckResult result = check(original, *answer.witness);
  answer.stats.check += std::chrono::steady_clock::now() - solved;
  answer.witness_checked = result.status == CheckStatus::Accepted;
  answer.detail = result.detail;
  if (result.status != CheckStatus::Rejected) return answer;
  answer.witness.reset();
  answer.detail =
      "the formula from " + who + " has a model, which is none of the original: " + result.detail;
  // The user's bound is on the models of the original.
  if (options.bound) {
    answer.verdict = Verdict::Unknown;
    answer.cause = UnknownCause::Incomplete;
  }
  return answer;
}

}  // namespace ltlrace
