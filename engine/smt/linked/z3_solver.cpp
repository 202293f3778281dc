#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/implementations.h"
#include "engine/smt/linked/z3_arrays.h"
#include "engine/smt/linked/z3_library.h"
#include "engine/smt/linked/z3_terms.h"

namespace ltlrace {
namespace {

constexpr std::uint64_t brief_budget = 100'000;
/// Z3 looks for a function's table one entry a round, in vain where no finite table will do. Each
/// round costs more than the last, so its own limit of 1,000 takes minutes.
constexpr unsigned most_instantiation_rounds = 64;

/// The bare incremental core starts several times faster than Z3's default solver.
z3::solver incremental_solver(z3::context& context, const Features& features) {
  if (features.propositional()) return {context, "QF_FD"};
  return {context, z3::solver::simple()};
}

class Z3Solver final : public Solver {
 public:
  Z3Solver(Z3Terms& terms, Effort& effort, const SolverOptions& options,
           const SolverSettings& settings)
      : terms_(terms),
        effort_(effort),
        options_(options),
        settings_(settings),
        solver_(incremental_solver(terms.context(), options.features)),
        answered_(solver_) {
    configure(solver_);
  }

  void add(Term formula) override {
    call_z3([&] { solver_.add(terms_.translate(formula)); });
  }
  void push() override {
    call_z3([&] { solver_.push(); });
  }
  void pop() override {
    call_z3([&] { solver_.pop(); });
    proxied_.clear();
  }

  Verdict check(std::span<const Term> assumptions) override {
    return call_z3([&] {
      model_.reset();
      elements_.clear();
      assumptions_.assign(assumptions.begin(), assumptions.end());
      z3::expr_vector assumed(terms_.context());
      for (Term assumption : assumptions) assumed.push_back(assume(assumption));
      if (options_.single_query) return run_afresh(z3::solver(terms_.context()), assumed);
      const Verdict verdict = may_loop_before(assumed)
                                  ? run_afresh({terms_.context(), z3::solver::simple()}, assumed)
                                  : run(solver_, assumed);
      const bool retry = verdict == Verdict::Unknown && options_.features.incomplete() && !brief_;
      // Z3 uses its complete procedures for quantified and nonlinear arithmetic only on a query
      // that is not incremental.
      return retry ? run_afresh(z3::solver(terms_.context()), assumed) : verdict;
    });
  }

  Verdict check_briefly() override {
    if (!options_.features.incomplete() || options_.budget > 0) return check({});
    brief_ = true;
    call_z3([&] { configure(solver_); });
    const Verdict verdict = check({});
    brief_ = false;
    call_z3([&] { configure(solver_); });
    return verdict;
  }

  std::string reason_unknown() override { return "Z3 gave up: " + answered_.reason_unknown(); }

  std::vector<Term> core() override {
    if (static_cast<Z3_solver>(answered_) != static_cast<Z3_solver>(solver_)) return assumptions_;
    std::unordered_set<unsigned> needed;
    const z3::expr_vector found = call_z3([&] { return solver_.unsat_core(); });
    for (const z3::expr& member : found) needed.insert(member.id());
    std::vector<Term> core;
    for (Term assumption : assumptions_) {
      if (needed.erase(assume(assumption).id()) > 0) core.push_back(assumption);
    }
    // Z3 may name an assumption in a rewritten form; then only all of them surely suffice.
    return needed.empty() ? core : assumptions_;
  }

  Value value(Term term) override {
    try {
      return evaluated(term);
    } catch (const Unsupported&) {
      if (!options_.features.arrays) throw;
      return evaluated(with_arrays_compared(term));
    }
  }

  Interpretation interpretation(Symbol function) override {
    Interpretation result = terms_.applications().tabulate(function, *this);
    if (!terms_.applications().quantified(function)) return result;
    result.parameters = fresh_parameters(terms_.store(), function);
    const Term body =
        call_z3([&] { return definition(terms_.function(function), result.parameters); });
    if (body) result.otherwise = promote(terms_.store(), body, function.sort());
    if (!body || !body.has(Trait::Bound)) result.parameters.clear();
    return result;
  }

  std::size_t domain_size(Sort sort) override {
    call_z3([&] {
      const z3::expr_vector universe = z3_universe(model(), terms_.sort(sort));
      for (const z3::expr& member : universe) element(member, sort);
    });
    return std::max<std::size_t>(elements_[sort].size(), 1);
  }

 private:
  /// Whether Z3 has only model-based instantiation for its quantifiers.
  bool instantiates() const {
    return options_.features.quantifiers &&
           (options_.features.functions || options_.features.arrays);
  }

  void configure(z3::solver& solver) {
    z3::params parameters(terms_.context());
    parameters.set("ctrl_c", false);
    const std::uint64_t most = std::numeric_limits<unsigned>::max();
    const std::uint64_t budget = brief_ ? brief_budget : options_.budget;
    parameters.set("rlimit", static_cast<unsigned>(std::min(budget, most)));
    if (instantiates() && !settings_.options.contains("smt.mbqi.max_iterations")) {
      parameters.set("smt.mbqi.max_iterations", most_instantiation_rounds);
    }
    if (options_.many_cases && !options_.features.incomplete() &&
        !options_.features.propositional()) {
      if (!settings_.options.contains("smt.arith.solver")) parameters.set("smt.arith.solver", 2U);
      if (options_.unrolled && !settings_.options.contains("smt.relevancy"))
        parameters.set("smt.relevancy", 0U);
    }
    solver.set(parameters);
  }

  /// The formula, or where Z3 wants a literal, a constant that implies it.
  z3::expr assume(Term formula) {
    z3::expr direct = terms_.translate(formula);
    if (!options_.features.propositional() || !z3_assumes_only_literals() || is_literal(formula))
      return direct;
    z3::expr proxy = terms_.context().bool_const(("a" + std::to_string(formula.id())).c_str());
    if (proxied_.insert(formula).second) solver_.add(z3::implies(proxy, direct));
    return proxy;
  }

  Verdict run(z3::solver& solver, const z3::expr_vector& assumptions) {
    answered_ = solver;
    const z3::check_result result = interruptible_check(solver, assumptions, effort_);
    ++effort_.solver_calls;
    effort_.units += terms_.take_units(solver.statistics());
    if (result != z3::unknown) return result == z3::sat ? Verdict::Sat : Verdict::Unsat;
    throw_if_z3_lacks_memory(solver.reason_unknown());
    return Verdict::Unknown;
  }

  bool may_loop_before(const z3::expr_vector& assumptions) const {
    const bool unlimited = options_.budget == 0 && !options_.cores;
    return !assumptions.empty() && instantiates() && unlimited && z3_instantiates_before_assuming();
  }

  /// On a new solver, with the assumptions asserted.
  Verdict run_afresh(z3::solver once, const z3::expr_vector& assumptions) {
    configure(once);
    for (const z3::expr& assertion : solver_.assertions()) once.add(assertion);
    for (const z3::expr& assumption : assumptions) once.add(assumption);
    return run(once, z3::expr_vector(terms_.context()));
  }

  z3::model& model() {
    if (!model_) model_ = answered_.get_model();
    return *model_;
  }

  Value evaluated(Term term) {
    return call_z3([&] { return read(model().eval(terms_.translate(term), true), term.sort()); });
  }

  /// Z3's models may leave an equation of arrays open, as where the indices are finitely many.
  Term with_arrays_compared(Term root) {
    TermMap memo;
    return transform(root, memo, [&](Term term, std::span<const Term> children) {
      if (category(term.kind()) != Category::Comparison || !term[0].sort().is_array())
        return terms_.store().rebuild(term, children);
      const std::array arrays{evaluated(children[0]), evaluated(children[1])};
      const auto size = [&](Sort sort) { return domain_size(sort); };
      return terms_.store().boolean(compute_on_arrays(term, arrays, size).is_true());
    });
  }

  Value read(const z3::expr& value, Sort sort) {
    switch (sort.kind()) {
      case SortKind::Bool:
        if (value.is_true() || value.is_false()) return value.is_true();
        break;
      case SortKind::Int:
      case SortKind::Real:
      case SortKind::Bits:
        if (value.is_algebraic()) throw Unsupported("the model has an irrational value");
        if (!value.is_numeral()) break;
        return Number::parse(Z3_get_numeral_string(terms_.context(), value)).value();
      case SortKind::Uninterpreted: return element(value, sort);
      case SortKind::Array:
        return z3_array_value(model(), value, sort,
                              [&](const z3::expr& part, Sort of) { return read(part, of); });
      case SortKind::Enumeration: unexpected_sort(sort);
    }
    throw Unsupported("Z3's model leaves a value open");
  }

  std::int64_t element(const z3::expr& value, Sort sort) {
    auto& known = elements_[sort];
    return known.try_emplace(value.id(), value, std::ssize(known)).first->second.second;
  }

  /// The model's value of `function` at `arguments`, or null if it has none. It calls itself once
  /// for each level of Z3's helper functions, which does not grow with the formula.
  Term definition(const z3::func_decl& function, std::span<const Term> arguments) {
    if (!model().has_interp(function)) return {};
    TermStore& store = terms_.store();
    const Z3Terms::Foreign foreign = [&](const z3::expr& expr, std::span<const Term> operands) {
      if (expr.is_var()) return arguments[Z3_get_index_value(terms_.context(), expr)];
      if (const Term inner = definition(expr.decl(), operands)) return inner;
      if (!operands.empty()) throw Unsupported("Z3's model leaves a function open");
      const Sort sort = terms_.import(expr.get_sort());
      if (!sort.is_uninterpreted()) throw Unsupported("Z3's model leaves a value open");
      return value_term(store, element(expr, sort), sort);
    };
    if (arguments.empty()) return terms_.import(model().get_const_interp(function), foreign);
    const z3::func_interp table = model().get_func_interp(function);
    const z3::expr otherwise = table.else_value();
    Term result = static_cast<Z3_ast>(otherwise) ? terms_.import(otherwise, foreign) : Term();
    for (unsigned row = table.num_entries(); row-- > 0;) {
      const z3::func_entry entry = table.entry(row);
      std::vector<Term> matches;
      for (unsigned i = 0; i < entry.num_args(); ++i) {
        matches.push_back(import_operator(store, Kind::Equal,
                                          {arguments[i], terms_.import(entry.arg(i), foreign)}));
      }
      const Term there = terms_.import(entry.value(), foreign);
      result = result
                   ? import_operator(store, Kind::Ite, {conjunction(store, matches), there, result})
                   : there;
    }
    return result;
  }

  Z3Terms& terms_;
  Effort& effort_;
  SolverOptions options_;
  const SolverSettings& settings_;
  bool brief_ = false;
  z3::solver solver_;
  z3::solver answered_;  // The solver that gave the last answer.
  std::vector<Term> assumptions_;
  std::unordered_set<Term> proxied_;
  std::optional<z3::model> model_;
  /// By Z3's id, which stays valid while the expression is held.
  std::map<Sort, std::map<unsigned, std::pair<z3::expr, std::int64_t>>> elements_;
};

/// All its solvers share one context, and so the translation of each term.
class Z3Factory final : public SolverFactory {
 public:
  Z3Factory(TermStore& store, Effort& effort, const SolverSettings& settings)
      : store_(store), effort_(effort), settings_(settings), parameters_(settings) {}

  std::unique_ptr<Solver> make(const SolverOptions& options) override {
    return call_z3([&] {
      if (!terms_) terms_.emplace(store_);
      return std::make_unique<Z3Solver>(*terms_, effort_, options, settings_);
    });
  }

 private:
  TermStore& store_;
  Effort& effort_;
  const SolverSettings& settings_;
  Z3Parameters parameters_;
  std::optional<Z3Terms> terms_;
};

}  // namespace

std::unique_ptr<SolverFactory> z3_factory(TermStore& store, Effort& effort,
                                          const SolverSettings& settings) {
  return std::make_unique<Z3Factory>(store, effort, settings);
}

}  // namespace ltlrace
