// The engine's entry points. They run in the calling thread and have no time or memory limit:
// only a worker process can be given those.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <stop_token>
#include "engine/cause.h"
#include "engine/config.h"
#include "engine/logic/problem.h"
#include "engine/smt/piped/channel.h"
#include "engine/stats.h"
#include "engine/witness/check.h"

namespace ltlrace {

class Mailbox;
class Pipeline;

/// The first half of solving: a problem's transition system, after the passes.
struct Preparation {
  /// As `preparation_key` gives it.
  std::string key = {};
  /// Null if there is nothing to prepare.
  std::shared_ptr<const Pipeline> pipeline = {};
  std::chrono::duration<double> time = {};
};

struct SolveOptions {
  /// Look only for models of at most `bound` + 1 states.
  std::optional<std::size_t> bound;
  /// Needed for Backend::Piped.
  ChannelOpener start_program = {};
  /// Say UNSAT only with a certificate that has passed its check, and else UNKNOWN.
  bool certify = false;
  /// Of the same problem. It is used if it suits the configuration, and its time then counts too.
  Preparation prepared = {};
  /// Needed for a configuration with an encoding.
  EncodingOpener start_encoding = {};
  /// A request to stop, from any thread, makes the answer UNKNOWN. Z3 and CaDiCaL are interrupted.
  /// cvc5 and a solver's program cannot be, so they finish their query first.
  std::stop_token stop = {};
  /// To the members of a race that have the same `prepared`. With it, `effort` no longer repeats.
  Mailbox* mailbox = nullptr;
  /// Makes the answer UNKNOWN as soon as the search asks `Solvers` for an SMT solver, which takes
  /// milliseconds to start.
  bool without_smt = false;
};

struct Answer {
  Verdict verdict = Verdict::Unknown;
  /// For UNKNOWN, why. For UNSAT, how it was proved. For an unchecked witness, what stayed open.
  std::string detail;
  /// Present exactly for SAT, but see `solve_preprocessed`.
  std::optional<Witness> witness;
  UnknownCause cause = UnknownCause::None;
  /// False if the evaluator could not settle a quantified subformula that the witness needs.
  bool witness_checked = false;
  /// The solver's resource count plus the engine's own steps: the same on every run.
  std::uint64_t effort = 0;
  std::uint64_t solver_calls = 0;
  Stats stats = {};
  /// False if a solver's program told no count, which `effort` then lacks.
  bool effort_complete = true;
  /// For UNSAT, if it was asked for: the script.
  std::string certificate = {};
};

/// Configurations with equal keys can share a Preparation. Empty for one that needs none.
std::string preparation_key(const Config& config, const SolveOptions& options);
/// It starts no solver and no thread, so the caller may fork afterwards.
Preparation prepare(Problem& problem, const Config& config, const SolveOptions& options);

/// Decides `problem.formula`. A witness that the evaluator rejects is a fault, and is never
/// reported as SAT: the call throws std::logic_error. It throws std::bad_alloc if memory runs out,
/// and SolverFailure if a solver's program fails or gives a false model, and FalseWitness if a
/// user's encoding does.
Answer solve(Problem& problem, const Config& config, const SolveOptions& options = {});

/// Checks a witness from anywhere, with the linked solvers as the oracle for quantifiers.
CheckResult check(Problem& problem, const Witness& witness);

/// The SMT-LIB 2 script that is satisfiable if and only if there is a model of at most `bound` + 1
/// states, in the encoding of `config`. For `tree`, the tableau to that depth, as Graphviz.
std::string encode(Problem& problem, const Config& config, std::size_t bound);

}  // namespace ltlrace
