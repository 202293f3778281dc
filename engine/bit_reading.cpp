#include "engine/bit_reading.h"

#include "engine/bits/bounded_integers.h"
#include "engine/bits/integer_system.h"

namespace ltlrace {
namespace {

/// The readings as integers that are tried in turn, until one gives no false model. A strategy that
/// takes bit-vectors does better on them than on the exact reading of a bitwise operation.
std::vector<NonlinearBits> integer_readings(const Task& task, const Strategy& strategy,
                                            const Features& features, const Options& options) {
  if (!features.bits) return {};
  if (!strategy.theories.contains(Theory::Bits)) return {NonlinearBits::Free, NonlinearBits::Exact};
  const bool wanted = options.has("bits-as-integers") && options.on("bits-as-integers") &&
                      task.solvers.backend() != Backend::Cadical;
  if (wanted && !features.beyond(integer_reading_theories)) return {NonlinearBits::Free};
  return {};
}

Outcome run_on_rewritten(Task task, const Strategy& strategy, const TransitionSystem& system,
                         const BackTranslation& back, const Options& options) {
  require_theories(system.features, strategy.theories);
  task.exchange = nullptr;  // The other members speak of other variables.
  Outcome outcome = strategy.run(task, system, options);
  if (outcome.witness) back.witness(*outcome.witness);
  if (options.certify() && outcome.proof && outcome.proof->invariant)
    outcome.proof->invariant = back.invariant(outcome.proof->invariant);
  return outcome;
}

}  // namespace

Outcome run_on_system(Task& task, const Strategy& strategy, const TransitionSystem& system,
                      const Options& options, const ModelTest& is_model) {
  TermStore& store = task.store();
  for (const NonlinearBits reading : integer_readings(task, strategy, system.features, options)) {
    TransitionSystem integers = system;
    const auto [back, exact] = bits_to_integers(store, integers, reading);
    Outcome outcome = run_on_rewritten(task, strategy, integers, back, options);
    if (exact || !outcome.witness || is_model(*outcome.witness)) return outcome;
  }
  if (system.features.bits && task.solvers.backend() == Backend::Cadical) {
    TransitionSystem bits = system;
    if (const auto back = bounded_integers_to_bits(store, bits))
      return run_on_rewritten(task, strategy, bits, *back, options);
  }
  require_theories(system.features, strategy.theories);
  return strategy.run(task, system, options);
}

std::string encode_system(Task& task, const Strategy& strategy, const TransitionSystem& system,
                          const Options& options) {
  const auto readings = integer_readings(task, strategy, system.features, options);
  if (!readings.empty()) {
    TransitionSystem integers = system;
    if (bits_to_integers(task.store(), integers, readings.back()).exact)
      return strategy.encode(task, integers, options);
  }
  return strategy.encode(task, system, options);
}

}  // namespace ltlrace
