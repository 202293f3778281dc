// Where all that a guard reads is known, it is simply evaluated. Only a guard over values that the
// log has not given needs a solver. Silent steps are taken as late as possible, and independent
// ones in one order, by stubborn sets.
#include "library/questions/conformance/net_replay.h"

#include <algorithm>

#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"
#include "support/text.h"

namespace ltlrace::conformance {
namespace {

using soundness::Marking;

constexpr std::size_t most_states_a_step = 5'000;
constexpr std::size_t most_trail_nodes = 10'000'000;
constexpr std::string_view too_many_states =
    "the net may be in more than 5,000 states between two events";

logs::FieldType field_type(pnml::Type type) {
  switch (type) {
    case pnml::Type::Boolean: return logs::FieldType::Truth;
    case pnml::Type::Integer: return logs::FieldType::Integer;
    case pnml::Type::Date: return logs::FieldType::Milliseconds;
    case pnml::Type::Real: return logs::FieldType::Real;
    case pnml::Type::String: break;
  }
  return logs::FieldType::Text;
}

}  // namespace

NetReplayer::NetReplayer(std::string_view text, const ReadOptions& options)
    : model_(pnml::read_net_model(Source(options.name, text), options.initial_zero)),
      store_(*model_.runs.store),
      game_(model_),
      data_(model_),
      partial_(options.partial),
      frame_(2 * model_.variables.size()) {
  describe();
  const std::size_t count = model_.variables.size();
  for (std::size_t v = 0; v < count; ++v) {
    slots_.insert({{model_.variables[v], v}, {data_.primed(v), count + v}});
    domains_.emplace_back(model_.domains[v], logs::Slots{{model_.variables[v], 0}});
  }
  for (std::size_t t = 0; t < game_.transitions(); ++t) {
    const Term relation = data_.move(t).relation;
    Guard guard{{relation, slots_}, {}};
    for (const Term variable : soundness::variables_in(relation)) {
      const std::size_t slot = slots_.at(variable);
      slot < count ? guard.reads[0].push_back(slot) : guard.reads[1].push_back(slot - count);
    }
    guards_.push_back(std::move(guard));
  }
}

void NetReplayer::describe() {
  schema_.needs_activity = true;
  schema_.texts = model_.view.strings;
  for (const pnml::Variable& variable : model_.net.variables)
    schema_.fields.push_back({variable.name, field_type(variable.type), logs::Need::Optional});
  std::map<std::string, std::size_t> positions;
  for (std::size_t t = 0; t < game_.transitions(); ++t) {
    const pnml::Transition& transition = model_.net.transitions[t];
    if (transition.silent) {
      reduces_ = reduces_ && model_.accesses[t].written.empty();
      continue;
    }
    const auto [entry, is_new] = positions.emplace(transition.label, labelled_.size());
    if (is_new) {
      schema_.activities.push_back(transition.label);
      labelled_.emplace_back();
    }
    labelled_[entry->second].push_back(t);
  }
}

const Marking* NetReplayer::intern(Marking marking) {
  return &*markings_.insert(std::move(marking)).first;
}

const std::vector<NetReplayer::Step>& NetReplayer::steps(const Marking* marking, Aim aim) {
  if (const auto known = steps_.find({marking, aim}); known != steps_.end()) return known->second;
  std::span<const std::size_t> targets;
  if (aim < labelled_.size()) targets = labelled_[aim];
  std::vector<std::size_t> enabled;
  if (reduces_ || aim == any_end) {
    enabled = game_.stubborn(*marking, targets);
  } else {
    for (std::size_t t = 0; t < game_.transitions(); ++t) {
      if (game_.enables(*marking, t)) enabled.push_back(t);
    }
  }
  std::vector<Step> found;
  for (const std::size_t t : enabled) {
    if (aim == any_end || model_.net.transitions[t].silent || std::ranges::count(targets, t) > 0)
      found.push_back({t, intern(game_.fire(*marking, t))});
  }
  return steps_[{marking, aim}] = std::move(found);
}

Replay NetReplayer::start(bool keeps_trail) {
  const NetState first{intern(game_.initial()), KnownValues(model_.variables.size()),
                       conjunction(store_, model_.starts)};
  return {keeps_trail, {{with_fixed_values(first)}}};
}

NetState NetReplayer::with_fixed_values(NetState state) const {
  if (state.rest.is(Kind::True)) return state;
  for (const Term literal : operands(state.rest, Kind::And)) {
    const Term atom = literal.is(Kind::Not) ? literal[0] : literal;
    if (atom.is(Kind::Variable)) state.values[slots_.at(atom)] = atom == literal ? 1 : 0;
    if (!literal.is(Kind::Equal)) continue;
    const Linear form = difference_of(literal);
    if (form.addends.size() == 1 && form.addends[0].unknown.is(Kind::Variable))
      state.values[slots_.at(form.addends[0].unknown)] = -form.constant / form.addends[0].factor;
  }
  TermMap known = terms_for(state.values, {});
  state.rest = substitute(store_, state.rest, known);
  return state;
}

TermMap NetReplayer::terms_for(const KnownValues& before, const KnownValues& after) const {
  TermMap terms;
  const auto add = [&](Term leaf, const std::optional<Number>& value) {
    if (value) terms.emplace(leaf, value_term(store_, *value, leaf.sort()));
  };
  for (std::size_t v = 0; v < before.size(); ++v) add(model_.variables[v], before[v]);
  for (std::size_t v = 0; v < after.size(); ++v) add(data_.primed(v), after[v]);
  return terms;
}

bool NetReplayer::take_values(const logs::Event& event, std::size_t transition, KnownValues& before,
                              KnownValues& after) {
  for (std::size_t v = 0; v < after.size(); ++v) {
    const std::optional<Value>& value = event.values[v];
    if (!value) continue;
    const bool written = model_.accesses[transition].written.contains(v);
    const bool differs = !written && before[v] && *before[v] != value->number();
    if (differs || !domains_[v].holds({&*value, 1})) {
      refusal_ = "its " + quote(schema_.fields[v].name) +
                 (differs ? " is not the variable's value, which its transition does not write"
                          : " is outside the variable's bounds");
      return false;
    }
    after[v] = value->number();
    if (!written) before[v] = after[v];
  }
  return true;
}

std::vector<NetState> NetReplayer::fire(const NetState& state, const Step& step,
                                        const logs::Event* shown, std::string& obstacle) {
  KnownValues before = state.values;
  KnownValues after = state.values;
  for (const std::size_t v : model_.accesses[step.transition].written) after[v].reset();
  if (shown != nullptr && !take_values(*shown, step.transition, before, after)) return {};
  Guard& guard = guards_[step.transition];
  const auto load = [&](const std::vector<std::size_t>& variables, const KnownValues& values,
                        std::size_t offset) {
    return std::ranges::all_of(variables, [&](std::size_t v) {
      if (values[v]) frame_[offset + v] = values[v].value();
      return values[v].has_value();
    });
  };
  const bool known = load(guard.reads[0], before, 0) && load(guard.reads[1], after, after.size());
  std::vector<NetState> found;
  if (!known || guard.test.holds(frame_)) {
    if (known && state.rest.is(Kind::True)) return {{step.marking, std::move(after), state.rest}};
    found = fire_symbolically(state, step, before, after, obstacle);
  }
  if (found.empty() && shown == nullptr) blocked_ = step.transition;
  if (found.empty() && shown != nullptr) {
    const std::optional<pnml::Text>& text = model_.net.transitions[step.transition].guard;
    refusal_ = known && guard.test.holds(frame_) ? "its values contradict an earlier guard"
               : text ? "its guard " + quote(text->trimmed()) + " cannot hold"
                      : "its guard cannot hold";
  }
  return found;
}

std::vector<NetState> NetReplayer::fire_symbolically(const NetState& state, const Step& step,
                                                     const KnownValues& before,
                                                     const KnownValues& after,
                                                     std::string& obstacle) try {
  TermMap known = terms_for(before, after);
  const soundness::Move& general = data_.move(step.transition);
  const Term relation = substitute(store_, general.relation, known);
  const Term rest = substitute(store_, state.rest, known);
  if (relation.is(Kind::False) || (rest != state.rest && !data_.satisfiable(rest))) return {};
  const auto move = moves_.try_emplace({relation, step.transition},
                                       soundness::Move{relation, general.written, general.path});
  soundness::VariableSet unknown;
  for (const std::optional<Number>& value : after) unknown.push_back(!value);
  const soundness::Cubes& image = data_.image(rest, move.first->second, unknown);
  if (!image.complete) obstacle = "a guard over missing values is too hard to solve";
  std::vector<NetState> found;
  found.reserve(image.cubes.size());
  for (const Term cube : image.cubes)
    found.push_back(with_fixed_values({step.marking, after, cube}));
  return found;
} catch (const Unsupported& error) {
  data_.recover();
  obstacle = error.what();
  return {};
}

bool NetReplayer::explore(Replay& replay, Aim aim, const std::function<bool(std::size_t)>& visit) {
  std::vector<Replay::Node>& nodes = replay.nodes;
  std::set<NetState> seen;
  for (std::size_t i = replay.current; i < nodes.size(); ++i) seen.insert(nodes[i].state);
  for (std::size_t i = replay.current; i < nodes.size(); ++i) {
    if (visit(i)) return true;
    if (seen.size() > most_states_a_step || nodes.size() > most_trail_nodes) {
      replay.obstacle = too_many_states;
      continue;
    }
    for (const Step& step : steps(nodes[i].state.marking, aim)) {
      if (aim != any_end && !model_.net.transitions[step.transition].silent) continue;
      for (NetState& state : fire(nodes[i].state, step, nullptr, replay.obstacle)) {
        if (seen.insert(state).second) nodes.push_back({std::move(state), i, step.transition});
      }
    }
  }
  return false;
}

std::string NetReplayer::advance(Replay& replay, const logs::Event& event) {
  refusal_.clear();
  blocked_.reset();
  std::vector<Replay::Node> reached;
  std::set<NetState> seen;
  const Aim aim = event.declared.value();
  explore(replay, aim, [&](std::size_t node) {
    const NetState& from = replay.nodes[node].state;
    for (const Step& step : steps(from.marking, aim)) {
      if (model_.net.transitions[step.transition].silent) continue;
      for (NetState& state : fire(from, step, &event, replay.obstacle)) {
        if (seen.insert(state).second) reached.push_back({std::move(state), node, step.transition});
      }
    }
    if (reached.size() > most_states_a_step) replay.obstacle = too_many_states;
    return reached.size() > most_states_a_step;
  });
  if (!replay.keeps_trail) replay.nodes.clear();
  replay.current = replay.nodes.size();
  std::ranges::move(reached, std::back_inserter(replay.nodes));
  if (!replay.is_stuck()) return {};
  if (!refusal_.empty()) return refusal_;
  std::string text = "no transition of that name is enabled";
  if (!blocked_) return text;
  return text + ", and the guard of the silent " + quote(model_.net.transitions[*blocked_].label) +
         " cannot hold";
}

std::optional<std::size_t> NetReplayer::find_end(Replay& replay, Aim aim) {
  std::size_t last = 0;
  const bool found = explore(replay, aim, [&](std::size_t node) {
    last = node;
    return partial_ || game_.is_final(*replay.nodes[node].state.marking);
  });
  return found ? std::optional(last) : std::nullopt;
}

std::optional<bool> NetReplayer::can_end(Replay& replay) {
  const std::size_t size = replay.nodes.size();
  const std::optional<std::size_t> last = find_end(replay, silent_end);
  if (last && replay.keeps_trail) check_run(replay, *last);
  replay.nodes.resize(size);
  if (!last && !replay.obstacle.empty()) return std::nullopt;
  return last.has_value();
}

std::optional<bool> NetReplayer::can_end_soon(Replay replay) {
  if (find_end(replay, any_end)) return true;
  return replay.obstacle.empty() ? std::optional(false) : std::nullopt;
}

/// The known values, and for the other variables some that satisfy the formula.
soundness::Values NetReplayer::sample(Term formula, KnownValues known) {
  soundness::Values values(known.size());
  if (std::ranges::count(known, std::optional<Number>()) > 0) {
    if (!samples_.contains(formula)) samples_[formula] = data_.sample(formula).value().before;
    values = samples_.at(formula);
  }
  for (std::size_t v = 0; v < known.size(); ++v) {
    if (known[v]) values[v] = std::move(known[v].value());
  }
  return values;
}

// Backwards, since any values of a state can be reached from some of its parent's.
void NetReplayer::check_run(const Replay& replay, std::size_t last) {
  const NetState& end = replay.nodes[last].state;
  soundness::NetRun run{{}, {sample(end.rest, end.values)}, *end.marking};
  for (std::size_t node = last; node != 0; node = replay.nodes[node].parent) {
    const std::size_t transition = replay.nodes[node].transition;
    const NetState& from = replay.nodes[replay.nodes[node].parent].state;
    const KnownValues after(run.values.back().begin(), run.values.back().end());
    KnownValues before = after;
    for (const std::size_t v : model_.accesses[transition].written) before[v] = from.values[v];
    Term wanted = conjunction(store_, {from.rest, data_.move(transition).relation});
    if (std::ranges::count(before, std::optional<Number>()) > 0) {
      TermMap known = terms_for(before, after);
      wanted = substitute(store_, wanted, known);
    }
    run.values.push_back(sample(wanted, std::move(before)));
    run.path.push_back(transition);
  }
  std::ranges::reverse(run.values);
  std::ranges::reverse(run.path);
  soundness::Runner(model_, game_, data_).checked(run);
}

}  // namespace ltlrace::conformance
