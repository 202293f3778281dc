#include "engine/bit_reading.h"

#include "engine/bits/bounded_integers.h"
#include "engine/bits/integer_system.h"

namespace ltlrace {
namespace {

/// A strategy that has no bit-vectors of its own always reads them as integers.
bool reads_as_integers(const Strategy& strategy, const Options& options) {
  return !strategy.theories.contains(Theory::Bits) ||
         (options.has("bits-as-integers") && options.on("bits-as-integers"));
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
  if (system.features.bits && reads_as_integers(strategy, options)) {
    for (const NonlinearBits reading : {NonlinearBits::Free, NonlinearBits::Exact}) {
      TransitionSystem integers = system;
      const auto [back, exact] = bits_to_integers(store, integers, reading);
      Outcome outcome = run_on_rewritten(task, strategy, integers, back, options);
      if (exact || !outcome.witness || is_model(*outcome.witness)) return outcome;
    }
  }
  if (system.features.bits && task.solvers.backend() == Backend::Cadical) {
    TransitionSystem bits = system;
    if (const auto back = bounded_integers_to_bits(store, bits))
      return run_on_rewritten(task, strategy, bits, *back, options);
  }
  require_theories(system.features, strategy.theories);
  return strategy.run(task, system, options);
}

std::string encode_system(Task& task, const Strategy& strategy, TransitionSystem system,
                          const Options& options) {
  if (system.features.bits && reads_as_integers(strategy, options))
    bits_to_integers(task.store(), system, NonlinearBits::Exact);
  return strategy.encode(task, system, options);
}

}  // namespace ltlrace
