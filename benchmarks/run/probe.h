// How fast a core is just now. On a shared machine that changes by half for seconds on end.
#pragma once

namespace ltlrace::benchmarks {

/// The microseconds that a fixed piece of work takes on the core. The calling thread moves there
/// for a quarter of a millisecond.
double probe(int core);

}  // namespace ltlrace::benchmarks
