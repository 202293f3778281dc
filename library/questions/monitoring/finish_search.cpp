// Property-directed reachability, run backwards: frame k holds every state that can finish within k
// steps, and proof obligations go forward from the state that is asked about. So nothing that is
// learnt depends on that state. A lemma's literals come from model-based projections of the states
// that escape it, so that its bounds are the system's own, and not the values of one row. Lemmas
// that are inductive together, as Houdini finds, are dead for good.
#include "library/questions/monitoring/finish_search.h"

#include <algorithm>
#include <bit>

#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/projection/implicant.h"
#include "engine/projection/projection.h"
#include "library/questions/soundness/data_space.h"

namespace ltlrace::monitoring {
namespace {

constexpr std::size_t most_separating_literals = 32;

bool holds_at(TermStore& store, Term formula, const TermMap& values) {
  return PartialEvaluator(store, values)(formula).is(Kind::True);
}

}  // namespace

TermMap model_of(TermStore& store, Solver& solver, std::span<const Term> leaves) {
  TermMap values;
  for (const Term leaf : leaves)
    values.emplace(leaf, value_term(store, solver.value(leaf), leaf.sort()));
  return values;
}

FinishSearch::FinishSearch(conformance::Queries& queries, StepSystem system)
    : queries_(queries), store_(queries.store()), system_(std::move(system)) {
  // Projection takes no comparison but Equal, Less and LessEqual.
  TermMap memo;
  std::vector<Term> roots = system_.state;
  const auto tidy = [&](Term& term) {
    term = transform(term, memo, [&](Term node, std::span<const Term> parts) {
      return refold(store_, node, parts);
    });
    roots.push_back(term);
  };
  tidy(system_.guard);
  tidy(system_.last);
  std::ranges::for_each(system_.next, tidy);
  leaves_ = subterms(roots);
  std::erase_if(leaves_, [](Term term) { return !term.is(Kind::Variable); });
  for (std::size_t i = 0; i < system_.state.size(); ++i) {
    const Term variable = system_.state[i];
    primed_state_.push_back(store_.fresh(Role::Variable, "after", variable.sort()));
    priming_.emplace(variable, primed_state_.back());
    stepping_.emplace(variable, system_.next[i]);
  }
  for (Term* literal : {&steps_, &ends_, &is_near_, &unlisted_})
    *literal = store_.fresh(Role::Variable, "asked", Sort::boolean());
}

void FinishSearch::start_solver() {
  std::vector<Term> parts{
      implication(store_, steps_, system_.guard), implication(store_, ends_, system_.last),
      disjunction(store_,
                  {negation(store_, is_near_), ends_, conjunction(store_, {steps_, unlisted_})})};
  for (std::size_t i = 0; i < primed_state_.size(); ++i)
    parts.push_back(equality(store_, primed_state_[i], system_.next[i]));
  solver_ = queries_.make_solver(features_of(parts));
  for (const Term part : parts) solver_->add(part);
}

Term FinishSearch::primed(Term formula) { return substitute(store_, formula, priming_); }

Term FinishSearch::after_step(Term formula) { return substitute(store_, formula, stepping_); }

void FinishSearch::assert_dead(Term cube) {
  solver_->add(negation(store_, cube));
  solver_->add(implication(store_, steps_, negation(store_, primed(cube))));
}

void FinishSearch::assert_finishing(Term cube) {
  const Term rest = store_.fresh(Role::Variable, "unlisted", Sort::boolean());
  solver_->add(implication(store_, unlisted_, disjunction(store_, {primed(cube), rest})));
  unlisted_ = rest;
}

bool FinishSearch::ask(Cube assumptions, std::initializer_list<Term> more) {
  if (std::clock() > deadline_) throw Unsupported("timeout");
  for (const Term assumption : more) assumptions.push_back(assumption);
  return conformance::is_satisfiable(*solver_, assumptions);
}

Term FinishSearch::frame(std::size_t level, bool in_next) {
  while (frames_.size() <= level) {
    frames_.push_back({store_.fresh(Role::Variable, "frame", Sort::boolean()),
                       store_.fresh(Role::Variable, "next frame", Sort::boolean())});
  }
  for (; linked_frames_ < level; ++linked_frames_) {
    for (std::size_t i = 0; i < 2; ++i)
      solver_->add(implication(store_, frames_[linked_frames_][i], frames_[linked_frames_ + 1][i]));
  }
  return frames_[level][in_next ? 1 : 0];
}

FinishSearch::Cube FinishSearch::cube_of(const TermMap& state) const {
  Cube cube;
  for (const Term variable : system_.state)
    cube.push_back(equality(store_, variable, state.at(variable)));
  return cube;
}

std::optional<bool> FinishSearch::search(Term start, Seconds limit) {
  if (!solver_) start_solver();
  constexpr double longest = 1e9;
  deadline_ =
      std::clock() + static_cast<std::clock_t>(std::min(limit.count(), longest) * CLOCKS_PER_SEC);
  const std::size_t known_finishing = finishing_.size();
  const std::size_t known_dead = dead_.size();
  solver_->push();
  std::optional<bool> answer;
  try {
    answer = deepen(start);
  } catch (const Unsupported&) {
    answer.reset();
  }
  solver_->pop();
  lemmas_.clear();
  linked_frames_ = 0;
  for (const Term cube : std::span(dead_).subspan(known_dead)) assert_dead(cube);
  for (const Term cube : std::span(finishing_).subspan(known_finishing)) assert_finishing(cube);
  return answer;
}

bool FinishSearch::deepen(Term start) {
  if (ask({start, is_near_, negation(store_, unlisted_)})) {
    learn({Obligation()});
    return true;
  }
  for (std::size_t depth = 1;; ++depth) {
    while (ask({start, frame(depth, false)})) {
      if (reaches(model_of(store_, *solver_, system_.state), depth)) return true;
    }
    if (depth > 4 && !std::has_single_bit(depth)) continue;
    promote_inductive();
    if (!ask({start})) return false;
  }
}

// An obligation that is blocked is tried again one level up, so a path may be longer than the
// depth.
bool FinishSearch::reaches(TermMap state, std::size_t depth) {
  std::vector<Obligation> path{{std::move(state), depth}};
  while (!path.empty()) {
    Obligation& top = path.back();
    const Cube point = cube_of(top.state);
    if (!std::exchange(top.tested, true) && ask(point, {is_near_, negation(store_, unlisted_)})) {
      learn(path);
      return true;
    }
    if (top.level > 0 && ask(point, {steps_, frame(top.level - 1, true)})) {
      Obligation next{{}, top.level - 1, model_of(store_, *solver_, leaves_)};
      const TermMap after = model_of(store_, *solver_, primed_state_);
      for (std::size_t i = 0; i < primed_state_.size(); ++i)
        next.state.emplace(system_.state[i], after.at(primed_state_[i]));
      path.push_back(std::move(next));
    } else {
      top.level = block(top.state, top.level, depth) + 1;
      if (top.level > depth) path.pop_back();
    }
  }
  return false;
}

Term FinishSearch::escapes(std::size_t level, Term cube) {
  if (level == 0) return ends_;
  return disjunction(store_, {ends_, conjunction(store_, {steps_, frame(level - 1, true),
                                                          negation(store_, primed(cube))})});
}

/// Literals that hold in the state, and in none that escapes. The solver's core is then among them.
FinishSearch::Cube FinishSearch::separate(const TermMap& state, std::size_t level) {
  Cube cube = cube_of(state);
  std::erase_if(cube, [](Term literal) { return literal.is(Kind::Equal); });
  const Term escape = escapes(level, store_.boolean(false));
  for (std::size_t round = 0; round < most_separating_literals; ++round) {
    if (!ask(cube, {escape})) return cube;
    const TermMap values = model_of(store_, *solver_, leaves_);
    std::vector<Term> way{system_.last};
    if (!holds_at(store_, system_.last, values)) {
      way = {system_.guard};
      for (const Term gone : dead_) way.push_back(negation(store_, after_step(gone)));
      for (const Lemma& lemma : lemmas_) {
        if (lemma.level + 1 >= level)
          way.push_back(negation(store_, after_step(conjunction(store_, lemma.cube))));
      }
    }
    const std::optional<Term> around = project_onto_state(conjunction(store_, way), values);
    const Cube literals = around ? operands(*around, Kind::And) : Cube();
    const auto differs = std::ranges::find_if(
        literals, [&](Term literal) { return !holds_at(store_, literal, state); });
    if (differs == literals.end()) break;
    for (const Term literal : implicant(store_, {*differs}, state)) cube.push_back(literal);
  }
  for (const Term variable : system_.state) {
    if (variable.sort().is_bool()) continue;
    for (const Kind kind : {Kind::LessEqual, Kind::GreaterEqual})
      cube.push_back(fold(store_, kind, {variable, state.at(variable)}));
  }
  if (ask(cube, {escape})) throw std::logic_error("a state that was blocked escapes");
  return cube;
}

std::size_t FinishSearch::block(const TermMap& state, std::size_t level, std::size_t depth) {
  Cube cube = separate(state, level);
  const Cube core = solver_->core();
  std::erase_if(cube, [&](Term literal) { return std::ranges::count(core, literal) == 0; });
  const auto is_blocked = [&](const Cube& tried, std::size_t at) {
    return !ask(tried, {escapes(at, conjunction(store_, tried))});
  };
  for (const Term literal : Cube(cube.rbegin(), cube.rend())) {
    Cube fewer = cube;
    std::erase(fewer, literal);
    if (!fewer.empty() && is_blocked(fewer, level)) cube = std::move(fewer);
  }
  while (level < depth && is_blocked(cube, level + 1)) ++level;
  std::ranges::sort(cube);
  std::erase_if(lemmas_, [&](const Lemma& other) {
    return other.level <= level && std::ranges::includes(other.cube, cube);
  });
  lemmas_.push_back({cube, level});
  const Term whole = conjunction(store_, cube);
  solver_->add(implication(store_, frame(level, false), negation(store_, whole)));
  solver_->add(implication(store_, frame(level, true), negation(store_, primed(whole))));
  return level;
}

// No lemma's cube holds a last state. So a union of them that no step leaves is dead.
void FinishSearch::promote_inductive() {
  std::vector<Term> cubes;
  cubes.reserve(lemmas_.size());
  for (const Lemma& lemma : lemmas_) cubes.push_back(conjunction(store_, lemma.cube));
  while (!cubes.empty()) {
    const Term all = disjunction(store_, cubes);
    if (!ask({all, steps_, negation(store_, primed(all))})) break;
    PartialEvaluator evaluate(store_, model_of(store_, *solver_, system_.state));
    std::erase_if(cubes, [&](Term cube) { return evaluate(cube).is(Kind::True); });
  }
  for (const Term cube : cubes) assert_dead(dead_.emplace_back(cube));
  std::erase_if(lemmas_, [&](const Lemma& lemma) {
    return std::ranges::count(cubes, conjunction(store_, lemma.cube)) > 0;
  });
}

std::optional<Term> FinishSearch::project_onto_state(Term formula, const TermMap& values) const {
  if (!holds_at(store_, formula, values))
    throw std::logic_error("the solver's model is no step of the monitor's system");
  std::vector<Term> kept = soundness::variables_in(formula);
  std::erase_if(kept, [&](Term leaf) { return std::ranges::count(system_.state, leaf) == 0; });
  return project(store_, formula, kept, values);
}

/// The solver's model is the last state of the path, with the inputs that show that it is near.
void FinishSearch::learn(const std::vector<Obligation>& path) {
  const TermMap end = model_of(store_, *solver_, leaves_);
  Term way = system_.last;
  PartialEvaluator evaluate(store_, end);
  for (auto cube = finishing_.rbegin(); cube != finishing_.rend(); ++cube) {
    if (evaluate(way).is(Kind::True)) break;
    way = conjunction(store_, {system_.guard, after_step(*cube)});
  }
  const TermMap* values = &end;
  for (auto obligation = path.rbegin(); obligation != path.rend(); ++obligation) {
    const std::optional<Term> cube = project_onto_state(way, *values);
    finishing_.push_back(cube ? *cube : conjunction(store_, cube_of(*values)));
    way = conjunction(store_, {system_.guard, after_step(finishing_.back())});
    values = &obligation->step;
  }
}

}  // namespace ltlrace::monitoring
