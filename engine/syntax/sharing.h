// Chooses the subterms that the printer writes once, as defines.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace::syntax {

/// A term of up to this many nodes reads better written out. A quantifier counts as more, since a
/// copy of it would bind other variables.
inline constexpr std::size_t small_term_nodes = 24;

struct SharedTerm {
  Term term;
  /// The bound variables that it holds but does not bind.
  std::vector<Term> parameters;
};

/// Those that occur more than once and have more than `most_repeated` nodes, where one that is
/// chosen counts as a single node. So no edge of the DAG costs more than that many nodes of text.
/// `terms` are all subterms, children first, and the result is in the same order.
std::vector<SharedTerm> shared_terms(std::span<const Term> terms, std::size_t most_repeated);

}  // namespace ltlrace::syntax
