#include "engine/formats/process/builder.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace::process {
namespace {

constexpr std::size_t most_warnings = 10;

}  // namespace

Builder::Builder(const Source& source) : source_(source) {
  if (source.text().size() > max_model_bytes) {
    source.fail(0, "the model is larger than the limit of 64 MB");
  }
}

bool Builder::takes_warnings() const { return problem_.warnings.size() <= most_warnings; }

void Builder::warn(Offset at, std::string_view message) {
  if (!takes_warnings()) return;
  const bool too_many = problem_.warnings.size() == most_warnings;
  problem_.warnings.push_back(
      source_.warning(at, too_many ? "the warnings from here on are left out" : message));
}

void Builder::note(Offset at, std::string_view message) {
  notes_.push_back(source_.note(at, message));
}

Symbol Builder::declare(Role role, std::string_view wanted, Sort sort,
                        std::vector<Sort> parameters) {
  return problem_.symbols.emplace_back(
      store().declare(role, names_.claim(wanted), sort, std::move(parameters)));
}

Term Builder::variable(std::string_view wanted, Sort sort) {
  return store().leaf(declare(Role::Variable, wanted, sort));
}

Term Builder::constant(std::string_view wanted, Sort sort) {
  return store().leaf(declare(Role::Constant, wanted, sort));
}

Symbol Builder::declare_helper(Role role, std::string_view wanted, Sort sort,
                               std::vector<Sort> parameters) {
  return *problem_.helpers.insert(declare(role, wanted, sort, std::move(parameters))).first;
}

Term Builder::helper(Role role, std::string_view wanted, Sort sort) {
  return store().leaf(declare_helper(role, wanted, sort));
}

void Builder::add_alias(const std::string& name, Symbol symbol) {
  if (!name.empty() && name != symbol.name()) problem_.aliases.emplace(name, symbol);
}

Sort Builder::uninterpreted_sort(std::string name) {
  return problem_.sorts.emplace_back(store().declare_sort(std::move(name)));
}

Sort Builder::enumeration(std::string name, std::vector<std::string> wanted_values) {
  for (std::string& value : wanted_values) value = names_.claim(value);
  return problem_.sorts.emplace_back(
      store().declare_enumeration(std::move(name), std::move(wanted_values)));
}

void Builder::require(Offset at, Term formula) {
  if (store().size() > max_model_terms) {
    source_.fail(at, "the model's formula is larger than the limit of 10,000,000 terms");
  }
  if (!formula.is(Kind::True)) required_.emplace_back(at, formula);
}

Problem Builder::finish() {
  std::sort(required_.begin(), required_.end());
  Place place;
  for (const auto& [at, formula] : required_) {
    place = source_.place(at, place);
    problem_.conjuncts.push_back({formula, place.line, place.column});
  }
  for (std::string& text : notes_) {
    if (text.starts_with('\n')) text.erase(0, 1);
    problem_.warnings.push_back(std::move(text));
  }
  problem_.formula = conjoin(store(), problem_.conjuncts);
  return std::move(problem_);
}

Term Builder::make(Kind kind, Term a) const {
  if (kind == Kind::Not) return negation(store(), a);
  const bool constant = a.is(Kind::True) || a.is(Kind::False);
  if (constant && (kind == Kind::Always || kind == Kind::Eventually)) return a;
  return store().make(kind, {a});
}

Term Builder::make(Kind kind, Term a, Term b) const {
  if (kind == Kind::Implies) {
    if (a.is(Kind::True)) return b;
    if (a.is(Kind::False) || b.is(Kind::True)) return store().boolean(true);
  }
  return store().make(kind, {a, b});
}

Term Builder::all(std::vector<Term> formulas) const {
  return conjunction(store(), std::move(formulas));
}

Term Builder::any(std::vector<Term> formulas) const {
  return disjunction(store(), std::move(formulas));
}

Term Builder::whenever(Term premise, Term conclusion) const {
  return always(make(Kind::Implies, premise, conclusion));
}

Term Builder::unchanged(Term variable) const {
  return make(Kind::Equal, make(Kind::WeakNext, variable), variable);
}

Term Builder::compare(Kind kind, Term term, const Number& value) const {
  return make(kind, term, store().numeral(value, term.sort()));
}

// A tournament: neighbours exclude each other, and their disjunction goes on to the next round.
Term Builder::at_most_one(std::span<const Term> propositions) const {
  std::vector<Term> exclusions;
  for (std::vector<Term> round(propositions.begin(), propositions.end()); round.size() > 1;) {
    std::vector<Term> next;
    for (std::size_t i = 0; i + 1 < round.size(); i += 2) {
      exclusions.push_back(make(Kind::Not, all({round[i], round[i + 1]})));
      next.push_back(any({round[i], round[i + 1]}));
    }
    if (round.size() % 2 == 1) next.push_back(round.back());
    round = std::move(next);
  }
  return all(std::move(exclusions));
}

std::string comma_list(const std::vector<std::string>& items) {
  return fmt::format("{}", fmt::join(items, ", "));
}

}  // namespace ltlrace::process
