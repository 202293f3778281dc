#include "engine/formats/smtlib/builder.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace::smtlib {
namespace {

constexpr std::size_t most_folded_words = 16;

bool is_costly_to_fold(Kind kind, std::span<const Term> operands) {
  if (category(kind) != Category::Arithmetic || operands.size() == 1) return false;
  std::size_t words = 0;
  for (const Term operand : operands) {
    if (operand.is(Kind::Numeral)) words += std::max<std::size_t>(1, operand.number().words());
  }
  return words > most_folded_words;
}

}  // namespace

TermBuilder::TermBuilder(const Source& source, TermStore& store)
    : source_(source),
      store_(store),
      steps_left_(free_expansion_steps + expansion_steps_per_byte * source.text().size()) {}

Term TermBuilder::make(Kind kind, std::span<const Term> operands) {
  if (operands.empty()) return store_.boolean(kind == Kind::And);
  if (category(kind) == Category::Array) {
    std::vector<Term> terms(operands.begin(), operands.end());
    for (Term& term : terms) term = as_term(term);
    return fold(store_, kind, terms);
  }
  return is_costly_to_fold(kind, operands) ? store_.make(kind, operands)
                                           : fold(store_, kind, operands);
}

Term TermBuilder::rebuild(Term term, std::span<const Term> operands) {
  if (std::ranges::equal(operands, term.children())) return term;
  if (term.is(Kind::ConstArray))
    return store_.indexed(term.kind(), term.sort(), as_term(operands[0]));
  if (term.is(Kind::Apply) || info(term.kind()).indexed) return refold(store_, term, operands);
  return make(term.kind(), operands);
}

Term TermBuilder::folded(Term term, std::span<const Term> operands) {
  TermMap memo;
  for (const Term operand : operands) memo.emplace(operand, operand);
  return transform(term, memo, [&](Term part, std::span<const Term> children) {
    return refold(store_, part, children);
  });
}

Term TermBuilder::as_term(Term term) {
  const bool wrapped = term.is(Kind::Ite) && term[1].is(Kind::True) && term[2].is(Kind::False);
  if (!term.sort().is_bool() || term.size() == 0 || wrapped) return term;
  return store_.make(Kind::Ite, {term, store_.boolean(true), store_.boolean(false)});
}

Term TermBuilder::instantiate(Term body, TermMap arguments, Offset at) {
  return transform(body, arguments, [&](Term term, std::span<const Term> operands) {
    spend(1 + operands.size(), at);
    if (term.is(Kind::Bound) && !rule_variables_.contains(term))
      return store_.fresh(Role::Bound, term.symbol().name(), term.sort());
    return rebuild(term, operands);
  });
}

Term TermBuilder::rule_variable(std::string name, Sort sort) {
  return *rule_variables_.insert(store_.fresh(Role::Bound, std::move(name), sort)).first;
}

Term TermBuilder::next_value(Term variable) {
  const Term next = store_.make(Kind::Next, {variable});
  return variable.sort().is_bool() ? store_.make(Kind::Equal, {next, store_.boolean(true)}) : next;
}

void TermBuilder::spend(std::size_t steps, Offset at) {
  if (steps > steps_left_) {
    source_.fail(at,
                 "writing this out passes the limit of 1,000,000 terms, and 4 more for each byte "
                 "of the text");
  }
  steps_left_ -= steps;
}

Offset TermBuilder::place_of(Term term, Offset otherwise) const {
  const auto found = places_.find(term);
  return found == places_.end() ? otherwise : found->second;
}

}  // namespace ltlrace::smtlib
