#include "engine/arrays/accesses.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {

Term moved(TermStore& store, Term term, const Number& ratio, Term to, Term from) {
  Linear form = linearize(term);
  form.add(linearize(to), ratio);
  form.add(linearize(from), -ratio);
  const auto whole = [](const Linear::Addend& addend) { return addend.factor.is_integer(); };
  if (!form.constant.is_integer() || !std::ranges::all_of(form.addends, whole)) return {};
  return to_term(store, form, term.sort());
}

ArrayGroups::ArrayGroups(const std::vector<Term>& terms) {
  const auto link = [&](Term a, Term b) {
    const Term root = of(a);
    if (a.sort().is_array() && root != of(b)) linked_[root] = of(b);
  };
  for (const Term term : terms) {
    if (term.is(Kind::Store)) link(term, term[0]);
    if (term.is(Kind::Equal)) link(term[0], term[1]);
    if (!term.is(Kind::Ite)) continue;
    link(term, term[1]);
    link(term, term[2]);
  }
}

Term ArrayGroups::of(Term array) const {
  while (linked_.contains(array)) array = linked_.at(array);
  return array;
}

Accesses::Accesses(const Commands& commands, const ControlEdge& edge)
    : commands_(commands),
      store_(commands.store()),
      edge_(edge),
      groups_(subterms(edge.command.terms())) {
  const std::vector<Term> terms = subterms(edge.command.terms());
  for (const Term term : terms) {
    if (term.sort().is_array()) arrays_.push_back(term);
    if (!term.is(Kind::Equal) || term[0].sort().is_array()) continue;
    define(term[0], term[1]);
    define(term[1], term[0]);
  }
  for (const Term term : terms) {
    if (!term.is(Kind::Select)) continue;
    for (const Term array : variables_of(term[0])) {
      const Cell cell{array, resolved(term[1])};
      if (std::ranges::find(reads_, cell) == reads_.end()) reads_.push_back(cell);
    }
  }
}

/// No value holds a local that is defined.
void Accesses::define(Term local, Term value) {
  if (!commands_.is_local(local) || definitions_.contains(local)) return;
  value = PartialEvaluator(store_, definitions_)(value);
  if (std::ranges::count(subterms(value), local) > 0) return;
  PartialEvaluator replace(store_, {{local, value}});
  for (auto& [other, defined] : definitions_) defined = replace(defined);
  definitions_.emplace(local, value);
}

std::vector<Term> Accesses::variables_of(Term array) {
  std::vector<Term> found;
  for (const Term other : arrays_) {
    if (!other.is(Kind::Variable) || commands_.is_local(other)) continue;
    if (groups_.of(other) == groups_.of(array)) found.push_back(other);
  }
  return found;
}

std::vector<Term> Accesses::writes(Term array) {
  const Term root = groups_.of(edge_.command.updates.at(array));
  std::vector<Term> found;
  for (const Term other : arrays_) {
    if (other.is(Kind::Store) && groups_.of(other) == root) found.push_back(resolved(other[1]));
  }
  return found;
}

Term Accesses::resolved(Term term) {
  term = PartialEvaluator(store_, definitions_)(term);
  return term.sort().is_int() ? to_term(store_, linearize(term), term.sort()) : term;
}

Term Accesses::after(Term term) {
  const Assignment& updates = edge_.command.updates;
  return resolved(PartialEvaluator(store_, {updates.begin(), updates.end()})(term));
}

bool Accesses::has_local(Term term) const {
  return std::ranges::any_of(subterms(term), [&](Term part) { return commands_.is_local(part); });
}

std::optional<Number> Accesses::stride(Term term) {
  if (edge_.from != edge_.to || !term.sort().is_int()) return std::nullopt;
  Linear change = linearize(after(term));
  change.add(linearize(term), -1);
  return change.is_constant() ? std::optional(change.constant) : std::nullopt;
}

}  // namespace ltlrace
