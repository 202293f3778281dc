#include "engine/formats/smtlib/system_formula.h"

#include "engine/formats/assemble.h"

namespace ltlrace::smtlib {

Term in_every_step(TermStore& store, Term step) {
  const Term goes_on = store.make(Kind::Tomorrow, {store.boolean(true)});
  return store.make(Kind::Always, {store.make(Kind::Implies, {goes_on, step})});
}

void add_conjunct(Problem& problem, const Source& source, Term formula, Offset offset) {
  const Place place = source.place(offset);
  problem.conjuncts.push_back({formula, place.line, place.column});
  problem.formula = conjoin(*problem.store, problem.conjuncts);
}

}  // namespace ltlrace::smtlib
