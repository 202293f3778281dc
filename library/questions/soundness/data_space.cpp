#include "library/questions/soundness/data_space.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/linear.h"
#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/projection/projection.h"

namespace ltlrace::soundness {
namespace {

/// A query takes about as long as so many steps that need none.
constexpr std::uint64_t query_work = 40;
/// Projection may go on for ever where the arithmetic is nonlinear, or mixes Int and Real.
constexpr std::size_t most_linear_cubes = 512;
constexpr std::size_t most_nonlinear_cubes = 4;
constexpr std::uint64_t nonlinear_query_scale = 10;
constexpr std::size_t most_compared_variables = 8;

/// With no comparison but Equal, Less and LessEqual, as projection needs it.
Term folded(TermStore& store, Term formula, TermMap memo = {}) {
  return transform(formula, memo, [&](Term term, std::span<const Term> parts) {
    return refold(store, term, parts);
  });
}

bool is_numeric_comparison(Term term) {
  return category(term.kind()) == Category::Comparison && term[0].sort().is_numeric();
}

/// Of `sum + constant <= 0` or `<`. A greater one says more.
using Tightness = std::pair<Number, bool>;
using Sum = std::vector<std::pair<Term, Number>>;

Sum sum_of(const Linear& form, const Number& factor) {
  Sum sum;
  for (const Linear::Addend& addend : form.addends)
    sum.emplace_back(addend.unknown, addend.factor * factor);
  return sum;
}

}  // namespace

std::vector<Term> variables_in(Term formula) {
  std::vector<Term> found = subterms(formula);
  std::erase_if(found, [](Term term) { return !term.is(Kind::Variable); });
  return found;
}

DataSpace::DataSpace(const pnml::NetModel& model)
    : store_(*model.runs.store),
      variables_(model.variables),
      starts_(model.starts),
      rounds_(store_.fresh(Role::Variable, "rounds", Sort::integer())),
      solvers_(Backend::Z3, store_, effort_) {
  TermMap priming;
  for (std::size_t v = 0; v < variables_.size(); ++v) {
    domains_.emplace(variables_[v], folded(store_, model.domains[v]));
    primed_.push_back(copy_of(v, 0));
    priming.emplace(store_.make(Kind::Next, {variables_[v]}), primed_[v]);
  }
  std::vector<Term> relations = variables_;
  for (const pnml::Access& access : model.accesses) {
    relations.push_back(folded(store_, access.guard, priming));
    moves_.push_back(
        {relations.back(), {access.written.begin(), access.written.end()}, {moves_.size()}});
  }
  features_ = features_of(relations);
  features_.integers = true;
}

Term DataSpace::copy_of(std::size_t variable, std::size_t step) {
  Term& copy = copies_[{variable, step}];
  if (copy) return copy;
  const Term original = variables_[variable];
  copy = store_.fresh(Role::Variable, original.symbol().name() + "'", original.sort());
  TermMap renaming{{original, copy}};
  domains_.emplace(copy, substitute(store_, domains_.at(original), renaming));
  return copy;
}

Solver& DataSpace::solver() {
  if (solver_) return *solver_;
  solver_ = solvers_.make(
      {features_, features_.nonlinear ? solvers_.query_budget(nonlinear_query_scale) : 0});
  for (std::size_t v = 0; v < variables_.size(); ++v)
    solver_->add(conjunction(store_, {domains_.at(variables_[v]), domains_.at(primed_[v])}));
  return *solver_;
}

void DataSpace::recover() {
  solver_.reset();
  images_.clear();
  preimages_.clear();
  accelerations_.clear();
}

bool DataSpace::check() {
  work_ += query_work;
  const Verdict verdict = solver_->check();
  if (verdict == Verdict::Unknown) throw Unsupported(solver_->reason_unknown());
  return verdict == Verdict::Sat;
}

TermMap DataSpace::values_of(const std::vector<Term>& leaves) {
  TermMap values;
  for (const Term leaf : leaves) {
    if (!values.contains(leaf))
      values.emplace(leaf, value_term(store_, solver_->value(leaf), leaf.sort()));
  }
  return values;
}

std::optional<TermMap> DataSpace::solve(Term formula, std::vector<Term> wanted) {
  if (formula.is(Kind::False)) return std::nullopt;
  if (formula.is(Kind::True) && wanted.empty()) return TermMap();
  std::ranges::copy(variables_in(formula), std::back_inserter(wanted));
  solver().push();
  solver_->add(formula);
  std::optional<TermMap> values;
  if (check()) values = values_of(wanted);
  solver_->pop();
  return values;
}

bool DataSpace::satisfiable(Term formula) {
  if (is_value(formula)) return formula.is(Kind::True);
  if (const auto known = satisfiable_.find(formula); known != satisfiable_.end())
    return known->second;
  solver().push();
  solver_->add(formula);
  const bool found = check();
  solver_->pop();
  return satisfiable_[formula] = found;
}

std::optional<Passage> DataSpace::sample(Term formula, const Move* move) {
  std::vector<Term> wanted = variables_;
  const std::span<const std::size_t> written =
      move ? move->written : std::span<const std::size_t>();
  for (const std::size_t v : written) wanted.push_back(primed_[v]);
  const std::optional<TermMap> values = solve(formula, wanted);
  if (!values) return std::nullopt;
  Passage passage;
  for (const Term variable : variables_)
    passage.before.push_back(numeric_value(values->at(variable)));
  passage.after = passage.before;
  for (const std::size_t v : written) passage.after[v] = numeric_value(values->at(primed_[v]));
  return passage;
}

Term DataSpace::start(const VariableSet& variables) const {
  std::vector<Term> parts;
  for (std::size_t v = 0; v < variables.size(); ++v) {
    if (variables[v]) parts.push_back(starts_[v]);
  }
  return conjunction(store_, parts);
}

Term DataSpace::exactly(const Values& values, const VariableSet& variables) const {
  return arrives_at({}, values, variables);
}

Term DataSpace::arrives_at(const Move& move, const Values& values,
                           const VariableSet& variables) const {
  std::vector<Term> after = variables_;
  for (const std::size_t v : move.written) after[v] = primed_[v];
  std::vector<Term> parts;
  for (std::size_t v = 0; v < after.size(); ++v) {
    if (variables[v])
      parts.push_back(equality(store_, after[v], value_term(store_, values[v], after[v].sort())));
  }
  return conjunction(store_, parts);
}

bool DataSpace::contains(Term set, const Values& values) const {
  TermMap known;
  for (std::size_t v = 0; v < values.size(); ++v)
    known.emplace(variables_[v], value_term(store_, values[v], variables_[v].sort()));
  return PartialEvaluator(store_, known)(set).is(Kind::True);
}

bool DataSpace::allows(std::size_t transition, const Passage& passage) const {
  const Move& step = moves_[transition];
  TermMap known;
  std::vector<Term> conditions{step.relation};
  for (const std::size_t v : step.written) {
    known.emplace(primed_[v], value_term(store_, passage.after[v], primed_[v].sort()));
    conditions.push_back(domains_.at(primed_[v]));
  }
  return contains(substitute(store_, conjunction(store_, conditions), known), passage.before);
}

Term DataSpace::with_domains(Term formula) const {
  std::vector<Term> parts{formula};
  for (const Term variable : variables_in(formula)) {
    if (domains_.contains(variable)) parts.push_back(domains_.at(variable));
  }
  return conjunction(store_, parts);
}

Cubes DataSpace::project_all(Term formula, const std::vector<Term>& kept) {
  formula = with_domains(formula);
  const std::vector<Term> leaves = variables_in(formula);
  std::vector<Term> occurring = kept;
  std::erase_if(occurring, [&](Term leaf) { return std::ranges::count(leaves, leaf) == 0; });
  const bool nonlinear = features_.nonlinear && features_of(formula).nonlinear;
  Cubes found;
  solver().push();
  solver_->add(formula);
  while (check()) {
    const std::optional<Term> cube = project(store_, formula, occurring, values_of(leaves));
    found.complete =
        cube && found.cubes.size() < (nonlinear ? most_nonlinear_cubes : most_linear_cubes);
    if (!found.complete) break;
    found.cubes.push_back(without_weaker_bounds(*cube));
    if (found.cubes.back().is(Kind::True)) break;
    solver_->add(negation(store_, *cube));
  }
  solver_->pop();
  return found;
}

/// Projection leaves a bound on a sum beside a tighter one, and so a cube would grow with each
/// step. The cube is satisfiable, so an equation implies each bound on its sum.
Term DataSpace::without_weaker_bounds(Term cube) const {
  std::map<Sum, std::pair<Tightness, Term>> tightest;
  std::set<Sum> fixed;
  std::vector<Term> kept;
  const auto offer = [&](Term literal, Term shown) {
    if (!is_numeric_comparison(literal)) return false;
    const Linear form = difference_of(literal);
    const Number scale = 1 / form.content();
    if (literal.is(Kind::Equal)) {
      fixed.insert({sum_of(form, scale), sum_of(form, -scale)});
      return false;
    }
    const std::pair own(Tightness(form.constant * scale, literal.is(Kind::Less)), shown);
    const auto entry = tightest.emplace(sum_of(form, scale), own).first;
    if (entry->second.first < own.first) entry->second = own;
    return true;
  };
  for (const Term variable : variables_in(cube)) {
    for (const Term bound : operands(domains_.at(variable), Kind::And))
      offer(bound, store_.boolean(true));
  }
  for (const Term literal : operands(cube, Kind::And)) {
    if (!offer(literal, literal)) kept.push_back(literal);
  }
  for (const auto& [sum, bound] : tightest) {
    if (!fixed.contains(sum)) kept.push_back(bound.second);
  }
  return conjunction(store_, kept);
}

const Cubes& DataSpace::image(Term cube, const Move& move, const VariableSet& live) {
  const auto [entry, is_new] = images_.try_emplace({cube, &move, live});
  if (!is_new) return entry->second;
  std::vector<Term> after = variables_;
  for (const std::size_t v : move.written) after[v] = primed_[v];
  std::vector<Term> kept;
  TermMap unpriming;
  for (std::size_t v = 0; v < after.size(); ++v) {
    if (!live[v]) continue;
    kept.push_back(after[v]);
    unpriming.emplace(after[v], variables_[v]);
  }
  const auto stays = [&](Term variable) { return std::ranges::count(kept, variable) > 0; };
  if (move.relation.is(Kind::True) && std::ranges::all_of(variables_in(cube), stays))
    return entry->second = {{cube}};
  entry->second = project_all(conjunction(store_, {cube, move.relation}), kept);
  // Renaming changes the order of a sum's parts, which should be the same for equal literals.
  for (Term& found : entry->second.cubes) {
    std::vector<Term> literals = operands(substitute(store_, found, unpriming), Kind::And);
    for (Term& literal : literals) {
      if (is_numeric_comparison(literal))
        literal = compare_to_zero(store_, difference_of(literal), literal.kind());
    }
    found = conjunction(store_, literals);
  }
  return entry->second;
}

const Cubes& DataSpace::preimage(Term cube, const Move& move) {
  const auto [entry, is_new] = preimages_.try_emplace({cube, &move});
  if (!is_new) return entry->second;
  TermMap priming;
  for (const std::size_t v : move.written) priming.emplace(variables_[v], primed_[v]);
  const Term after = substitute(store_, cube, priming);
  if (move.relation.is(Kind::True) && after == cube) return entry->second = {{cube}};
  return entry->second = project_all(conjunction(store_, {move.relation, after}), variables_);
}

std::vector<Term> DataSpace::likely_literals(const VariableSet& live) {
  TermMap unpriming;
  std::set<Term> allowed;
  std::vector<Term> numbers;
  for (std::size_t v = 0; v < live.size(); ++v) {
    if (!live[v]) continue;
    unpriming.emplace(primed_[v], variables_[v]);
    allowed.insert({variables_[v], primed_[v]});
    if (variables_[v].sort().is_numeric()) numbers.push_back(variables_[v]);
  }
  std::vector<Term> literals;
  const auto compare = [&](const Linear& form) {
    if (form.is_constant()) return;
    for (const Kind kind : {Kind::Less, Kind::LessEqual, Kind::Greater, Kind::GreaterEqual})
      literals.push_back(compare_to_zero(store_, form, kind));
  };
  const auto is_allowed = [&](Term variable) { return allowed.contains(variable); };
  for (const Move& step : moves_) {
    for (const Term atom : step.is_loop() ? std::vector<Term>() : subterms(step.relation)) {
      if (!is_numeric_comparison(atom) || !std::ranges::all_of(variables_in(atom), is_allowed))
        continue;
      const Term now = substitute(store_, atom, unpriming);
      if (is_numeric_comparison(now)) compare(difference_of(now));
    }
  }
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    compare(Linear::of(numbers[i]));
    for (std::size_t j = 0; j < i && numbers.size() <= most_compared_variables; ++j) {
      Linear difference = Linear::of(numbers[i]);
      difference.add(Linear::of(numbers[j]), -1);
      compare(difference);
    }
  }
  return literals;
}

// Houdini: each value outside the conjunction drops the literals that it fails.
Term DataSpace::implied(std::vector<Term> literals, Term set) {
  while (const auto outside =
             sample(conjunction(store_, {set, negation(store_, conjunction(store_, literals))}))) {
    std::erase_if(literals, [&](Term literal) { return !contains(literal, outside->before); });
  }
  return conjunction(store_, literals);
}

}  // namespace ltlrace::soundness
