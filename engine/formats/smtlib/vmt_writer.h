// A transition system as VMT-LIB.
#pragma once

#include <map>
#include <string>

#include "engine/system/transition_system.h"

namespace ltlrace::smtlib {

/// A text, and what it calls things.
struct NamedText {
  std::string text;
  std::map<Symbol, std::string> symbols;
  std::map<Sort, std::string> sorts;
};

/// The system has a run of n states if and only if the invariant property can fail in the n-th
/// state. Each command is one line, and every name is made of letters, digits and `_`. Every
/// variable and constant is a state variable, whose next value is `NAME.next`.
NamedText vmt_text(TermStore& store, const TransitionSystem& system);

}  // namespace ltlrace::smtlib
