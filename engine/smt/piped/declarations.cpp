#include "engine/smt/piped/declarations.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/logic/traverse.h"
#include "engine/smt/smtlib.h"

namespace ltlrace {
namespace {

/// No such name is part of another, which ModelReader relies on.
std::string sort_name(Sort sort) {
  return smtlib_sort(sort, [](Sort declared) { return fmt::format("S{}_", declared.id()); });
}

std::string symbol_name(Term term) {
  return term.is(Kind::Apply) ? Declarations::name(term.symbol()) : fmt::format("t{}", term.id());
}

}  // namespace

std::string Declarations::write(Term term) {
  return smtlib_term(term, {[&](Term named) {
                              declare(named);
                              return symbol_name(named);
                            },
                            [&](Sort sort) { return declare(sort); }});
}

std::string Declarations::write_declared(Term term) {
  return smtlib_term(term, {symbol_name, sort_name});
}

std::string Declarations::name(Symbol function) { return fmt::format("f{}", function.id()); }

void Declarations::push() {
  scopes_.push_back({leaves_.size(), functions_.size(), spares_.size()});
}

void Declarations::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  for (; leaves_.size() > scope.leaves; leaves_.pop_back()) known_leaves_.erase(leaves_.back());
  functions_.resize(scope.functions);
  spares_.resize(scope.spares);
}

bool Declarations::knows(Symbol function) const {
  return std::ranges::find(functions_, function) != functions_.end();
}

bool Declarations::knows_all_of(Term root) const {
  bool known = true;
  std::unordered_set<Term> seen;
  const auto done = [&](Term term) {
    if (is_free_constant(term)) known &= knows(term);
    return is_free_constant(term) || !seen.insert(term).second;
  };
  post_order(root, done,
             [&](Term term) { known &= !term.is(Kind::Apply) || knows(term.symbol()); });
  return known;
}

Term Declarations::spare_constant(Sort sort) const {
  const auto found = std::ranges::find(spares_, sort, &Term::sort);
  return found == spares_.end() ? Term() : *found;
}

std::map<std::string, Sort, std::less<>> Declarations::sorts() const {
  std::map<std::string, Sort, std::less<>> named;
  for (Term spare : spares_) named.emplace(sort_name(spare.sort()), spare.sort());
  return named;
}

void Declarations::declare(Term term) {
  if (!term.is(Kind::Apply)) {
    if (!term.is(Kind::Bound) && !knows(term)) declare_leaf(term, declare(term.sort()));
    return;
  }
  if (applied_.insert(term).second) applications_.note(term);
  const Symbol function = term.symbol();
  if (knows(function)) return;
  std::vector<std::string> domain;
  for (const Sort parameter : function.parameters()) domain.push_back(declare(parameter));
  const std::string range = declare(function.sort());
  session_.tell(
      fmt::format("(declare-fun {} ({}) {})", name(function), fmt::join(domain, " "), range));
  functions_.push_back(function);
}

std::string Declarations::declare(Sort sort) {
  return smtlib_sort(sort, [&](Sort declared) {
    std::string text = sort_name(declared);
    if (spare_constant(declared)) return text;
    session_.tell(fmt::format("(declare-sort {} 0)", text));
    spares_.push_back(store_.fresh(Role::Constant, "spare", declared));
    declare_leaf(spares_.back(), text);
    return text;
  });
}

void Declarations::declare_leaf(Term leaf, const std::string& sort) {
  session_.tell(fmt::format("(declare-fun {} () {})", symbol_name(leaf), sort));
  leaves_.push_back(leaf);
  known_leaves_.insert(leaf);
}

}  // namespace ltlrace
