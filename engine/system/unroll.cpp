#include "engine/system/unroll.h"

namespace ltlrace {

Term Unroller::at(Term term, std::size_t state) {
  effort_.throw_if_cancelled();
  const auto stepped = [&](Term part) {
    if (!part.has(Trait::Variable)) return part;
    return memo_[part].state == state ? memo_[part].stepped : Term();
  };
  const auto done = [&](Term part) {
    if (stepped(part)) return true;
    if (part.is(Kind::Next)) memo_[part] = {state, store_.stepped(part[0].symbol(), state + 1)};
    if (part.is(Kind::Variable)) memo_[part] = {state, store_.stepped(part.symbol(), state)};
    return part.is(Kind::Next) || part.is(Kind::Variable);
  };
  post_order(term, done, [&](Term part) {
    children_.clear();
    for (Term child : part.children()) children_.push_back(stepped(child));
    memo_[part] = {state, store_.rebuild(part, children_)};
    ++effort_.units;
  });
  return stepped(term);
}

void read_structure(const TransitionSystem& system, Solver& solver, Witness& witness) {
  for (Symbol symbol : system.outputs) {
    if (symbol.role() == Role::Function) witness.functions[symbol] = solver.interpretation(symbol);
  }
  for (Sort sort : system.sorts) witness.domains[sort] = solver.domain_size(sort);
}

Witness read_witness(TermStore& store, const TransitionSystem& system, Solver& solver,
                     std::size_t length) {
  Witness witness;
  witness.length = length;
  for (Symbol symbol : system.outputs) {
    if (symbol.role() == Role::Constant) {
      witness.constants[symbol] = solver.value(store.leaf(symbol));
    } else if (symbol.role() == Role::Variable) {
      std::vector<Value>& values = witness.variables[symbol];
      for (std::size_t state = 0; state < length; ++state) {
        values.push_back(solver.value(store.stepped(symbol, state)));
      }
    }
  }
  read_structure(system, solver, witness);
  return witness;
}

}  // namespace ltlrace
