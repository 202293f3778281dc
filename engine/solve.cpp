#include "engine/solve.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <tuple>

#include "engine/bit_reading.h"
#include "engine/certificate/check.h"
#include "engine/certify.h"
#include "engine/error.h"
#include "engine/search/exchange.h"
#include "engine/smt/implementations.h"
#include "engine/strategies/strategy.h"
#include "engine/transform/pipeline.h"
#include "engine/user_encoding.h"

namespace ltlrace {
namespace {

/// What each back end may spend on one quantified subformula of a witness, in its resource units.
constexpr std::uint64_t oracle_budget = 2'000'000;

/// Settles sentences with the preferred back end, or failing that with the other.
class Oracle {
 public:
  Oracle(TermStore& store, Effort& effort, Backend preferred)
      : store_(store),
        backends_{Solvers(preferred, store, effort),
                  Solvers(preferred == Backend::Z3 ? Backend::Cvc5 : Backend::Z3, store, effort)} {}

  std::optional<bool> settle(Term sentence) {
    for (Solvers& backend : backends_) {
      for (const bool negated : {false, true}) {
        const Verdict verdict =
            ask(backend, negated ? store_.make(Kind::Not, {sentence}) : sentence);
        // A sentence without free symbols is true if it is satisfiable.
        if (verdict != Verdict::Unknown) return (verdict == Verdict::Sat) != negated;
      }
    }
    return std::nullopt;
  }

 private:
  /// Starting a solver costs far more than a small query, so linear sentences share one.
  Verdict ask(Solvers& backend, Term sentence) {
    Features features{.integers = true, .reals = true, .quantifiers = true};
    const Features used = features_of(sentence);
    features.nonlinear = used.nonlinear;
    features.bits = used.bits;
    std::unique_ptr<Solver>& solver = solvers_[{backend.backend(), used.nonlinear, used.bits}];
    try {
      if (!solver) solver = backend.make({features, oracle_budget});
      solver->push();
      solver->add(sentence);
      const Verdict verdict = solver->check();
      solver->pop();
      if (verdict == Verdict::Unknown) solver.reset();
      return verdict;
    } catch (const Unsupported&) {
      solver.reset();
      return Verdict::Unknown;
    }
  }

  TermStore& store_;
  std::array<Solvers, 2> backends_;
  std::map<std::tuple<Backend, bool, bool>, std::unique_ptr<Solver>> solvers_;
};

CheckResult check_with(Problem& problem, const Witness& witness, Backend backend, Effort& effort) {
  Oracle oracle(*problem.store, effort, backend);
  return check_witness(problem, witness, [&](Term sentence) { return oracle.settle(sentence); });
}

/// Gives a value to each symbol that the strategy left free.
void complete(const Problem& problem, Witness& witness) {
  for (Symbol symbol : problem.symbols) {
    if (symbol.role() == Role::Variable) witness.variables[symbol].resize(witness.rows());
    if (symbol.role() == Role::Constant) witness.constants.try_emplace(symbol);
    if (symbol.role() == Role::Function) witness.functions.try_emplace(symbol);
  }
  for (Sort sort : problem.sorts) {
    if (sort.kind() == SortKind::Uninterpreted) witness.domains.try_emplace(sort, 1);
  }
}

/// Under a quantifier, a solver may define an array by a formula. If its indices are too many to
/// list, the witness then holds only those that the formula names, which need not be enough.
bool may_need_infinite_tables(const Problem& problem) {
  if (!problem.formula.has(Trait::Quantifier)) return false;
  return std::ranges::any_of(problem.symbols, [](Symbol symbol) {
    for (Sort sort = symbol.sort(); sort.is_array(); sort = sort.element()) {
      if (!sort.index().is_uninterpreted() && !sort.index().is_bool()) return true;
    }
    return false;
  });
}

std::vector<Pass> selected_passes(const Config& config) {
  const Options options(config.strategy, config.options);
  std::vector<Pass> selected;
  for (const Pass& pass : passes()) {
    if (options.on(pass.name)) selected.push_back(pass);
  }
  return selected;
}

bool keeps_length(const Config& config, const SolveOptions& options) {
  return options.bound || strategy_named(config.strategy).shortest;
}

bool is_prepared(const Config& config, const SolveOptions& options) {
  return options.prepared.pipeline && options.prepared.key == preparation_key(config, options);
}

std::string checked_certificate(Task& task, const Pipeline& pipeline, const Outcome& unsat) {
  if (!unsat.proof)
    throw Unsupported("no certificate can say its proof: " + unsat.detail,
                      UnknownCause::Incomplete);
  std::string script = certificate_script(task.problem, pipeline, *unsat.proof, unsat.detail);
  const CheckResult result = check_certificate(task.problem, script, "certificate", task.effort);
  if (result.status == CheckStatus::Accepted) return script;
  throw Unsupported("its proof gave no certificate, as " + result.detail, UnknownCause::Incomplete);
}

class NoSolvers final : public SolverFactory {
 public:
  std::unique_ptr<Solver> make(const SolverOptions& /*options*/) override {
    throw Unsupported("it needs an SMT solver");
  }
};

Solvers solvers_for(TermStore& store, const Config& config, const SolveOptions& options,
                    Effort& effort) {
  if (options.without_smt && config.backend != Backend::Cadical)
    return {config.backend, std::make_unique<NoSolvers>(), effort};
  if (config.backend == Backend::Piped)
    return {config.program, options.start_program, store, effort, config.solver_settings()};
  return {config.backend, store, effort, config.solver_settings()};
}

Outcome run(Problem& problem, const Config& config, const SolveOptions& options, Effort& effort,
            std::string& certificate) {
  Solvers solvers = solvers_for(*problem.store, config, options, effort);
  Task task{problem, solvers, effort, options.bound};
  const Options own(config.strategy, config.options, options.certify);
  const Strategy& strategy = strategy_named(config.strategy);
  try {
    if (options.certify && (config.encoding || !strategy.certifies))
      throw Unsupported("this strategy gives no certificates");
    if (config.encoding)
      return run_user_encoding(task, config.encoding, selected_passes(config),
                               options.start_encoding);
    if (strategy.run_on_formula) {
      require_theories(features_of(problem.formula), strategy.theories);
      return strategy.run_on_formula(task, own);
    }
    const Preparation preparation =
        is_prepared(config, options) ? options.prepared : prepare(problem, config, options);
    const Pipeline& pipeline = *preparation.pipeline;
    std::optional<Exchange> exchange;
    if (options.mailbox != nullptr && is_prepared(config, options) && own.on("sharing"))
      task.exchange = &exchange.emplace(*problem.store, pipeline.system(), *options.mailbox);
    Outcome outcome =
        run_on_system(task, strategy, pipeline.system(), own, [&](const Witness& run) {
          Witness witness = pipeline.witness_back(run);
          complete(problem, witness);
          return check_with(problem, witness, Backend::Z3, effort).status == CheckStatus::Accepted;
        });
    if (outcome.witness) outcome.witness = pipeline.witness_back(std::move(*outcome.witness));
    if (options.certify && outcome.verdict == Verdict::Unsat)
      certificate = checked_certificate(task, pipeline, outcome);
    return outcome;
  } catch (const Unsupported& reason) {
    // An interrupted solver may fail in any call.
    effort.throw_if_cancelled();
    return Outcome::unknown(reason.cause(), reason.what());
  }
}

}  // namespace

std::string preparation_key(const Config& config, const SolveOptions& options) {
  if (config.encoding || config.preprocess || strategy_named(config.strategy).run_on_formula)
    return {};
  std::string key = keeps_length(config, options) ? "shortest" : "any";
  if (options.certify) key += " certified";
  for (const Pass& pass : selected_passes(config)) key.append(" ").append(pass.name);
  return key;
}

Preparation prepare(Problem& problem, const Config& config, const SolveOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  Preparation preparation = {preparation_key(config, options)};
  if (preparation.key.empty()) return preparation;
  preparation.pipeline = std::make_shared<const Pipeline>(
      problem, selected_passes(config), keeps_length(config, options), options.certify);
  preparation.time = std::chrono::steady_clock::now() - start;
  return preparation;
}

Answer solve(Problem& problem, const Config& config, const SolveOptions& options) try {
  Effort effort;
  effort.stop = options.stop;
  const auto start = std::chrono::steady_clock::now();
  std::string certificate;
  Outcome outcome = run(problem, config, options, effort, certificate);
  const auto solved = std::chrono::steady_clock::now();
  Answer answer{outcome.verdict, std::move(outcome.detail), std::move(outcome.witness),
                outcome.cause};
  answer.stats = {.encode = solved - start - effort.solver_time,
                  .solver = effort.solver_time,
                  .terms = effort.terms.count()};
  if (is_prepared(config, options)) answer.stats.encode += options.prepared.time;
  if (answer.verdict == Verdict::Sat) {
    Witness& witness = answer.witness.value();
    complete(problem, witness);
    // A program is not asked to vouch for its own model.
    const bool piped = config.backend == Backend::Piped;
    const CheckResult result =
        check_with(problem, witness, piped ? Backend::Z3 : config.backend, effort);
    if (result.status == CheckStatus::Rejected && may_need_infinite_tables(problem)) {
      return {.detail = "the solver's model has an array that is no default with exceptions",
              .witness = {},
              .cause = UnknownCause::Incomplete};
    }
    if (result.status == CheckStatus::Rejected && config.encoding) {
      throw FalseWitness("the query of the encoding '" + config.encoding.name +
                         "' for k = " + std::to_string(witness.length - 1) +
                         " has a model that is none of the formula: " + result.detail);
    }
    if (result.status == CheckStatus::Rejected && piped) {
      throw SolverFailure(config.program.name +
                          " said sat, but its model is wrong: " + result.detail);
    }
    if (result.status == CheckStatus::Rejected) {
      throw std::logic_error("the witness of " + config.name() + " is wrong: " + result.detail);
    }
    answer.witness_checked = result.status == CheckStatus::Accepted;
    answer.detail = result.detail;
    effort.units += witness.rows();
    answer.stats.check = std::chrono::steady_clock::now() - solved;
    // No solver has seen the states of a loop, so only the check vouches for them.
    if (!answer.witness_checked && witness.has_loops()) {
      answer = {.detail = "a far model was found, but not confirmed: " + result.detail,
                .witness = {},
                .cause = UnknownCause::Incomplete,
                .stats = answer.stats};
    }
  }
  answer.certificate = std::move(certificate);
  answer.effort = effort.units;
  answer.effort_complete = !effort.units_missing;
  answer.solver_calls = effort.solver_calls;
  return answer;
} catch (const Cancelled& reason) {
  return {.detail = reason.what(), .witness = {}, .cause = UnknownCause::Cancelled};
}

CheckResult check(Problem& problem, const Witness& witness) {
  Effort effort;
  return check_with(problem, witness, Backend::Z3, effort);
}

std::string encode(Problem& problem, const Config& config, std::size_t bound) {
  Effort effort;
  Solvers solvers(config.backend, *problem.store, effort);
  Task task{problem, solvers, effort, bound};
  const Options options(config.strategy, config.options);
  const Strategy& strategy = strategy_named(config.strategy);
  if (strategy.encode_formula) return strategy.encode_formula(task);
  return encode_system(task, strategy, prepare(problem, config, {bound}).pipeline->system(),
                       options);
}

}  // namespace ltlrace
