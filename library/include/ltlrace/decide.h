// `ltlrace solve`: satisfiability, validity and planning, by a race of worker processes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ltlrace/control.h"
#include "ltlrace/formula.h"
#include "ltlrace/value.h"

namespace ltlrace::v1 {

/// What a function or a predicate is in a model.
struct Interpretation {
  std::string name;
  /// Arguments and results. If functions are flexible, the first argument is the state's position.
  std::vector<std::pair<std::vector<Value>, Value>> table = {};
  /// For all other arguments. Missing if that is a term, which Witness::json has.
  Value otherwise = {};
};

/// A model: a finite word that satisfies a formula. ModelForm says which members are filled.
struct Witness {
  /// The number of states.
  std::uint64_t size = 0;
  /// Each variable's value in each state. Empty for more than 10,000,000 states, which `json` and
  /// `text` give as loops.
  std::vector<std::pair<std::string, std::vector<Value>>> variables = {};
  Row constants = {};
  std::vector<Interpretation> functions = {};
  /// All of it, as `check` reads it.
  std::string json = {};
  /// For people, in the file's own terms: the transitions of a net, say.
  std::string text = {};

  /// Of that variable. Throws Error if there is none.
  const std::vector<Value>& at(const std::string& name) const;
};

enum class ModelForm {
  Values,  ///< All members, but no `text` for a word that would take more than 10,000 lines.
  Json,
  Text,
  None,
};

/// One conjunct of an unsatisfiable core.
struct Conjunct {
  /// Of a requirement or a constraint. Else empty.
  std::string name;
  std::string formula = {};
  /// Line 0 is the property.
  std::size_t line = 0;
  std::size_t column = 0;
  /// False if the others were not shown to need it. If all are needed, the core is minimal.
  bool needed = true;
};

struct Certificate {
  /// In SMT-LIB, and checked. Empty if none was found.
  std::string script;
  /// The configuration that gave it, or else why there is none.
  std::string detail = {};
  Seconds time = {};
};

/// What is known of the best model: the shortest, or the plan with the best metric.
struct Optimality {
  /// Whether this one is.
  bool proved = false;
  /// If not, why the search ended.
  std::string detail = {};
  /// For `shortest`: no model has fewer states.
  std::uint64_t least_size = 1;
};

struct Plan {
  /// One `(action argument ...)` a line, as `check` reads it. Empty in what `check` returns.
  std::string text;
  std::uint64_t length = 0;
  /// Nothing if the problem has none, and Missing if it is undefined after this plan.
  std::optional<Value> metric = {};

  /// For each step, the action's name and then its arguments.
  std::vector<std::vector<std::string>> steps() const;
};

/// What became of one configuration of a race.
struct MemberReport {
  std::string config;
  /// As Decision::status.
  std::string status = {};
  std::string detail = {};
  Seconds wall = {};
};

/// As the columns of a result file.
struct Statistics {
  struct Phases {
    Seconds encode = {};
    Seconds solver = {};
    Seconds check = {};
    std::uint64_t terms = 0;
  };

  Seconds wall = {};
  /// These two are known only if one configuration ran.
  std::optional<std::uint64_t> effort = {};
  std::optional<std::uint64_t> solver_calls = {};
  /// The winner's.
  std::optional<Phases> phases = {};
  std::string setup = {};
};

struct Decision {
  Verdict verdict = Verdict::Unknown;
  Cause cause = Cause::None;
  /// The two in a word: `sat`, `unsat`, `unknown`, `timeout`, `memout`, `error`, `wrong` or
  /// `cancelled`.
  std::string status = {};
  /// For Unknown, why. For Unsat, how it was proved. For Sat, why the model is unchecked.
  std::string detail = {};
  /// The configuration that gave the verdict, or else the one that was asked for.
  std::string config = {};
  /// Nothing if the limits ended before the text was parsed.
  std::optional<Sort> default_sort = {};

  /// For Sat, if a model was asked for and the solver gave one.
  std::optional<Witness> model = {};
  /// For Sat, the number of its states, if that is known.
  std::optional<std::uint64_t> size = {};
  /// Whether the independent evaluator accepted it.
  bool checked = false;
  /// Whether the text is a problem in PDDL. Sat then has a `plan`, unless that is too long to
  /// write.
  bool planning = false;
  std::optional<Plan> plan = {};

  // Each only if it was asked for, and the verdict is the one that it goes with.
  std::vector<Conjunct> core = {};
  std::optional<Certificate> certificate = {};
  std::optional<Optimality> shortest = {};
  std::optional<Optimality> optimal = {};

  /// From `verify`: the property is valid because the text has no model at all.
  bool vacuous = false;
  /// Whether a cancellation came, be it after the verdict.
  bool interrupted = false;
  /// Why a model is absent or cut short, although the verdict stands.
  std::string model_failure = {};
  Statistics statistics = {};
  std::vector<MemberReport> members = {};
};

struct DecideOptions {
  /// `portfolio`, one configuration, or several joined by `+`. Each may end in `:OPTION=VALUE,...`.
  std::string config = "portfolio";
  /// Wall-clock time, for the verdict and all that the options below ask for.
  std::optional<Seconds> time_limit = {};
  /// Resident bytes of all workers together. Without it, four fifths of the machine's memory.
  std::optional<std::uint64_t> memory_limit = {};
  /// Look only for models of at most `bound` + 1 states.
  std::optional<std::size_t> bound = {};
  ModelForm model = ModelForm::Values;
  /// For Sat, look for a shortest model.
  bool shortest = false;
  /// For Sat in PDDL, improve the plan's metric until the limit.
  bool optimize = false;
  /// For Unsat, look for a minimal set of top-level conjuncts that conflict.
  bool core = false;
  /// For Unsat, look for a certificate.
  bool certificate = false;
  /// How many cores to use. Without it, all.
  std::optional<std::size_t> cores = {};
  /// A suite whose portfolios, variants and solvers `config` may name.
  std::string suite = {};
  /// `z3` or `cvc5`: keep the portfolio to it.
  std::string backend = {};

  /// Called once, with all but the contents of the model, before those are read.
  std::function<void(const Decision&)> on_verdict = {};
  /// For a model too large to hold: takes its Json or Text block by block, in place of
  /// Decision::model, and says whether it wants more.
  std::function<bool(const std::string&)> on_model_text = {};
};

/// A limit, a cancellation and a crash give Unknown, with the cause.
Decision decide(const Source& source, const DecideOptions& options = {},
                const Control& control = {});

enum class Validity { Valid, NotValid, Unknown };

struct Verification {
  Validity validity = Validity::Unknown;
  /// The search for a counterexample, which is its model.
  Decision search = {};
};

/// Whether every model of the source has the property. Without one, here or in its options,
/// whether the source is a valid formula.
Verification verify(const Source& source, const std::optional<std::string>& property = {},
                    const DecideOptions& options = {}, const Control& control = {});

}  // namespace ltlrace::v1
