// Terms as the text that the parser reads.
#pragma once

#include <string>
#include <string_view>

#include "engine/logic/problem.h"

namespace ltlrace {

/// On one line, with brackets wherever any tool could need them. Reading it back gives the same
/// term, but that nests of `&`, `|` or `+` are merged, and a bound variable is renamed where it
/// would hide another name. A Stepped is written `x@3`, and an element of an uninterpreted sort as
/// `element_name` has it. Only a very large shared subterm gets a define.
std::string print(Term term);
/// The declarations of all sorts and symbols, one a line, then a define for each shared subterm
/// that is not small, then the formula. The text is linear in the size of the DAG.
std::string print(const Problem& problem);
/// The body of a function in a witness, as `parse_definition` reads it.
std::string print_definition(Term body);

/// In braces unless it can do without.
std::string print_name(std::string_view name);
/// As a declaration has it.
std::string print_sort(Sort sort);
/// The declared name of a value of an enumeration; `Job#0`, say, in an uninterpreted sort.
std::string element_name(Sort sort, std::size_t index);

}  // namespace ltlrace
