// The stepped normal form, which splits a formula into what holds now and what it requests.
#pragma once

#include "engine/system/lower.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// Fills in the system's `more`, `initial`, `always`, `requests` and `history`; and the
/// `steps` of the origins, if those of the lowering are given.
TransitionSystem stepped_form(TermStore& store, const Lowered& lowered, Origins* origins = nullptr);

}  // namespace ltlrace
