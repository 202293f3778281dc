// From the result of a race to the interface's types.
#pragma once

#include "ltlrace/decide.h"
#include "portfolio/race/race.h"

namespace ltlrace::library {

/// Fills in what the result says, but for the model. `config` stays unless there is a winner.
void describe(const portfolio::Result& result, v1::Decision& decision);

v1::Plan plan_of(const portfolio::PlanFacts& facts, std::string text = {});

/// Reads `model.json`, a model of the query, into the other members. Throws InputError.
void add_values(const portfolio::Query& query, v1::Witness& model);

}  // namespace ltlrace::library
