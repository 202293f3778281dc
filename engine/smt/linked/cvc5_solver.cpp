#include <algorithm>
#include <stdexcept>

#include <optional>
#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/implementations.h"
#include "engine/smt/linked/cvc5_library.h"
#include "engine/smt/models.h"
#include "engine/smt/smtlib.h"

namespace ltlrace {
namespace {

constexpr const char* cvc5_brief_budget = "50000";

Number number_of(const cvc5::Term& value) {
  if (value.isBitVectorValue()) return Number::parse(value.getBitVectorValue(10)).value();
  return Number::parse(value.isIntegerValue() ? value.getIntegerValue() : value.getRealValue())
      .value();
}

class Cvc5Solver final : public Solver {
 public:
  Cvc5Solver(TermStore& store, Effort& effort, const SolverOptions& options,
             const SolverSettings& settings)
      : store_(store),
        effort_(effort),
        unbounded_(options.features.incomplete() && options.budget == 0),
        finite_sorts_(options.features.quantified_sorts) {
    solver_.setOption("incremental", "true");
    solver_.setOption("produce-models", "true");
    if (options.cores) solver_.setOption("produce-unsat-assumptions", "true");
    // Work between checks counts too, such as the preprocessing that `push` sets off. If that alone
    // passes the limit, cvc5 1.0 never resets the count, and gives up on every later check.
    if (options.budget > 0) solver_.setOption("rlimit-per", std::to_string(options.budget));
    if (finite_sorts_) solver_.setOption("finite-model-find", "true");
    configure_cvc5(solver_, settings);
    // cvc5 picks its procedures by the logic, and is slower under ALL.
    solver_.setLogic(smtlib_logic(options.features));
  }

  /// Reading the statistics takes as long as a small check, so it is done once.
  ~Cvc5Solver() override {
    if (!checked_) return;
    try {
      cvc5::Statistics statistics = solver_.getStatistics();
      effort_.units +=
          static_cast<std::uint64_t>(statistics.get("resource::resourceUnitsUsed").getInt());
    } catch (const std::bad_alloc&) {
      // The run is ending for lack of memory, and will report no effort.
    } catch (const cvc5::CVC5ApiException&) {
      // A cvc5 that was built without statistics counts nothing.
    }
  }

  void add(Term formula) override {
    call_cvc5([&] { solver_.assertFormula(translate(formula)); });
  }
  void push() override {
    call_cvc5([&] { solver_.push(); });
  }
  void pop() override {
    call_cvc5([&] { solver_.pop(); });
  }

  Verdict check(std::span<const Term> assumptions) override {
    return call_cvc5([&] {
      elements_.clear();
      domains_.clear();
      assumptions_.assign(assumptions.begin(), assumptions.end());
      std::vector<cvc5::Term> assumed;
      for (Term assumption : assumptions) assumed.push_back(translate(assumption));
      result_ = assumed.empty() ? solver_.checkSat() : solver_.checkSatAssuming(assumed);
      checked_ = true;
      ++effort_.solver_calls;
      if (result_.isSat()) return Verdict::Sat;
      return result_.isUnsat() ? Verdict::Unsat : Verdict::Unknown;
    });
  }

  /// The limit can be changed under this name only.
  Verdict check_briefly() override {
    if (!unbounded_) return check({});
    call_cvc5([&] { solver_.setOption("reproducible-resource-limit", cvc5_brief_budget); });
    const Verdict verdict = check({});
    call_cvc5([&] { solver_.setOption("reproducible-resource-limit", "0"); });
    return verdict;
  }

  std::string reason_unknown() override { return "cvc5 gave up: " + result_.toString(); }

  std::vector<Term> core() override {
    const std::vector<cvc5::Term> found = call_cvc5([&] { return solver_.getUnsatAssumptions(); });
    const std::unordered_set<cvc5::Term> needed(found.begin(), found.end());
    std::vector<Term> core;
    for (Term assumption : assumptions_) {
      if (needed.contains(translate(assumption))) core.push_back(assumption);
    }
    return core;
  }

  Value value(Term term) override {
    return call_cvc5([&] { return read(solver_.getValue(translate(term)), term.sort()); });
  }

  Interpretation interpretation(Symbol symbol) override {
    Interpretation result = applications_.tabulate(symbol, *this);
    if (!applications_.quantified(symbol)) return result;
    call_cvc5([&] {
      const cvc5::Term lambda = solver_.getValue(function(symbol));
      if (lambda.getKind() != cvc5::Kind::LAMBDA) throw Unsupported("cvc5 leaves a function open");
      result.parameters = fresh_parameters(store_, symbol);
      std::unordered_map<cvc5::Term, Term> memo;
      for (std::size_t i = 0; i < result.parameters.size(); ++i) {
        memo.emplace(lambda[0][i], result.parameters[i]);
      }
      result.otherwise = promote(store_, import(lambda[1], memo), symbol.sort());
    });
    if (!result.otherwise.has(Trait::Bound)) result.parameters.clear();
    return result;
  }

  std::size_t domain_size(Sort wanted) override {
    if (!sorts_.contains(wanted)) return 1;
    call_cvc5([&] {
      for (const cvc5::Term& member : domain(wanted)) element(member, wanted);
    });
    return std::max<std::size_t>(elements_[wanted].size(), 1);
  }

 private:
  // NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
  Value read(cvc5::Term value, Sort sort) {
    if (value.isBooleanValue()) return value.getBooleanValue() ? 1 : 0;
    if (value.isUninterpretedSortValue()) return element(value, sort);
    if (value.isRealValue() || value.isIntegerValue() || value.isBitVectorValue())
      return number_of(value);
    Value::Entries entries;  // The outermost write to an index comes first, and stays.
    for (; value.getKind() == cvc5::Kind::STORE; value = value[0]) {
      if (is_outside_domain(value[1], sort.index())) continue;
      Value index = read(value[1], sort.index());
      entries.emplace(std::move(index), read(value[2], sort.element()));
    }
    if (!value.isConstArray())
      throw Unsupported("cvc5's model has a value that is irrational or open");
    return Value::array(read(value.getConstArrayBase(), sort.element()), std::move(entries));
  }

  // NOLINTNEXTLINE(misc-no-recursion): likewise.
  cvc5::Sort sort(Sort sort) {
    switch (sort.kind()) {
      case SortKind::Bool: return builder_.getBooleanSort();
      case SortKind::Int: return builder_.getIntegerSort();
      case SortKind::Real: return builder_.getRealSort();
      case SortKind::Bits: return builder_.mkBitVectorSort(sort.width());
      case SortKind::Array: {
        const cvc5::Sort index = this->sort(sort.index());
        return builder_.mkArraySort(index, this->sort(sort.element()));
      }
      case SortKind::Enumeration: unexpected_sort(sort);
      case SortKind::Uninterpreted: break;
    }
    cvc5::Sort& known = sorts_[sort];
    if (known.isNull()) known = builder_.mkUninterpretedSort("s" + std::to_string(sort.id()));
    return known;
  }

  cvc5::Term function(Symbol symbol) {
    cvc5::Term& known = functions_[symbol];
    if (!known.isNull()) return known;
    std::vector<cvc5::Sort> domain;
    for (Sort parameter : symbol.parameters()) domain.push_back(sort(parameter));
    return known = builder_.mkConst(builder_.mkFunctionSort(domain, sort(symbol.sort())));
  }

  cvc5::Term translate(Term root) {
    post_order(
        root, [&](Term term) { return cache_.contains(term); },
        [&](Term term) { cache_.emplace(term, term.size() == 0 ? leaf(term) : compound(term)); });
    return cache_.at(root);
  }

  cvc5::Term leaf(Term term) {
    if (term.is(Kind::True) || term.is(Kind::False)) return builder_.mkBoolean(term.is(Kind::True));
    if (term.is(Kind::Bound)) return builder_.mkVar(sort(term.sort()));
    if (term.symbol()) return builder_.mkConst(sort(term.sort()));
    if (!term.is(Kind::Numeral)) throw std::logic_error("an element was given to cvc5");
    const std::string text = term.number().str();
    if (term.sort().is_bits()) return builder_.mkBitVector(term.sort().width(), text, 10);
    return term.sort().is_int() ? builder_.mkInteger(text) : builder_.mkReal(text);
  }

  cvc5::Term constant_array(Term term) try {
    return builder_.mkConstArray(sort(term.sort()), cache_.at(term[0]));
  } catch (const cvc5::CVC5ApiException&) {
    throw Unsupported("cvc5 takes a constant array only of a literal");
  }

  cvc5::Term compound(Term term) {
    if (term.is(Kind::Next)) return builder_.mkConst(sort(term.sort()));
    if (term.is(Kind::ConstArray)) return constant_array(term);
    const std::optional<cvc5::Kind> kind = cvc5_operator(term.kind());
    if (!kind) unexpected_operator(term.kind());
    std::vector<cvc5::Term> children;
    if (term.is(Kind::Apply)) {
      applications_.note(term);
      children.push_back(function(term.symbol()));
    }
    for (Term child : term.children()) children.push_back(cache_.at(child));
    if (info(term.kind()).indexed)
      return builder_.mkTerm(builder_.mkOp(*kind, indices_of(term)), children);
    if (category(term.kind()) != Category::Quantifier) return builder_.mkTerm(*kind, children);
    const cvc5::Term body = children.back();
    children.pop_back();
    return builder_.mkTerm(*kind, {builder_.mkTerm(cvc5::Kind::VARIABLE_LIST, children), body});
  }

  Term import(const cvc5::Term& root, std::unordered_map<cvc5::Term, Term>& memo) {
    std::vector<cvc5::Term> stack{root};
    while (!stack.empty()) {
      const cvc5::Term top = stack.back();
      const std::size_t height = stack.size();
      std::vector<Term> children;
      for (const cvc5::Term& child : top) {
        if (memo.contains(child)) {
          children.push_back(memo.at(child));
        } else {
          stack.push_back(child);
        }
      }
      if (stack.size() > height) continue;
      stack.pop_back();
      if (!memo.contains(top)) memo.emplace(top, import_node(top, std::move(children)));
    }
    return memo.at(root);
  }

  Term import_node(const cvc5::Term& term, std::vector<Term> children) {
    if (term.isBooleanValue()) return store_.boolean(term.getBooleanValue());
    if (term.isRealValue() || term.isIntegerValue()) {
      return store_.numeral(number_of(term),
                            term.getSort().isInteger() ? Sort::integer() : Sort::real());
    }
    if (term.isBitVectorValue())
      return store_.numeral(number_of(term), store_.bits(term.getSort().getBitVectorSize()));
    for (const auto& [ours, theirs] : sorts_) {
      if (term.isUninterpretedSortValue() && term.getSort() == theirs) {
        return value_term(store_, element(term, ours), ours);
      }
    }
    for (const Kind kind : all_kinds()) {
      // Iff is Equal there, which `import_operator` turns back.
      if (!is_computed(kind) || kind == Kind::Iff || cvc5_operator(kind) != term.getKind())
        continue;
      const BitOperator* about = find_bit_operator(info(kind).smtlib);
      if (about == nullptr) return import_operator(store_, kind, std::move(children));
      std::vector<Number> indices;
      for (std::size_t i = 0; i < about->indices; ++i)
        indices.push_back(number_of(term.getOp()[i]));
      return import_bits(store_, *about, indices, children);
    }
    throw Unsupported("cvc5's model holds the operator " + operator_name(term));
  }

  const std::vector<cvc5::Term>& domain(Sort wanted) {
    if (const auto known = domains_.find(wanted); known != domains_.end()) return known->second;
    std::vector<cvc5::Term> members = solver_.getModelDomainElements(sort(wanted));
    for (cvc5::Term& member : members) {
      if (!member.isUninterpretedSortValue()) member = solver_.getValue(member);
    }
    return domains_[wanted] = std::move(members);
  }

  /// Where a cell of an array is free, cvc5 may fill it with elements that its finite model lacks.
  /// They must not join the sort, since the quantifiers were not checked on them.
  bool is_outside_domain(const cvc5::Term& value, Sort sort) {
    if (!finite_sorts_ || !value.isUninterpretedSortValue()) return false;
    const std::vector<cvc5::Term>& members = domain(sort);
    return !members.empty() && std::ranges::find(members, value) == members.end();
  }

  std::int64_t element(const cvc5::Term& value, Sort sort) {
    const cvc5::Term& member = is_outside_domain(value, sort) ? domain(sort).front() : value;
    auto& known = elements_[sort];
    return known.try_emplace(member, std::ssize(known)).first->second;
  }

  TermStore& store_;
  Effort& effort_;
  bool unbounded_;  // A check may never end.
  bool finite_sorts_;
  Cvc5Instance instance_;
  cvc5::Solver& solver_ = instance_.solver;
  Cvc5Instance::Builder& builder_ = instance_.builder;
  cvc5::Result result_;
  bool checked_ = false;
  std::vector<Term> assumptions_;
  std::unordered_map<Term, cvc5::Term> cache_;
  std::map<Sort, cvc5::Sort> sorts_;
  std::map<Symbol, cvc5::Term> functions_;
  std::map<Sort, std::unordered_map<cvc5::Term, std::int64_t>> elements_;
  std::map<Sort, std::vector<cvc5::Term>> domains_;
  Applications applications_;
};

class Cvc5Factory final : public SolverFactory {
 public:
  Cvc5Factory(TermStore& store, Effort& effort, const SolverSettings& settings)
      : store_(store), effort_(effort), settings_(settings) {}

  std::unique_ptr<Solver> make(const SolverOptions& options) override {
    return call_cvc5(
        [&] { return std::make_unique<Cvc5Solver>(store_, effort_, options, settings_); });
  }

 private:
  TermStore& store_;
  Effort& effort_;
  const SolverSettings& settings_;
};

}  // namespace

std::unique_ptr<SolverFactory> cvc5_factory(TermStore& store, Effort& effort,
                                            const SolverSettings& settings) {
  return std::make_unique<Cvc5Factory>(store, effort, settings);
}

}  // namespace ltlrace
