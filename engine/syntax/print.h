// Terms as the text that the parser reads.
#pragma once

#include <string>
#include <string_view>

#include "engine/logic/problem.h"

namespace ltlrace {

/// With brackets wherever any tool could need them. Reading it back gives the same term, for every
/// term that the parser can make. A Stepped is written `x@3`, an Ite `ite(c, a, b)`, and an element
/// of an uninterpreted sort as `element_name` has it. Shared subterms are written out each time.
std::string print(Term term);
/// The declarations of all sorts and symbols, one a line, then the formula.
std::string print(const Problem& problem);

/// In braces unless it can do without.
std::string print_name(std::string_view name);
/// The declared name of a value of an enumeration; `Job#0`, say, in an uninterpreted sort.
std::string element_name(Sort sort, std::size_t index);

}  // namespace ltlrace
