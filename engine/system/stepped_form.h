// The stepped normal form, which splits a formula into what holds now and what it requests.
#pragma once

#include "engine/system/lower.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// Fills in the system's `more`, `initial`, `always`, `requests` and `history`.
TransitionSystem stepped_form(TermStore& store, const Lowered& lowered);

}  // namespace ltlrace
