// The ltlrace library. Include this header, link ltlrace::ltlrace, and write `ltlrace::solve`.
// What these headers declare stays: later releases only add to it.
#pragma once

#include "ltlrace/analyze.h"
#include "ltlrace/bench.h"
#include "ltlrace/cancellation.h"
#include "ltlrace/check.h"
#include "ltlrace/control.h"
#include "ltlrace/decide.h"
#include "ltlrace/error.h"
#include "ltlrace/formula.h"
#include "ltlrace/monitor.h"
#include "ltlrace/report.h"
#include "ltlrace/results.h"
#include "ltlrace/solve.h"
#include "ltlrace/term.h"
#include "ltlrace/tools.h"
#include "ltlrace/value.h"

namespace ltlrace {
using namespace v1;
}
