// Connectives that fold truth values and keep the order of their operands. So the text of an
// obligation depends only on the formula, and not on what else the store holds.
#pragma once

#include <vector>

#include "engine/logic/simplify.h"

namespace ltlrace::certificate {

inline Term connect(TermStore& store, Kind kind, std::vector<Term> operands) {
  const Term neutral = store.boolean(kind == Kind::And);
  std::erase(operands, neutral);
  if (std::erase(operands, negation(store, neutral)) > 0) return negation(store, neutral);
  return operands.empty()       ? neutral
         : operands.size() == 1 ? operands[0]
                                : store.make(kind, operands);
}
inline Term all(TermStore& store, std::vector<Term> operands) {
  return connect(store, Kind::And, std::move(operands));
}
inline Term any(TermStore& store, std::vector<Term> operands) {
  return connect(store, Kind::Or, std::move(operands));
}
inline Term implies(TermStore& store, Term premise, Term conclusion) {
  return any(store, {negation(store, premise), conclusion});
}

}  // namespace ltlrace::certificate
