#include "engine/pdr/frames.h"

#include <algorithm>
#include <stdexcept>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

bool covers(const Cube& lemma, const Cube& state) {
  return lemma.size() <= state.size() && std::ranges::includes(state, lemma);
}

bool any_covers(const std::vector<Cube>& lemmas, const Cube& state) {
  return std::ranges::any_of(lemmas, [&](const Cube& lemma) { return covers(lemma, state); });
}

}  // namespace

Frames::Frames(Task& task, const PredicateAbstraction& abstraction, const PdrOptions& options)
    : task_(task),
      store_(task.store()),
      abstraction_(abstraction),
      options_(options),
      solver_(abstraction.open()) {}

void Frames::open_level() {
  const Term active = store_.fresh(Role::Constant, "level", Sort::boolean());
  if (!levels_.empty()) solver_->add(implication(store_, levels_.back().active, active));
  levels_.push_back({active, {}});
}

Move Frames::advance(const Cube& state, std::size_t level) {
  if (const auto known = covering_level(state, level)) return {Move::Kind::Blocked, {}, *known};
  Cube lemma = state;
  if (!blocked(lemma, level)) {
    if (solver_->holds(abstraction_.last())) return {Move::Kind::Ends};
    return {Move::Kind::Steps, abstraction_.successor(*solver_)};
  }
  if (options_.generalize) generalize(lemma, level);
  while (level + 1 < levels_.size() && blocked(lemma, level + 1)) ++level;
  learn(lemma, level);
  return {Move::Kind::Blocked, {}, level};
}

/// Whether no state in the cube can end within `level` steps; if so, it shrinks to the literals
/// that matter. Of such states, one that is nearest to an end has its successor outside the cube.
bool Frames::blocked(Cube& cube, std::size_t level) {
  std::vector<Term> assumptions =
      abstraction_.assume(level == 0 ? abstraction_.last() : levels_[level - 1].active, cube);
  if (level > 0) assumptions.push_back(abstraction_.blocking_clause(cube));
  if (satisfiable(*solver_, assumptions)) return false;
  std::vector<Term> core = solver_->core();
  std::ranges::sort(core);
  std::erase_if(cube, [&](std::uint32_t i) {
    return !std::ranges::binary_search(core, abstraction_.current(i));
  });
  return true;
}

void Frames::generalize(Cube& lemma, std::size_t level) {
  for (const std::uint32_t literal : Cube(lemma)) {
    Cube fewer = lemma;
    if (std::erase(fewer, literal) > 0 && blocked(fewer, level)) lemma = std::move(fewer);
  }
}

void Frames::learn(const Cube& lemma, std::size_t level) {
  for (std::size_t below = 0; below <= level; ++below) {
    std::erase_if(levels_[below].lemmas, [&](const Cube& old) { return covers(lemma, old); });
  }
  levels_[level].lemmas.push_back(lemma);
  solver_->add(implication(store_, levels_[level].active, abstraction_.blocking_clause(lemma)));
}

std::optional<std::size_t> Frames::covering_level(const Cube& state, std::size_t least) {
  for (std::size_t level = levels_.size(); level-- > least;) {
    task_.effort.units += levels_[level].lemmas.size();
    if (any_covers(levels_[level].lemmas, state)) return level;
  }
  return std::nullopt;
}

std::optional<std::vector<Cube>> Frames::fixpoint() {
  for (std::size_t level = 0; level + 1 < levels_.size(); ++level) {
    for (Cube lemma : std::vector(levels_[level].lemmas)) {
      if (!covering_level(lemma, level + 1) && blocked(lemma, level + 1)) learn(lemma, level + 1);
    }
    if (levels_[level].lemmas.empty()) return recheck(level + 1);
  }
  return std::nullopt;
}

/// In a new solver: the lemmas cover the start, and a state that they cover has a successor that
/// they cover too, so it is not the last.
std::vector<Cube> Frames::recheck(std::size_t least) {
  std::vector<Cube> lemmas;
  for (std::size_t level = least; level < levels_.size(); ++level) {
    lemmas.insert(lemmas.end(), levels_[level].lemmas.begin(), levels_[level].lemmas.end());
  }
  const auto solver = abstraction_.open();
  for (const Cube& lemma : lemmas) solver->add(abstraction_.blocking_clause(lemma));
  const auto is_not_inductive = [&](const Cube& lemma) {
    return satisfiable(*solver, abstraction_.assume(store_.boolean(true), lemma));
  };
  if (!any_covers(lemmas, abstraction_.start()) || std::ranges::any_of(lemmas, is_not_inductive)) {
    throw std::logic_error("the invariant of pdr did not pass the recheck");
  }
  return lemmas;
}

}  // namespace ltlrace
