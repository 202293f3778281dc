#include "engine/strategies/machine/frames.h"

#include <algorithm>
#include <stdexcept>

#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

bool covers(const Burdens& lemma, const Burdens& state) {
  return lemma.size() <= state.size() && std::ranges::includes(state, lemma);
}

}  // namespace

Frames::Frames(Task& task, const Machine& machine)
    : task_(task),
      store_(task.store()),
      machine_(machine),
      last_(negation(store_, machine.more)),
      features_(features_of(std::array{machine.initial, machine.state})),
      solver_(task.solvers.make({.features = features_, .cores = true})) {
  const auto add = [&](Term borne, Term passed_on) {
    burdens_.push_back({borne, passed_on, negation(store_, passed_on)});
  };
  add(machine.start, store_.make(Kind::Next, {machine.start}));
  for (Term request : machine.requests) add(request, store_.make(Kind::Next, {request}));
  // Solvers try false first, and that should mean no burden.
  TermMap lacks;
  for (Term memory : machine.memories) {
    const Term lack = store_.fresh(Role::Variable, "lack", Sort::boolean());
    lacks.emplace(store_.make(Kind::Next, {memory}), negation(store_, lack));
    add(negation(store_, memory), lack);
  }
  step_ = substitute(store_, machine.state, lacks);
  solver_->add(step_);
}

Burdens Frames::start() const {
  const std::vector<Term> facts = operands(machine_.initial, Kind::And);
  const std::unordered_set<Term> given(facts.begin(), facts.end());
  Burdens found;
  for (std::uint32_t i = 0; i < burdens_.size(); ++i) {
    if (given.contains(burdens_[i].borne)) found.push_back(i);
  }
  return found;
}

Term Frames::at_most(const Burdens& burdens) const {
  std::vector<Term> absent;
  for (std::uint32_t i = 0; i < burdens_.size(); ++i) {
    if (!std::ranges::binary_search(burdens, i)) absent.push_back(burdens_[i].borne);
  }
  return negation(store_, disjunction(store_, absent));
}

void Frames::open_level() {
  const Term active = store_.fresh(Role::Constant, "level", Sort::boolean());
  if (!levels_.empty()) solver_->add(implication(store_, levels_.back().active, active));
  levels_.push_back({active, {}});
}

Move Frames::advance(const Burdens& state, std::size_t level) {
  if (const auto known = covering_level(state, level)) return {Move::Kind::Stuck, {}, *known};
  Burdens lemma = state;
  if (!stuck(lemma, level)) {
    if (solver_->value(machine_.more).is_zero()) return {Move::Kind::Ends};
    return {Move::Kind::Steps, successor()};
  }
  generalise(lemma, level);
  while (level + 1 < levels_.size() && stuck(lemma, level + 1)) ++level;
  learn(lemma, level);
  return {Move::Kind::Stuck, {}, level};
}

/// Whether no state with these burdens can end within `level` steps; if so, they shrink to those
/// that matter. Of such states, one that is nearest to an end does not pass all the burdens on.
bool Frames::stuck(Burdens& burdens, std::size_t level) {
  std::vector<Term> assumptions{level == 0 ? last_ : levels_[level - 1].active};
  for (const std::uint32_t i : burdens) assumptions.push_back(burdens_[i].borne);
  if (level > 0) assumptions.push_back(escapes(burdens));
  const Verdict verdict = solver_->check(assumptions);
  if (verdict == Verdict::Unknown) throw Unsupported(solver_->reason_unknown());
  if (verdict == Verdict::Sat) return false;
  std::vector<Term> core = solver_->core();
  std::ranges::sort(core);
  std::erase_if(burdens, [&](std::uint32_t i) {
    return !std::ranges::binary_search(core, burdens_[i].borne);
  });
  return true;
}

Burdens Frames::successor() {
  Burdens found;
  for (std::uint32_t i = 0; i < burdens_.size(); ++i) {
    if (!solver_->value(burdens_[i].passed_on).is_zero()) found.push_back(i);
  }
  return found;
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
  solver_->add(implication(store_, levels_[level].active, escapes(lemma)));
}

std::optional<std::size_t> Frames::covering_level(const Burdens& state, std::size_t least) {
  for (std::size_t level = levels_.size(); level-- > least;) {
    const std::vector<Burdens>& lemmas = levels_[level].lemmas;
    task_.effort.units += lemmas.size();
    if (std::ranges::any_of(lemmas, [&](const Burdens& lemma) { return covers(lemma, state); })) {
      return level;
    }
  }
  return std::nullopt;
}

/// The state is the last, or the lemma does not cover its successor.
Term Frames::escapes(const Burdens& lemma) const {
  std::vector<Term> ways{last_};
  for (const std::uint32_t i : lemma) ways.push_back(burdens_[i].not_passed_on);
  return disjunction(store_, std::move(ways));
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
  const Burdens first = start();
  bool holds = std::ranges::any_of(lemmas, [&](const Burdens& one) { return covers(one, first); });
  const auto solver = task_.solvers.make({features_});
  solver->add(step_);
  for (const Burdens& lemma : lemmas) solver->add(escapes(lemma));
  for (const Burdens& lemma : lemmas) {
    std::vector<Term> assumptions;
    for (const std::uint32_t i : lemma) assumptions.push_back(burdens_[i].borne);
    const Verdict verdict = solver->check(assumptions);
    if (verdict == Verdict::Unknown) throw Unsupported(solver->reason_unknown());
    holds = holds && verdict == Verdict::Unsat;
  }
  if (!holds) throw std::logic_error("the invariant of pdr did not pass the recheck");
  return lemmas.size();
}

}  // namespace ltlrace
