// First-order terms as SMT-LIB 2 text.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "engine/logic/features.h"
#include "engine/logic/term.h"

namespace ltlrace {

/// A whole script: declarations, the assertions, and one `check-sat`. The terms are those that a
/// Solver takes. Its size is linear in that of the DAG, and no line nests deeply. A variable x in
/// state 3 is called `x@3`, and a rigid symbol f is `f@`, so that no name can clash with SMT-LIB's.
std::string smtlib_script(std::span<const Term> assertions);

/// What the caller of `smtlib_term` calls things. No name may start with `?`.
struct SmtlibNames {
  /// For a leaf with a symbol, for a `Next(variable)`, and for the function of an Apply.
  std::function<std::string(Term)> symbol;
  /// For a sort that a script must declare.
  std::function<std::string(Sort)> sort = [](Sort of) { return of.name(); };
};

/// One term that needs no definitions. What it shares is bound by `let`, once in each quantifier.
std::string smtlib_term(Term root, const SmtlibNames& names);

/// The narrowest logic with these features: `QF_UFLIA`, say.
std::string smtlib_logic(const Features& features);

/// What SMT-LIB calls a sort. `name_of` is asked for those in it that a script must declare.
std::string smtlib_sort(Sort sort, const std::function<std::string(Sort)>& name_of);

}  // namespace ltlrace
