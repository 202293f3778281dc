// What the printer must know to write arrays and bit-vectors so that they are read back the same.
#pragma once

#include <cstddef>

#include "engine/logic/term.h"

namespace ltlrace::syntax {

/// The operator whose text the term is written with: Add for BvAdd, say.
Kind written_kind(Term term);
/// Whether its text alone leaves its sort open: a bit-vector numeral, or a constant array.
bool takes_sort_from_context(Term term);
/// Whether the reader can tell the sort of an operand from its place. `parent_known` says that of
/// the parent. Where it is false, the text of the operand must tell the sort.
bool sort_follows(Term parent, std::size_t position, bool parent_known);

}  // namespace ltlrace::syntax
