// The check of an outside solver's model, before its SAT may win a race.
#pragma once

#include "portfolio/race/member.h"

namespace ltlrace::portfolio {

/// The formula as this solver is given it, against which its model is checked.
Query query_given_to(const OutsideSolver& solver, const Query& query, const Setup& setup);

/// If the solver says SAT and prints witnesses, has a worker check the one in `result`, outside the
/// race's limits and off the solver's clock. The reply becomes Wrong if the model is false, Error
/// if there is none that can be read, and provisional if the check leaves it open.
void check_outside_witness(const OutsideSolver& solver, const RaceContext& context,
                           MemberResult& result);

}  // namespace ltlrace::portfolio
