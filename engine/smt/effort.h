// What a run of the engine has cost, and whether it may go on.
#pragma once

#include <chrono>
#include <cstdint>

#include <stop_token>
#include "engine/error.h"
#include "engine/logic/traverse.h"

namespace ltlrace {

/// Counts distinct terms of one store.
class TermCounter {
 public:
  /// Takes in `root` and all its subterms.
  void add(Term root) {
    post_order(
        root, [&](Term term) { return seen_[term] != 0; },
        [&](Term term) {
          seen_[term] = 1;
          ++count_;
        });
  }
  std::uint64_t count() const { return count_; }

 private:
  TermTable<std::uint8_t> seen_;
  std::uint64_t count_ = 0;
};

/// All but the time is the same on every run.
struct Effort {
  std::uint64_t units = 0;  // Resource units of solvers, plus steps of the engine.
  /// Some solver program told no count, so `units` is too low to be reported.
  bool units_missing = false;
  std::uint64_t solver_calls = 0;
  /// The terms that solvers were given to assert or assume.
  TermCounter terms;
  /// Wall-clock time in solvers: starting and ending them, translating, checking, reading models.
  std::chrono::nanoseconds solver_time{};
  /// The caller's request to stop. It goes wherever work is counted.
  std::stop_token stop = {};

  /// A loop that may run for long without a solver calls this in each round.
  void throw_if_cancelled() const {
    if (stop.stop_requested()) throw Cancelled();
  }
};

/// Adds its own lifetime to an effort's solver time. Timers must not nest.
class SolverTimer {
 public:
  explicit SolverTimer(Effort& effort) : effort_(effort) {}
  SolverTimer(const SolverTimer&) = delete;
  SolverTimer& operator=(const SolverTimer&) = delete;
  ~SolverTimer() { effort_.solver_time += std::chrono::steady_clock::now() - start_; }

 private:
  Effort& effort_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace ltlrace
