// What a race is asked, and what it and its members answer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/cause.h"
#include "engine/formats/input.h"
#include "engine/logic/features.h"
#include "engine/stats.h"
#include "portfolio/process/limits.h"

namespace ltlrace::pddl {
struct Validation;
}

namespace ltlrace::portfolio {

enum class WitnessFormat : std::uint8_t { None, Table, Json };

struct Query {
  /// The formula's bytes, which the caller keeps alive.
  std::string_view text;
  ReadOptions parse = {};
  /// Look only for models of at most `bound` + 1 states.
  std::optional<std::size_t> bound = {};
  /// Decide the formula's negation, or with a property, whether some model lacks it.
  bool negate = false;
  /// If not empty, decide only these top-level conjuncts, by rising position.
  std::vector<std::size_t> conjuncts = {};
  WitnessFormat witness = WitnessFormat::None;
  /// Say UNSAT only with a checked certificate.
  bool certify = false;
  /// For a worker without a configuration: check the JSON model in this file, or else write the
  /// formula in this format.
  std::string model_path = {};
  std::string translate_to = {};
  /// In place of all this, ask only for the version of the configuration's solver program.
  bool identify = false;
  /// For a planning problem, send the plan with a SAT.
  bool plan = false;
};

/// Reads `text` with the query's options, and negates it if that is asked for. Throws InputError.
Input read_query_input(std::string_view text, const Query& query);

/// What tells which members are likely to win, beside the features that tell which can run.
struct Shape {
  /// It has many variables, as a circuit does.
  bool wide = false;
  /// Some variable is of an enumeration, as a program counter is.
  bool enumerations = false;
};

/// What parsing tells about a formula.
struct FormulaInfo {
  Features features;
  Sort default_sort;
  std::optional<Verdict> expected;
  std::vector<std::string> warnings;
  Shape shape = {};
};

FormulaInfo info_of(const Problem& problem);

enum class Status : std::uint8_t {
  Sat,
  Unsat,
  Unknown,
  Timeout,
  Memout,
  Error,      // A crash or a fault.
  BadInput,   // The formula was refused.
  Wrong,      // Members disagree, or an outside solver's model is false.
  Cancelled,  // Another member won, or a stop was requested.
};

/// `sat`, `timeout`, and so on.
std::string_view name(Status status);
inline bool is_verdict(Status status) { return status == Status::Sat || status == Status::Unsat; }

/// What the validator says of a plan that it accepts.
struct PlanFacts {
  std::uint64_t length = 0;
  bool has_metric = false;
  /// As `Number::str` writes it. Nothing if it has no value.
  std::optional<std::string> metric = {};
};

PlanFacts facts_of(const pddl::Model& model, const pddl::Validation& validation);

struct Reply {
  Status status = Status::Unknown;
  /// For UNSAT, how it was proved. For SAT, why the witness is unchecked. Otherwise the reason.
  std::string detail = {};
  /// For Unknown from a worker.
  UnknownCause cause = UnknownCause::None;
  /// The number of states in the model, where that is known.
  std::optional<std::uint64_t> length = {};
  /// In the format that the query asked for, unless the model is deferred. For UNSAT, the
  /// certificate that it asked for.
  std::string witness = {};
  bool witness_checked = false;
  /// An answer that another member could only improve on: a witness that is unchecked, or no
  /// model within the bound.
  bool provisional = false;
  std::optional<std::uint64_t> effort = {};
  std::optional<std::uint64_t> solver_calls = {};
  std::optional<Stats> stats = {};
  /// Only from a worker that was asked to parse and no more.
  std::optional<FormulaInfo> info = {};
  /// Only from one that was asked to identify its solver.
  std::optional<std::string> solver_version = {};
  /// For SAT on a planning problem, unless its plan is too long to be written out. The plan itself
  /// comes only if it was asked for.
  std::optional<PlanFacts> plan_facts = {};
  std::optional<std::string> plan = {};
};

struct Usage {
  Seconds wall{};
  Seconds cpu{};
  std::uint64_t peak_memory = 0;
};

}  // namespace ltlrace::portfolio
