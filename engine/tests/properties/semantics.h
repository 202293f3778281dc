// The semantics once more, as slow and plain as its definition, and traces to try it on.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/logic/problem.h"
#include "engine/tests/properties/formulas.h"
#include "engine/witness/witness.h"

namespace ltlrace::test {

/// The truth of `formula` in each state. Nothing if it quantifies over numbers.
std::optional<std::vector<bool>> truth_by_definition(const Problem& problem, const Witness& trace,
                                                     Term formula);

Witness random_trace(const Problem& problem, std::size_t length, Dice& dice);

/// Tries all traces of up to `max_length` states over a few values of each sort, shortest first.
/// Where there are too many of one length, it tries a sample.
std::optional<Witness> brute_force(Problem& problem, std::size_t max_length, Dice& dice);

/// A formula that holds only if the variables and constants have the values that they have in
/// `trace`. It leaves out those of uninterpreted sorts, whose values have no names.
Term describe(const Problem& problem, const Witness& trace, Dice& dice);

}  // namespace ltlrace::test
