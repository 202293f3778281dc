// Linear constrained Horn clauses, in the format of CHC-COMP.
#pragma once

#include <string>
#include <string_view>

#include "engine/formats/input.h"
#include "support/source.h"

namespace ltlrace {

/// Whether it is an SMT-LIB script in the logic HORN, one with Z3's rules, or one that names no
/// logic and asserts quantified formulas.
bool recognise_horn(std::string_view text);

/// A model is a derivation of `false`, with one fact in each state. So the problem is SAT if and
/// only if the clauses are unsatisfiable.
Input read_horn(const Source& source, const ReadOptions& options);

/// Clauses that are unsatisfiable if and only if the problem is SAT: a fact, a rule and a query.
/// Throws InputError for functions, uninterpreted sorts, and quantifiers that no pass removes.
std::string write_horn(Problem& problem);

}  // namespace ltlrace
