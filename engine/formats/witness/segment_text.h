// The segments of a witness as JSON and as a table.
#pragma once

#include <iosfwd>
#include <string>

#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace::witness {

/// The array that is the member "segments".
void write_segments_json(std::ostream& out, const Problem& problem, const Witness& witness);
/// A line for each state of each segment, and one for each loop.
void write_segments_table(std::ostream& out, const Problem& problem, const Witness& witness);

/// Reads a polynomial in the counters with these names, outermost first. Throws InputError, which
/// calls the text `name`.
ClosedForm read_closed_form(std::string_view text, const std::string& name, TermStore& store,
                            const std::vector<std::string>& counters);

}  // namespace ltlrace::witness
