// Property-directed reachability, run backwards: frame k holds every state that can finish within k
// steps, and proof obligations go forward from the state that is asked about. So nothing that is
// learnt depends on that state. A lemma's literals come from model-based projections of the states
// that escape it, so that its bounds are the system's own, and not the values of one row. Lemmas
// that are inductive together, as Houdini finds, are dead for good. Where the frames only count
// steps, loop acceleration adds a step that takes many at once.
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
constexpr std::size_t most_loops = 8;
/// A search that ends before this depth is not worth a loop.
constexpr std::size_t least_depth_for_loops = 4;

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
  const auto tidy = [&](Term& term) {
    term = transform(term, memo, [&](Term node, std::span<const Term> parts) {
      return refold(store_, node, parts);
    });
  };
  tidy(system_.guard);
  tidy(system_.last);
  std::ranges::for_each(system_.next, tidy);
  for (const Term variable : system_.state) {
    primed_state_.push_back(store_.fresh(Role::Variable, "after", variable.sort()));
    priming_.emplace(variable, primed_state_.back());
  }
  for (Term* literal : {&steps_, &ends_, &is_near_, &unlisted_})
    *literal = store_.fresh(Role::Variable, "asked", Sort::boolean());
}

void FinishSearch::start_solver() {
  std::vector<Term> roots{system_.guard, system_.last};
  stepping_.clear();
  for (std::size_t i = 0; i < system_.state.size(); ++i) {
    roots.insert(roots.end(), {system_.state[i], system_.next[i]});
    stepping_.emplace(system_.state[i], system_.next[i]);
  }
  leaves_ = subterms(roots);
  std::erase_if(leaves_, [](Term term) { return !term.is(Kind::Variable); });
  std::vector<Term> parts{
      implication(store_, steps_, system_.guard), implication(store_, ends_, system_.last),
      disjunction(store_,
                  {negation(store_, is_near_), ends_, conjunction(store_, {steps_, unlisted_})})};
  for (std::size_t i = 0; i < primed_state_.size(); ++i)
    parts.push_back(equality(store_, primed_state_[i], system_.next[i]));
  solver_ = queries_.make_solver(features_of(parts));
  for (const Term part : parts) solver_->add(part);
  for (const Term cube : dead_) assert_dead(cube);
  for (const Term cube : finishing_) assert_finishing(cube);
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
  while (true) {
    const std::size_t known_loops = loops_.size();
    const std::optional<bool> answer = attempt(start);
    if (loops_.size() == known_loops) return answer;
    add_loop(loops_.back());
    start_solver();
  }
}

std::optional<bool> FinishSearch::attempt(Term start) {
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

std::optional<bool> FinishSearch::deepen(Term start) {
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
    if (depth >= least_depth_for_loops && find_loop(depth - 1)) return std::nullopt;
  }
}

// A step from outside a frame into it makes progress. It is a loop if it changes only numbers, and
// as few as it can. Its condition must be convex, so that it holds between any two rounds where it
// does.
bool FinishSearch::find_loop(std::size_t level) {
  if (loops_.size() == most_loops) return false;
  std::vector<Term> outside;
  for (const Lemma& lemma : lemmas_) {
    if (lemma.level >= level) outside.push_back(conjunction(store_, lemma.cube));
  }
  Cube wanted{steps_, frame(level, true), disjunction(store_, outside)};
  for (const Term repeats : repeats_) wanted.push_back(negation(store_, repeats));
  const auto stays = [&](Term variable) { return equality(store_, variable, primed(variable)); };
  for (const Term variable : system_.state) {
    if (variable.sort().is_bool()) wanted.push_back(stays(variable));
  }
  if (!ask(wanted)) return false;
  for (const Term variable : system_.state) {
    if (!variable.sort().is_bool() && ask(wanted, {stays(variable)}))
      wanted.push_back(stays(variable));
  }
  if (!ask(wanted)) return false;
  Loop loop;
  std::vector<Term> step{system_.guard};
  for (std::size_t i = 0; i < system_.state.size(); ++i) {
    Term moved = system_.state[i];
    const Number& shift =
        loop.shift.emplace_back(solver_->number(primed_state_[i]) - solver_->number(moved));
    if (!shift.is_zero())
      moved = fold(store_, Kind::Add, {moved, store_.numeral(shift, moved.sort())});
    step.push_back(equality(store_, system_.next[i], moved));
  }
  const std::optional<Term> condition =
      project_onto_state(conjunction(store_, step), model_of(store_, *solver_, leaves_));
  const auto breaks_convexity = [](Term term) {
    return term.is(Kind::Modulo) || term.is(Kind::IntDivide) || term.is(Kind::ToInt) ||
           (term.is(Kind::Not) && !term[0].is(Kind::Variable));
  };
  if (!condition || features_of(*condition).nonlinear ||
      std::ranges::any_of(subterms(*condition), breaks_convexity))
    return false;
  loop.condition = *condition;
  if (std::ranges::count(loops_, loop) > 0) return false;
  loops_.push_back(std::move(loop));
  return true;
}

// The new step reaches only what the old ones did, so the same states can finish.
void FinishSearch::add_loop(const Loop& loop) {
  const Term repeats =
      repeats_.emplace_back(store_.fresh(Role::Variable, "repeats", Sort::boolean()));
  const Term rounds = store_.fresh(Role::Variable, "rounds", Sort::integer());
  const Term one = store_.numeral(1, Sort::integer());
  const auto after = [&](std::size_t i, Term count) {
    const Term variable = system_.state[i];
    if (loop.shift[i].is_zero()) return variable;
    if (variable.sort().is_real()) count = fold(store_, Kind::ToReal, {count});
    const Term shift = store_.numeral(loop.shift[i], variable.sort());
    return fold(store_, Kind::Add, {variable, fold(store_, Kind::Multiply, {shift, count})});
  };
  TermMap last_round;
  for (std::size_t i = 0; i < system_.state.size(); ++i) {
    last_round.emplace(system_.state[i], after(i, fold(store_, Kind::Subtract, {rounds, one})));
    system_.next[i] = fold(store_, Kind::Ite, {repeats, after(i, rounds), system_.next[i]});
  }
  const Term allowed =
      conjunction(store_, {fold(store_, Kind::LessEqual, {one, rounds}), loop.condition,
                           substitute(store_, loop.condition, last_round)});
  system_.guard = fold(store_, Kind::Ite, {repeats, allowed, system_.guard});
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
