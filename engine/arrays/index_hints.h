// What a system's atoms would say of arbitrary indices.
#pragma once

#include <map>
#include <vector>

#include "engine/system/transition_system.h"

namespace ltlrace {

/// Constants that stand for arbitrary indices, by sort.
using IndexConstants = std::map<Sort, std::vector<Term>>;

/// So many for each sort that indexes one of the formula's arrays.
IndexConstants index_constants(TermStore& store, Term formula, std::size_t count);

/// A formula without quantifiers that holds the cells of the state's arrays at those indices, and
/// the system's atoms with those indices for their own. It means nothing.
Term index_hints(TermStore& store, const TransitionSystem& system, const IndexConstants& constants);

}  // namespace ltlrace
