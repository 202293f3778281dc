// CaDiCaL behind the solver interface, for propositions and bit-vectors. A gate gets only the half
// of its definition that its occurrences need (Plaisted and Greenbaum), so values are computed from
// the leaves, and never read off a gate.
#include <algorithm>
#include <limits>
#include <optional>
#include <stdexcept>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/implementations.h"
#include "engine/smt/linked/bit_blaster.h"
#include "engine/smt/linked/cadical_library.h"
#include "engine/witness/structure.h"

namespace ltlrace {
namespace {

constexpr int satisfiable = 10;
constexpr int unsatisfiable = 20;
/// A conflict takes about as long as this many assignments.
constexpr std::uint64_t conflict_units = 100;

bool is_gate(Term term) { return category(term.kind()) == Category::Connective; }
bool is_input(Term term) { return term.size() == 0 || term.is(Kind::Next); }

/// CaDiCaL keeps its statistics to itself, but tells of each clause that it learns. It also asks
/// whether to stop.
class ConflictCounter final : public CaDiCaL::Learner, public CaDiCaL::Terminator {
 public:
  explicit ConflictCounter(Effort& effort) : effort_(effort) {}

  bool learning(int /*size*/) override {
    effort_.units += conflict_units;
    return false;
  }
  void learn(int /*literal*/) override {}
  bool terminate() override { return effort_.stop.stop_requested(); }

 private:
  Effort& effort_;
};

class CadicalSolver final : public Solver, private ClauseSink {
 public:
  CadicalSolver(Effort& effort, const SolverOptions& options, const SolverSettings& settings)
      : effort_(effort), budget_(options.budget), counter_(effort) {
    // Guessing false leaves out the requests that nothing calls for.
    solver_.set("phase", 0);
    if (options.cores) solver_.set("forcephase", 1);
    configure_cadical(solver_, settings);
    solver_.connect_learner(&counter_);
    if (effort.stop.stop_possible()) solver_.connect_terminator(&counter_);
  }

  void add(Term formula) override {
    for (Term conjunct : operands(formula, Kind::And)) {
      std::vector<int> clause = literals(operands(conjunct, Kind::Or));
      if (!scopes_.empty()) clause.push_back(-scopes_.back());
      add_clause(clause);
    }
  }
  void push() override { scopes_.push_back(frozen_variable()); }
  void pop() override {
    add_clause({-scopes_.back()});
    scopes_.pop_back();
  }

  /// A last assumption that is a disjunction becomes a clause for this call alone, and leaves no
  /// gate behind. Not under a budget: CaDiCaL 1.5 keeps that clause if it gives up.
  Verdict check(std::span<const Term> assumptions) override {
    const bool clausal = budget_ == 0 && !assumptions.empty() && assumptions.back().is(Kind::Or);
    clause_ = clausal ? assumptions.back() : Term();
    assumptions_.assign(assumptions.begin(), assumptions.end() - (clausal ? 1 : 0));
    assumed_ = literals(assumptions_);
    if (clausal) {
      for (const int literal : literals(clause_.children())) solver_.constrain(literal);
      solver_.constrain(0);
    }
    for (const int literal : scopes_) solver_.assume(literal);
    for (const int literal : assumed_) solver_.assume(literal);
    return solve();
  }

  std::string reason_unknown() override { return "CaDiCaL ran out of its budget"; }

  std::vector<Term> core() override {
    std::vector<Term> core;
    for (std::size_t i = 0; i < assumed_.size(); ++i) {
      if (solver_.failed(assumed_[i])) core.push_back(assumptions_[i]);
    }
    if (clause_) core.push_back(clause_);
    return core;
  }

  Value value(Term root) override {
    if (is_input(root)) return leaf_value(root);
    std::unordered_map<Term, Value> values;
    const auto done = [&](Term term) {
      if (is_input(term) && !values.contains(term)) values.emplace(term, leaf_value(term));
      return values.contains(term);
    };
    const Witness no_sorts;
    std::vector<Value> operands;
    post_order(root, done, [&](Term term) {
      if (!is_computed(term.kind())) throw Unsupported(only_finite_sorts);
      operands.clear();
      for (const Term child : term.children()) operands.push_back(values.at(child));
      values.emplace(term, witness::compute(term, operands, no_sorts));
    });
    return values.at(root);
  }

  Interpretation interpretation(Symbol /*function*/) override { return {}; }
  std::size_t domain_size(Sort /*sort*/) override { return 1; }

 private:
  struct Node {
    int literal = 0;
    std::array<bool, 2> defined{};  // For when it is false, and for when it is true.
  };
  struct Goal {
    Term gate;
    bool value;
  };

  Verdict solve() {
    if (budget_ > 0) {
      const std::uint64_t most = std::numeric_limits<int>::max();
      solver_.limit("conflicts", static_cast<int>(std::min(budget_ / conflict_units + 1, most)));
    }
    const int status = solver_.solve();
    ++effort_.solver_calls;
    effort_.units += status == satisfiable ? static_cast<std::size_t>(variables_) : assumed_.size();
    if (status == satisfiable) return Verdict::Sat;
    return status == unsatisfiable ? Verdict::Unsat : Verdict::Unknown;
  }

  /// Literals that imply the formulas.
  std::vector<int> literals(std::span<const Term> formulas) {
    std::vector<int> found;
    found.reserve(formulas.size() + 1);
    for (Term formula : formulas) found.push_back(literal(formula, true));
    while (!worklist_.empty()) {
      const Goal goal = worklist_.back();
      worklist_.pop_back();
      define(goal);
    }
    return found;
  }

  /// A literal that implies that the formula has this value, once the worklist is worked off.
  int literal(Term formula, bool value) {
    for (; formula.is(Kind::Not); formula = formula[0]) value = !value;
    if (nodes_[formula].literal == 0) {
      const int fresh = is_gate(formula) ? ++variables_ : new_leaf(formula);
      nodes_[formula].literal = fresh;
    }
    Node& node = nodes_[formula];
    if (is_gate(formula) && !std::exchange(node.defined.at(value ? 1 : 0), true)) {
      worklist_.push_back({formula, value});
    }
    return value ? node.literal : -node.literal;
  }

  int new_leaf(Term leaf) {
    if (is_input(leaf)) return proposition(leaf);
    if (!blaster_) {
      blaster_.emplace(static_cast<ClauseSink&>(*this),
                       [this](Term inner) { return proposition(inner); });
    }
    return blaster_->literal(leaf);
  }

  int proposition(Term leaf) {
    int& variable = nodes_[leaf].literal;
    if (variable != 0) return variable;
    variable = frozen_variable();
    if (leaf.is(Kind::True)) add_clause({variable});
    if (leaf.is(Kind::False)) add_clause({-variable});
    return variable;
  }

  void define(Goal goal) {
    const auto [gate, value] = goal;
    const int unless = -literal(gate, value);
    if (gate.is(Kind::Iff)) {
      add_clause({unless, literal(gate[0], false), literal(gate[1], value)});
      add_clause({unless, literal(gate[0], true), literal(gate[1], !value)});
      return;
    }
    std::vector<int> parts;
    for (Term child : gate.children()) {
      parts.push_back(literal(child, gate.is(Kind::Implies) && parts.empty() ? !value : value));
    }
    if (gate.is(Kind::And) == value) {
      for (const int part : parts) add_clause({unless, part});
    } else {
      parts.push_back(unless);
      add_clause(parts);
    }
  }

  /// Eliminating a variable that later calls mention would be undone at each of them.
  int frozen_variable() {
    solver_.freeze(++variables_);
    return variables_;
  }

  int new_variable() override { return ++variables_; }

  void add_clause(std::initializer_list<int> clause) {
    add_clause(std::span(clause.begin(), clause.size()));
  }
  void add_clause(std::span<const int> clause) override {
    for (const int literal : clause) solver_.add(literal);
    solver_.add(0);
    effort_.units += clause.size();
  }

  Number leaf_value(Term leaf) {
    if (leaf.is(Kind::Numeral)) return leaf.number();
    if (leaf.sort().is_bool()) {
      const int variable = nodes_[leaf].literal;
      return (variable == 0 ? leaf.is(Kind::True) : solver_.val(variable) > 0) ? 1 : 0;
    }
    Number value;
    const std::span<const int> bits = blaster_ ? blaster_->bits(leaf) : std::span<const int>();
    for (std::size_t i = bits.size(); i-- > 0;)
      value = 2 * value + (solver_.val(bits[i]) > 0 ? 1 : 0);
    return value;
  }

  Effort& effort_;
  std::uint64_t budget_;
  ConflictCounter counter_;
  CaDiCaL::Solver solver_;
  TermTable<Node> nodes_;
  std::optional<BitBlaster> blaster_;
  std::vector<Goal> worklist_;
  std::vector<int> scopes_;
  int variables_ = 0;
  // Of the last check.
  std::vector<Term> assumptions_;
  std::vector<int> assumed_;
  Term clause_;
};

class CadicalFactory final : public SolverFactory {
 public:
  CadicalFactory(Effort& effort, const SolverSettings& settings)
      : effort_(effort), settings_(settings) {}

  std::unique_ptr<Solver> make(const SolverOptions& options) override {
    if (options.features.beyond({Theory::Bits})) throw Unsupported(only_finite_sorts);
    return std::make_unique<CadicalSolver>(effort_, options, settings_);
  }

 private:
  Effort& effort_;
  const SolverSettings& settings_;
};

}  // namespace

std::unique_ptr<SolverFactory> cadical_factory(Effort& effort, const SolverSettings& settings) {
  return std::make_unique<CadicalFactory>(effort, settings);
}

}  // namespace ltlrace
