#include "engine/analysis/pdr/frames.h"

#include <algorithm>
#include <stdexcept>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

bool covers(const Burdens& lemma, const Burdens& state) {
  return lemma.size() <= state.size() && std::ranges::includes(state, lemma);
}

bool any_covers(const std::vector<Burdens>& lemmas, const Burdens& state) {
  return std::ranges::any_of(lemmas, [&](const Burdens& lemma) { return covers(lemma, state); });
}

}  // namespace

Frames::Frames(Task& task, const BurdenSpace& space)
    : task_(task), store_(task.store()), space_(space), solver_(space.open()) {}

void Frames::open_level() {
  const Term active = store_.fresh(Role::Constant, "level", Sort::boolean());
  if (!levels_.empty()) solver_->add(implication(store_, levels_.back().active, active));
  levels_.push_back({active, {}});
}

Move Frames::advance(const Burdens& state, std::size_t level) {
  if (const auto known = covering_level(state, level)) return {Move::Kind::Stuck, {}, *known};
  Burdens lemma = state;
  if (!stuck(lemma, level)) {
    if (!solver_->value(space_.last()).is_zero()) return {Move::Kind::Ends};
    return {Move::Kind::Steps, space_.successor(*solver_)};
  }
  generalise(lemma, level);
  while (level + 1 < levels_.size() && stuck(lemma, level + 1)) ++level;
  learn(lemma, level);
  return {Move::Kind::Stuck, {}, level};
}

/// Whether no state with these burdens can end within `level` steps; if so, they shrink to those
/// that matter. Of such states, one that is nearest to an end does not pass all the burdens on.
bool Frames::stuck(Burdens& burdens, std::size_t level) {
  std::vector<Term> assumptions =
      space_.assume(level == 0 ? space_.last() : levels_[level - 1].active, burdens);
  if (level > 0) assumptions.push_back(space_.escapes(burdens));
  if (satisfiable(*solver_, assumptions)) return false;
  std::vector<Term> core = solver_->core();
  std::ranges::sort(core);
  std::erase_if(
      burdens, [&](std::uint32_t i) { return !std::ranges::binary_search(core, space_.borne(i)); });
  return true;
}

void Frames::generalise(Burdens& lemma, std::size_t level) {
  for (const std::uint32_t burden : Burdens(lemma)) {
    Burdens fewer = lemma;
    if (std::erase(fewer, burden) > 0 && stuck(fewer, level)) lemma = std::move(fewer);
  }
}

void Frames::learn(const Burdens& lemma, std::size_t level) {
  for (std::size_t below = 0; below <= level; ++below) {
    std::erase_if(levels_[below].lemmas, [&](const Burdens& old) { return covers(lemma, old); });
  }
  levels_[level].lemmas.push_back(lemma);
  solver_->add(implication(store_, levels_[level].active, space_.escapes(lemma)));
}

std::optional<std::size_t> Frames::covering_level(const Burdens& state, std::size_t least) {
  for (std::size_t level = levels_.size(); level-- > least;) {
    task_.effort.units += levels_[level].lemmas.size();
    if (any_covers(levels_[level].lemmas, state)) return level;
  }
  return std::nullopt;
}

std::optional<std::size_t> Frames::fixpoint() {
  for (std::size_t level = 0; level + 1 < levels_.size(); ++level) {
    for (Burdens lemma : std::vector(levels_[level].lemmas)) {
      if (!covering_level(lemma, level + 1) && stuck(lemma, level + 1)) learn(lemma, level + 1);
    }
    if (levels_[level].lemmas.empty()) return recheck(level + 1);
  }
  return std::nullopt;
}

/// In a new solver: the lemmas cover the start, and a state that they cover has a successor that
/// they cover too, so it is not the last.
std::size_t Frames::recheck(std::size_t least) {
  std::vector<Burdens> lemmas;
  for (std::size_t level = least; level < levels_.size(); ++level) {
    lemmas.insert(lemmas.end(), levels_[level].lemmas.begin(), levels_[level].lemmas.end());
  }
  const auto solver = space_.open();
  for (const Burdens& lemma : lemmas) solver->add(space_.escapes(lemma));
  const auto leaks = [&](const Burdens& lemma) {
    return satisfiable(*solver, space_.assume(store_.boolean(true), lemma));
  };
  if (!any_covers(lemmas, space_.start()) || std::ranges::any_of(lemmas, leaks)) {
    throw std::logic_error("the invariant of pdr did not pass the recheck");
  }
  return lemmas.size();
}

}  // namespace ltlrace
