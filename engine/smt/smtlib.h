// First-order terms as SMT-LIB 2 text.
#pragma once

#include <span>
#include <string>

#include "engine/logic/term.h"

namespace ltlrace {

/// A whole script: declarations, the assertions, and one `check-sat`. The terms are those that a
/// Solver takes. Its size is linear in that of the DAG, and no line nests deeply. A variable x in
/// state 3 is called `x@3`, and a rigid symbol f is `f@`, so that no name can clash with SMT-LIB's.
std::string smtlib_script(std::span<const Term> assertions);

}  // namespace ltlrace
