// Where the time of a run went, and how large its encoding was.
#pragma once

#include <chrono>
#include <cstdint>

namespace ltlrace {

struct Stats {
  /// In the engine's own code: passes, encoding, and the strategy's own search.
  std::chrono::duration<double> encode{};
  /// In solvers, but for those of the witness check.
  std::chrono::duration<double> solver{};
  /// On the witness.
  std::chrono::duration<double> check{};
  /// The distinct terms that the strategy gave to solvers: the same on every run.
  std::uint64_t terms = 0;
};

}  // namespace ltlrace
