// Integers stand for the strings of a net, and a property must not be able to tell.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>

#include "engine/logic/problem.h"

namespace ltlrace::pnml {

struct StringFilter {
  std::set<Term> variables;
  std::map<std::string, Term> constants;

  /// Beside a string, a name or a numeral that the net also has as a string means that string, as
  /// in `decision = approved` with a place of that name. Throws InputError where a string meets any
  /// other number of the net. The problem's symbols from `known` on are the property's own.
  Term operator()(Problem& problem, std::size_t known, Term property) const;
};

}  // namespace ltlrace::pnml
