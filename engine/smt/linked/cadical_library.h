// CaDiCaL's options, and what differs between its versions. Only engine/smt includes this.
#pragma once

#include <cadical.hpp>

#include "engine/smt/settings.h"

namespace ltlrace {

/// To be called before the first clause.
void configure_cadical(CaDiCaL::Solver& solver, const SolverSettings& settings);

}  // namespace ltlrace
