// The ltlrace library. Include this header, link ltlrace::ltlrace, and write `ltlrace::solve`.
// What these headers declare stays: later releases only add to it.
#pragma once

#include "ltlrace/cancellation.h"
#include "ltlrace/error.h"
#include "ltlrace/formula.h"
#include "ltlrace/results.h"
#include "ltlrace/solve.h"

namespace ltlrace {
using namespace v1;
}
