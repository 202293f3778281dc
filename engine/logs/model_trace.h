// Completes the trace that a log gives for a process model.
#pragma once

#include <string>
#include <vector>

#include "engine/formats/input.h"
#include "engine/logs/free_values.h"

namespace ltlrace::witness {

/// Adds what follows from the model and the columns. `texts` are the model's, and then the log's.
void add_unrecorded(Witness& trace, const LogForm& form, std::vector<std::string> texts);

/// Where an event lacks the attribute, a number outside its domain, such as a 0 that stands for
/// none, is not `given`, and gives way to the filler.
void drop_values_outside_domain(Witness& trace, const Problem& problem, Symbol attribute,
                                const ColumnForm& form, const std::vector<Symbol>& carriers,
                                std::vector<bool>& given);

/// The model itself never reads an attribute that an event lacks, but its property may. Throws
/// InputError if the verdict could then depend on the value.
void require_settled_property(Input& model, const Witness& trace, const GivenValues& gaps,
                              const std::string& name);

}  // namespace ltlrace::witness
