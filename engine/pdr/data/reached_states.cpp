#include "engine/pdr/data/reached_states.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t word_bits = 64;
/// A walk ends after so many steps in a row that lead to known states.
constexpr std::size_t most_idle_steps = 12;
/// Nor does it go on with numbers of more machine words than this.
constexpr std::size_t most_value_words = 4;
/// Of a cube with more literals, not all triples are tried.
constexpr std::size_t most_literals_for_triples = 32;

/// To bound the memory: walks end for good with so many values stored, of which a state counts as
/// at least a few dozen. And a location forgets which states satisfy its literals at so many bits.
constexpr std::size_t most_stored_values = 6'000'000;
constexpr std::size_t least_values_a_state = 48;
constexpr std::size_t most_column_bits = 200'000'000;
constexpr double rounding_margin = 1e-9;

/// NaN, which settles no comparison, if the number is a fraction of large integers.
double approximation(const Number& number) {
  if (const auto whole = number.to_int64()) return static_cast<double>(*whole);
  const auto above = number.numerator().to_int64();
  const auto below = number.denominator().to_int64();
  return above && below ? static_cast<double>(*above) / static_cast<double>(*below) : std::nan("");
}

bool is_huge(Term value) {
  return value.is(Kind::Numeral) && value.number().words() > most_value_words;
}

/// The first bit that is set in all of them, of which there is at least one.
std::optional<std::size_t> first_common_bit(
    std::span<const std::vector<std::uint64_t>* const> sets) {
  for (std::size_t word = 0; word < sets[0]->size(); ++word) {
    std::uint64_t common = ~std::uint64_t{0};
    for (const auto* set : sets) common &= (*set)[word];
    if (common != 0) return word * word_bits + static_cast<std::size_t>(std::countr_zero(common));
  }
  return std::nullopt;
}

}  // namespace

ReachedStates::ReachedStates(Task& task, const ControlGraph& graph)
    : task_(task),
      graph_(graph),
      locations_(graph.locations.size()),
      states_{{{}, nullptr, 0, 0}},
      samplers_(graph.edges.size()),
      thresholds_(graph) {
  locations_[ControlGraph::entry].states.push_back(0);
  for (std::size_t i = 0; i < graph.edges.size(); ++i)
    locations_[graph.edges[i].from].outgoing.push_back(i);
}

std::size_t ReachedStates::location_of(std::size_t state) const {
  return state == 0 ? ControlGraph::entry : states_[state].edge->to;
}

std::size_t ReachedStates::add(std::size_t from, const ControlEdge& edge,
                               std::vector<Term> values) {
  std::uint64_t hash = 0;
  for (Term value : values) hash = hash * 1'000'003 + value.id();
  Location& location = locations_[edge.to];
  State state{std::move(values), &edge, from, states_[from].depth + edge.steps};
  for (auto [same, end] = location.by_hash.equal_range(hash); same != end; ++same) {
    State& known = states_[same->second];
    if (known.values != state.values) continue;
    // Depths only fall, so each stays above that of the parent, and no cycle arises.
    if (state.depth < known.depth) known = std::move(state);
    return same->second;
  }
  stored_ += std::max(state.values.size(), least_values_a_state);
  location.by_hash.emplace(hash, states_.size());
  location.states.push_back(states_.size());
  location.approximations.resize(state.values.size());
  for (std::size_t i = 0; i < state.values.size(); ++i) {
    const Term value = state.values[i];
    location.approximations[i].push_back(value.is(Kind::Numeral) ? approximation(value.number())
                                                                 : 0);
  }
  states_.push_back(std::move(state));
  return states_.size() - 1;
}

TermMap ReachedStates::values(std::size_t state) const {
  const std::vector<Term>& live = graph_.locations[location_of(state)].live;
  TermMap found;
  for (std::size_t i = 0; i < live.size(); ++i) found.emplace(live[i], states_[state].values[i]);
  return found;
}

void ReachedStates::simulate(std::uint64_t units) {
  const std::uint64_t limit = task_.effort.units + units;
  std::size_t state = states_.size() - 1;
  for (std::size_t idle = 0; task_.effort.units < limit && !reaches_exit();) {
    if (stored_ > most_stored_values) return;
    task_.effort.throw_if_cancelled();
    ++task_.effort.units;
    const std::size_t known = states_.size();
    const std::optional<std::size_t> next = random_step(state);
    idle = states_.size() > known ? 0 : idle + 1;
    if (next && idle < most_idle_steps && random_() % 128 != 0) {
      state = *next;
      continue;
    }
    // A location with few states is as likely as any other.
    const std::vector<std::size_t>& there = locations_[random_() % locations_.size()].states;
    state = there.empty() ? 0 : there[random_() % there.size()];
    idle = 0;
  }
}

std::optional<std::size_t> ReachedStates::random_step(std::size_t state) {
  if (!task_.allows(states_[state].depth > 0 ? states_[state].depth - 1 : 0)) return std::nullopt;
  std::vector<std::size_t> edges = locations_[location_of(state)].outgoing;
  for (std::size_t i = 1; i < edges.size(); ++i) std::swap(edges[i], edges[random_() % (i + 1)]);
  std::stable_partition(edges.begin(), edges.end(),
                        [&](std::size_t i) { return graph_.edges[i].to == ControlGraph::exit; });
  for (const std::size_t i : edges) {
    const ControlEdge& edge = graph_.edges[i];
    if (!samplers_[i])
      samplers_[i].emplace(task_.store(), task_.effort, thresholds_, edge.command,
                           graph_.locations[edge.from].live);
    auto values = samplers_[i]->execute(states_[state].values, random_);
    if (values && std::ranges::none_of(*values, is_huge))
      return add(state, edge, std::move(*values));
  }
  return std::nullopt;
}

const ReachedStates::Bits& ReachedStates::column(std::size_t location, Term literal) {
  Location& there = locations_[location];
  const std::vector<std::size_t>& states = there.states;
  Column& column = there.columns[literal];
  if (column.size == states.size()) return column.bits;
  task_.effort.units += 1 + (states.size() - column.size) / 8;
  const std::vector<Term>& live = graph_.locations[location].live;
  const auto position = [&](Term variable) {
    return static_cast<std::size_t>(std::ranges::lower_bound(live, variable) - live.begin());
  };
  const Term atom = literal.is(Kind::Not) ? literal[0] : literal;
  const std::size_t own = position(atom);
  std::optional<LinearLiteral> linear = LinearLiteral::of(literal);
  std::vector<std::size_t> positions;
  std::vector<double> factors;
  const Linear form = linear ? linear->form : Linear();
  const double constant = approximation(form.constant);
  for (const auto& [unknown, factor] : form.addends) {
    factors.push_back(approximation(factor));
    positions.push_back(position(unknown));
    if (!unknown.is(Kind::Variable)) linear.reset();
  }
  const auto holds = [&](std::size_t index) {
    const std::size_t state = states[index];
    const std::vector<Term>& row = states_[state].values;
    if (atom.is(Kind::Variable)) return row[own].is(Kind::True) == (atom == literal);
    if (!linear) return PartialEvaluator(task_.store(), values(state))(literal).is(Kind::True);
    double rough = constant;
    double size = std::abs(constant);
    for (std::size_t i = 0; i < positions.size(); ++i) {
      const double addend = factors[i] * there.approximations[positions[i]][index];
      rough += addend;
      size += std::abs(addend);
    }
    // Exact fractions are slow, and needed only where rounding could change the sign.
    if (std::abs(rough) > size * rounding_margin) return linear->allows(rough < 0 ? -1 : 1);
    Number sum = linear->form.constant;
    for (std::size_t i = 0; i < positions.size(); ++i)
      sum += linear->form.addends[i].factor * row[positions[i]].number();
    return linear->allows(sum);
  };
  column.bits.resize((states.size() + word_bits - 1) / word_bits);
  for (std::size_t& i = column.size; i < states.size(); ++i) {
    if (holds(i)) column.bits[i / word_bits] |= std::uint64_t{1} << (i % word_bits);
  }
  return column.bits;
}

std::optional<std::size_t> ReachedStates::find(std::size_t location, const DataCube& cube) {
  if (count(location) == 0) return std::nullopt;
  if (auto& known = locations_[location].columns; known.size() * count(location) > most_column_bits)
    known.clear();
  std::vector<const Bits*> columns;
  for (Term literal : cube) columns.push_back(&column(location, literal));
  const std::optional<std::size_t> first = cube.empty() ? 0 : first_common_bit(columns);
  return first ? std::optional(locations_[location].states[*first]) : std::nullopt;
}

DataCube ReachedStates::fewest_literals(std::size_t location, const DataCube& cube) {
  if (count(location) == 0) return {};
  std::vector<const Bits*> all;
  for (Term literal : cube) all.push_back(&column(location, literal));
  const auto excludes = [&](std::initializer_list<const Bits*> sets) {
    return !first_common_bit({sets.begin(), sets.size()});
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (excludes({all[i]})) return {cube[i]};
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (excludes({all[i], all[j]})) return {cube[j], cube[i]};
    }
  }
  for (std::size_t i = 0; i < std::min(all.size(), most_literals_for_triples); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        if (excludes({all[i], all[j], all[k]})) return {cube[k], cube[j], cube[i]};
      }
    }
  }
  DataCube kept = cube;
  for (auto i = std::ssize(all); i-- > 0;) {
    std::vector<const Bits*> others = all;
    others.erase(others.begin() + i);
    if (first_common_bit(others)) continue;
    all = std::move(others);
    kept.erase(kept.begin() + i);
  }
  return kept;
}

std::vector<Traversal> ReachedStates::execution() const {
  std::vector<Traversal> path;
  for (std::size_t state = locations_[ControlGraph::exit].states[0]; state != 0;
       state = states_[state].parent) {
    const TermMap found = values(state);
    path.push_back({states_[state].edge, {found.begin(), found.end()}});
  }
  std::ranges::reverse(path);
  return path;
}

}  // namespace ltlrace
