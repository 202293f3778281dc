// The part of DataSpace that is about paths, and about repeating them.
#include <algorithm>

#include "engine/logic/linear.h"
#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/projection/projection.h"
#include "library/questions/soundness/data_space.h"

namespace ltlrace::soundness {
namespace {

Term plus(TermStore& store, Term variable, const Number& amount) {
  return amount.is_zero()
             ? variable
             : fold(store, Kind::Add, {variable, store.numeral(amount, variable.sort())});
}

bool is_convex(Term cube) {
  const auto is_remainder = [](Term term) { return term.is(Kind::Modulo); };
  return !features_of(cube).nonlinear && std::ranges::none_of(subterms(cube), is_remainder);
}

}  // namespace

DataSpace::Unrolled DataSpace::unroll(const Path& path) {
  Unrolled unrolled{{}, {variables_}};
  std::vector<Term> parts;
  for (const std::size_t transition : path) {
    std::vector<Term> state = unrolled.states.back();
    TermMap renaming;
    for (std::size_t v = 0; v < state.size(); ++v) renaming.emplace(variables_[v], state[v]);
    for (const std::size_t v : moves_[transition].written) {
      renaming[primed_[v]] = state[v] = copy_of(v, unrolled.states.size());
      parts.push_back(domains_.at(state[v]));
    }
    parts.push_back(substitute(store_, moves_[transition].relation, renaming));
    unrolled.states.push_back(std::move(state));
  }
  unrolled.formula = conjunction(store_, parts);
  return unrolled;
}

Term DataSpace::shifts_by(const Path& path, const Values& shift, const VariableSet& live) {
  const Unrolled unrolled = unroll(path);
  std::vector<Term> parts{unrolled.formula};
  for (std::size_t v = 0; v < live.size(); ++v) {
    if (!live[v]) continue;
    parts.push_back(
        equality(store_, unrolled.states.back()[v], plus(store_, variables_[v], shift[v])));
  }
  return conjunction(store_, parts);
}

std::vector<Values> DataSpace::follow(const Path& path, const Values& from, const Values& shift,
                                      const VariableSet& live) {
  const Unrolled unrolled = unroll(path);
  const Term start = exactly(from, VariableSet(from.size(), true));
  std::vector<Term> wanted;
  for (const std::vector<Term>& state : unrolled.states)
    wanted.insert(wanted.end(), state.begin(), state.end());
  const TermMap values =
      solve(conjunction(store_, {start, shifts_by(path, shift, live)}), wanted).value();
  std::vector<Values> found(path.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const Term term : unrolled.states[i + 1])
      found[i].push_back(numeric_value(values.at(term)));
  }
  return found;
}

const Move* DataSpace::accelerate(const Path& cycle, Term cube, const VariableSet& live) {
  const auto [entry, is_new] = accelerations_.try_emplace({cycle, cube, live});
  if (!is_new) return entry->second;
  const Unrolled unrolled = unroll(cycle);
  const std::vector<Term>& after = unrolled.states.back();
  std::vector<Term> parts{cube, unrolled.formula};
  std::vector<Term> changes;
  std::vector<Term> small;
  for (std::size_t v = 0; v < live.size(); ++v) {
    if (!live[v] || after[v] == variables_[v]) continue;
    const Term same = equality(store_, after[v], variables_[v]);
    if (!after[v].sort().is_int()) {
      parts.push_back(same);
      continue;
    }
    changes.push_back(negation(store_, same));
    small.push_back(fold(store_, Kind::LessEqual, {after[v], plus(store_, variables_[v], 1)}));
    small.push_back(fold(store_, Kind::LessEqual, {variables_[v], plus(store_, after[v], 1)}));
  }
  parts.push_back(disjunction(store_, changes));
  const Term counts = with_domains(conjunction(store_, parts));
  // Steps of 1 give sets without remainders.
  small.push_back(counts);
  std::optional<TermMap> values = solve(conjunction(store_, small), variables_);
  if (!values) values = solve(counts, variables_);
  if (!values) return nullptr;

  Values shift(live.size());
  for (std::size_t v = 0; v < live.size(); ++v) {
    if (live[v] && after[v].sort().is_int())
      shift[v] = values->at(after[v]).number() - values->at(variables_[v]).number();
  }
  const Term round = with_domains(shifts_by(cycle, shift, live));
  values = solve(conjunction(store_, {cube, round}), variables_);
  const std::optional<Term> guard = project(store_, round, variables_, values.value());
  if (!guard || !is_convex(*guard)) return nullptr;
  return entry->second = repeat(cycle, without_weaker_bounds(*guard), std::move(shift));
}

// A convex guard holds in each round if it holds in the first and the last. So do the bounds.
const Move* DataSpace::repeat(const Path& cycle, Term guard, Values shift) {
  std::vector<Term> parts{guard, compare_to_zero(store_, Linear::of(rounds_), Kind::Greater)};
  std::vector<std::size_t> written;
  TermMap last_round;
  for (std::size_t v = 0; v < shift.size(); ++v) {
    if (shift[v].is_zero()) continue;
    written.push_back(v);
    Linear end = Linear::of(variables_[v]);
    end.add(Linear::of(rounds_), shift[v]);
    parts.push_back(equality(store_, primed_[v], to_term(store_, end, Sort::integer())));
    last_round.emplace(variables_[v], plus(store_, primed_[v], -shift[v]));
  }
  parts.push_back(substitute(store_, guard, last_round));
  const Term relation = conjunction(store_, parts);
  return &moves_.emplace_back(Move{relation, written, cycle, std::move(shift)});
}

}  // namespace ltlrace::soundness
