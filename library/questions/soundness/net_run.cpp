#include "library/questions/soundness/net_run.h"

#include <algorithm>
#include <stdexcept>

#include "engine/formats/assemble.h"
#include "engine/logic/simplify.h"
#include "engine/witness/check.h"

namespace ltlrace::soundness {
namespace {

/// A witness has a value for each symbol in each state.
constexpr std::int64_t most_witness_values = 30'000'000;

}  // namespace

Passage Runner::step_back(const StateSpace& space, const StateSpace::Node& node,
                          const Values& values) {
  const Move& move = *node.move;
  const Term before = space.nodes()[node.parent].merged;
  if (move.relation.is(Kind::True) && data_.contains(before, values)) return {values, values};
  const Term arrival = data_.arrives_at(move, values, space.locations()[node.location].live);
  return data_.sample(conjunction(data_.store(), {before, move.relation, arrival}), &move).value();
}

NetRun Runner::start_with(const Values& values) {
  const Term start =
      conjunction(data_.store(), {data_.start(VariableSet(values.size(), true)),
                                  data_.exactly(values, game_.live(game_.initial()))});
  return {{}, {data_.sample(start).value().before}, game_.initial()};
}

// Backwards, only the live variables get their right values. Those are all that the guards read, so
// the values that are written make a run when they are put in from the start.
NetRun Runner::run_to(const StateSpace& space, std::size_t node, Term condition,
                      const NetRun* before) {
  TermStore& store = data_.store();
  const std::vector<StateSpace::Node>& nodes = space.nodes();
  Values values = data_.sample(conjunction(store, {nodes[node].merged, condition})).value().before;
  std::vector<std::pair<const Move*, Values>> steps;
  for (;; node = nodes[node].parent) {
    if (nodes[node].cube != nodes[node].merged) {
      const auto holds = [&](std::size_t one) { return data_.contains(nodes[one].cube, values); };
      const std::vector<std::size_t>& here = space.locations()[nodes[node].location].nodes;
      node = here.at(static_cast<std::size_t>(std::ranges::find_if(here, holds) - here.begin()));
    }
    if (nodes[node].move == nullptr) break;
    Passage passage = step_back(space, nodes[node], values);
    steps.emplace_back(nodes[node].move, std::move(passage.after));
    values = std::move(passage.before);
  }
  NetRun run = before != nullptr ? *before : start_with(values);
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    const auto& [move, after] = *step;
    if (!move->is_loop()) {
      append(run, move->path[0], after);
      continue;
    }
    const std::size_t counter = move->written[0];
    repeat(run, move->path, move->shift,
           (after[counter] - run.values.back()[counter]) / move->shift[counter]);
  }
  return run;
}

void Runner::append(NetRun& run, std::size_t transition, const Values& written) const {
  Values values = run.values.back();
  for (const std::size_t v : data_.move(transition).written) values[v] = written[v];
  run.values.push_back(std::move(values));
  run.path.push_back(transition);
  run.marking = game_.fire(std::move(run.marking), transition);
}

bool Runner::extend(NetRun& run, std::size_t transition) {
  if (!game_.enables(run.marking, transition)) return false;
  Passage passage{run.values.back(), run.values.back()};
  if (!data_.allows(transition, passage)) {
    const Move& move = data_.move(transition);
    if (move.written.empty()) return false;
    const Term now = data_.exactly(passage.before, VariableSet(passage.before.size(), true));
    const auto found = data_.sample(conjunction(data_.store(), {now, move.relation}), &move);
    if (!found) return false;
    passage = *found;
  }
  append(run, transition, passage.after);
  return true;
}

// A round mostly writes what the one before wrote, plus the shift. That spares the solver.
void Runner::repeat(NetRun& run, const Path& path, const Values& shift, const Number& rounds) {
  const Number length = rounds * std::ssize(path) + std::ssize(run.path);
  if (length * std::ssize(model_.runs.symbols) > most_witness_values)
    throw RunTooLong("a run of " + length.str() + " steps is too long to be checked");
  const VariableSet live = game_.live(run.marking);
  std::vector<Values> round;
  for (Number done = 0; done < rounds; done += 1) {
    bool fits = !round.empty();
    Values before = run.values.back();
    for (std::size_t i = 0; i < round.size() && fits; ++i) {
      Values after = before;
      for (const std::size_t v : data_.move(path[i]).written) after[v] = round[i][v] + shift[v];
      fits = data_.allows(path[i], {before, after});
      round[i] = before = after;
    }
    if (!fits) round = data_.follow(path, run.values.back(), shift, live);
    for (std::size_t i = 0; i < path.size(); ++i) append(run, path[i], round[i]);
  }
}

Witness Runner::checked(const NetRun& run) {
  const pnml::RunView& view = model_.view;
  Witness witness;
  witness.length = run.values.size();
  for (const Symbol symbol : model_.runs.symbols) {
    if (symbol.role() == Role::Variable) witness.set_throughout(symbol, 0);
  }
  std::vector<Column*> places;
  for (const Symbol place : view.places) places.push_back(&witness.variables.at(place));
  Marking marking = game_.initial();
  for (std::size_t i = 0; i < witness.length; ++i) {
    for (std::size_t p = 0; p < marking.size(); ++p) (*places[p])[i] = marking[p];
    for (std::size_t v = 0; v < view.variables.size(); ++v)
      witness.variables.at(view.variables[v].symbol)[i] = run.values[i][v];
    if (i == run.path.size()) break;
    witness.variables.at(view.transitions[run.path[i]].fires)[i] = 1;
    marking = game_.fire(std::move(marking), run.path[i]);
  }
  for (const auto& [label, transitions] : model_.labels) {
    Column& occurs = witness.variables.at(label);
    for (std::size_t i = 0; i < run.path.size(); ++i)
      occurs[i] = std::ranges::count(transitions, view.transitions[run.path[i]].fires);
  }
  for (std::size_t i = 0; i < model_.strings.size(); ++i)
    witness.constants[model_.strings[i].symbol()] = static_cast<std::int64_t>(i);
  // The formula of a net has no quantifier, so the evaluator needs no oracle.
  const CheckResult result =
      check_witness(model_.runs, witness, [](Term) { return std::optional<bool>(); });
  if (result.status != CheckStatus::Accepted)
    throw std::logic_error("a run that was found is no run of the net: " + result.detail);
  return witness;
}

NetRun Runner::run_of(const Witness& witness) const {
  const pnml::RunView& view = model_.view;
  NetRun run{{}, {}, game_.initial()};
  for (std::size_t i = 0; i < witness.length; ++i) {
    Values& values = run.values.emplace_back();
    for (const auto& variable : view.variables)
      values.push_back(value_at(witness, variable.symbol, i));
    for (std::size_t t = 0; t < view.transitions.size(); ++t) {
      if (value_at(witness, view.transitions[t].fires, i).is_zero()) continue;
      run.path.push_back(t);
      run.marking = game_.fire(std::move(run.marking), t);
    }
  }
  return run;
}

}  // namespace ltlrace::soundness
