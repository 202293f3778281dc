// A solver for circuits that learns nothing. Values go up from the leaves, and demands go down from
// the guard. Where neither moves, it chooses an operand of a disjunction, or the value of a local.
#include "engine/pdr/data/sampler.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_sampler_conflicts = 24;
constexpr std::size_t values_tried = 4;
constexpr std::size_t thresholds_tried = 2;
/// So many nodes take about as long as a solver's unit of work.
constexpr std::size_t nodes_a_unit = 16;

/// Zero or more, and mostly small.
Number random_distance(RandomBits& random) {
  const std::uint64_t bits = random() % 9;
  return static_cast<std::int64_t>(random() % (std::uint64_t{1} << bits));
}

/// The values between two bounds, either of which may be missing.
struct SampledRange {
  struct End {
    Number value;
    bool strict;
  };
  std::optional<End> lower;
  std::optional<End> upper;

  void restrict(End end, bool above, bool integral) {
    if (integral) {
      const Number inner = above ? end.value.floor() : end.value.ceil();
      end = {end.strict && inner == end.value ? inner + (above ? -1 : 1) : inner, false};
    }
    std::optional<End>& own = above ? upper : lower;
    if (!own || (end.value == own->value ? end.strict : (end.value < own->value) == above))
      own = end;
  }

  bool contains(const Number& value) const {
    return (!lower || lower->value <= value) && (!upper || value <= upper->value);
  }

  /// Invariants change at the ends, so values near those are likelier.
  Number pick(RandomBits& random, bool integral) const {
    const bool down = lower.has_value() == upper.has_value() ? random() % 2 == 0 : !lower;
    const End from = (down ? upper : lower).value_or(End{0, false});
    Number distance = random_distance(random) + (from.strict ? 1 : 0);
    if (lower && upper) {
      const Number width = upper->value - lower->value;
      if (distance >= width && width.sign() > 0) distance = Number::mod(distance, width);
      if (distance >= width) distance = 0;
      if (distance.is_zero() && from.strict && !integral) distance = width / 2;
    }
    return down ? from.value - distance : from.value + distance;
  }
};

}  // namespace

Sampler::Sampler(TermStore& store, Effort& effort, Thresholds& thresholds, const Command& command,
                 std::span<const Term> read)
    : store_(store),
      effort_(effort),
      thresholds_(thresholds),
      true_(store.boolean(true)),
      false_(store.boolean(false)) {
  std::unordered_map<Term, std::optional<LinearLiteral>> forms;
  const auto operands = [&](Term term) {
    std::vector<Term> found;
    if (!forms.contains(term))
      forms[term] = term.is(Kind::Not) ? std::nullopt : LinearLiteral::of(term);
    if (!forms[term]) return std::vector(term.children().begin(), term.children().end());
    for (const Linear::Addend& addend : forms[term]->form.addends) found.push_back(addend.unknown);
    return found;
  };
  std::unordered_map<Term, Index> indices;
  const auto add = [&](Term term, const std::vector<Index>& children) {
    const auto index = static_cast<Index>(nodes_.size());
    for (const Index child : children) nodes_[child].parents.push_back(index);
    nodes_.push_back({term, children, {}, forms[term]});
    return index;
  };
  guard_ = bottom_up(command.guard, indices, operands, add);
  for (const auto& [variable, update] : command.updates)
    updates_.push_back(bottom_up(update, indices, operands, add));
  for (std::size_t i = 0; i < read.size(); ++i) {
    if (indices.contains(read[i])) inputs_.emplace_back(indices.at(read[i]), i);
  }
  open_.resize(nodes_.size());
}

std::optional<std::vector<Term>> Sampler::execute(std::span<const Term> state, RandomBits& random) {
  load(state);
  demand(guard_, true_);
  std::vector<Decision> decisions;
  for (std::size_t conflicts = 0;;) {
    if (propagate()) {
      std::optional<std::vector<Demand>> options = next_options(random);
      if (!options) break;
      decisions.push_back({std::move(*options), assigned_.size(), demanded_.size()});
    } else if (++conflicts > most_sampler_conflicts) {
      outermost_first_ = !outermost_first_;
      return std::nullopt;
    }
    while (!decisions.empty() && decisions.back().options.empty()) decisions.pop_back();
    if (decisions.empty()) return std::nullopt;
    std::vector<Demand>& options = decisions.back().options;
    undo(decisions.back());
    std::swap(options[random() % options.size()], options.back());
    demand(options.back().node, options.back().value);
    options.pop_back();
  }
  std::vector<Term> result;
  result.reserve(updates_.size());
  for (const Index update : updates_) result.push_back(values_[update]);
  return result;
}

void Sampler::load(std::span<const Term> state) {
  effort_.units += 1 + nodes_.size() / nodes_a_unit;
  values_.assign(nodes_.size(), {});
  wanted_.assign(nodes_.size(), {});
  assigned_.clear();
  demanded_.clear();
  changed_.clear();
  conflict_ = false;
  for (const auto& [node, position] : inputs_) values_[node] = state[position];
  for (Index node = 0; node < nodes_.size(); ++node) {
    open_[node] = 0;
    for (const Index child : nodes_[node].children) open_[node] += values_[child] ? 0U : 1U;
    if (!nodes_[node].term.is(Kind::Variable)) values_[node] = evaluate(node);
  }
}

/// Null unless the children settle it.
Term Sampler::evaluate(Index node) {
  const auto& [term, children, parents, linear] = nodes_[node];
  if (is_junction(term)) {
    const Term absorbing = term.is(Kind::Or) ? true_ : false_;
    for (const Index child : children) {
      if (values_[child] == absorbing) return absorbing;
    }
    return open_[node] > 0 ? Term() : term.is(Kind::Or) ? false_ : true_;
  }
  if (term.is(Kind::Ite) && values_[children[0]])
    return values_[children[values_[children[0]] == true_ ? 1 : 2]];
  if (open_[node] > 0) return {};
  if (linear) return linear->allows(known_part(node)) ? true_ : false_;
  if (children.empty()) return term;
  if (term.is(Kind::Not)) return values_[children[0]] == true_ ? false_ : true_;
  operands_.clear();
  for (const Index child : children) operands_.push_back(values_[child]);
  const Term value = refold(store_, term, operands_);
  return value.size() == 0 ? value : Term();  // A division by zero has none.
}

/// The value of a comparison's form, without the unknowns that have none.
Number Sampler::known_part(Index node) const {
  const Linear& form = nodes_[node].linear->form;
  Number sum = form.constant;
  for (std::size_t i = 0; i < form.addends.size(); ++i) {
    if (const Term value = values_[nodes_[node].children[i]])
      sum += form.addends[i].factor * value.number();
  }
  return sum;
}

/// A child on whose value the node's waits: one that is no leaf, if there is any. Else the node.
Sampler::Index Sampler::open_child(Index node) const {
  const std::vector<Index>& children = nodes_[node].children;
  if (nodes_[node].term.is(Kind::Ite)) {
    const Term condition = values_[children[0]];
    return children[!condition ? 0 : condition == true_ ? 1 : 2];
  }
  Index found = node;
  for (const Index child : children) {
    if (!values_[child] && (found == node || nodes_[found].children.empty())) found = child;
  }
  return found;
}

void Sampler::assign(Index node, Term value) {
  values_[node] = value;
  assigned_.push_back(node);
  conflict_ |= wanted_[node] && wanted_[node] != value;
  for (const Index parent : nodes_[node].parents) {
    --open_[parent];
    if (!values_[parent]) changed_.push_back(parent);
  }
}

void Sampler::demand(Index node, Term value) {
  if (const Term known = values_[node] ? values_[node] : wanted_[node]) {
    conflict_ |= known != value;
  } else if (nodes_[node].children.empty()) {
    assign(node, value);
  } else {
    wanted_[node] = value;
    demanded_.push_back(node);
    changed_.push_back(node);
  }
}

/// Passes on what the demand on a formula asks of its children, where it leaves no choice.
void Sampler::justify(Index node) {
  const auto& [term, children, parents, linear] = nodes_[node];
  const Term wanted = wanted_[node];
  const Term opposite = wanted == true_ ? false_ : true_;
  if (is_junction(term)) {
    if (open_[node] > 1 && term.is(Kind::And) != (wanted == true_)) return;
    for (const Index child : children) {
      if (!values_[child]) demand(child, wanted);
    }
  } else if (term.is(Kind::Not)) {
    demand(children[0], opposite);
  } else if (term.is(Kind::Ite)) {
    if (values_[children[0]]) demand(open_child(node), wanted);
  } else if (open_[node] == 1 && term.is(Kind::Iff)) {
    const Term other = values_[children[values_[children[0]] ? 0 : 1]];
    demand(open_child(node), other == true_ ? wanted : opposite);
  } else if (open_[node] == 1 && term.is(Kind::Equal) && wanted == true_) {
    solve_equation(node);
  }
}

void Sampler::solve_equation(Index node) {
  const auto& [term, children, parents, linear] = nodes_[node];
  const Index child = open_child(node);
  const Term unknown = nodes_[child].term;
  if (!unknown.is(Kind::Variable)) return;
  if (!linear) return demand(child, values_[children[child == children[0] ? 1 : 0]]);
  const Number value = -known_part(node) / linear->form.factor_of(unknown);
  conflict_ |= unknown.sort().is_int() && !value.is_integer();
  if (!conflict_) demand(child, store_.numeral(value, unknown.sort()));
}

bool Sampler::propagate() {
  std::size_t work = 0;
  for (; !changed_.empty() && !conflict_; ++work) {
    const Index node = changed_.back();
    changed_.pop_back();
    if (values_[node]) continue;
    if (const Term value = evaluate(node)) {
      assign(node, value);
    } else if (wanted_[node]) {
      justify(node);
    }
  }
  effort_.units += 1 + (4 * work + demanded_.size()) / nodes_a_unit;
  return !conflict_;
}

void Sampler::undo(const Decision& decision) {
  for (; assigned_.size() > decision.assigned; assigned_.pop_back()) {
    values_[assigned_.back()] = {};
    for (const Index parent : nodes_[assigned_.back()].parents) ++open_[parent];
  }
  for (; demanded_.size() > decision.demanded; demanded_.pop_back()) wanted_[demanded_.back()] = {};
  changed_.clear();
  conflict_ = false;
}

/// The ways to go on. Nothing if the execution is complete.
std::optional<std::vector<Sampler::Demand>> Sampler::next_options(RandomBits& random) {
  std::optional<Index> junction;
  std::optional<Index> atom;
  for (const Index node : demanded_) {
    const Term term = nodes_[node].term;
    if (values_[node] || term.is(Kind::Not)) continue;
    if (!is_junction(term)) {
      if (!atom || open_[node] < open_[*atom]) atom = node;
    } else if (!junction || (node > *junction) == outermost_first_) {
      const auto chosen = [&](Index c) { return !values_[c] && wanted_[c] == wanted_[node]; };
      if (std::ranges::none_of(nodes_[node].children, chosen)) junction = node;
    }
  }
  if (junction) {
    std::vector<Demand> options;
    for (const Index child : nodes_[*junction].children) {
      if (!values_[child] && !wanted_[child]) options.push_back({child, wanted_[*junction]});
    }
    return options;
  }
  if (!atom) {
    const auto open = std::ranges::find_if(updates_, [&](Index node) { return !values_[node]; });
    if (open == updates_.end()) return std::nullopt;
    atom = *open;
  }
  while (open_child(*atom) != *atom) atom = open_child(*atom);
  return values_for(*atom, random);
}

std::vector<Sampler::Demand> Sampler::values_for(Index leaf, RandomBits& random) {
  const Term local = nodes_[leaf].term;
  if (!local.is(Kind::Variable)) return {};
  if (local.sort().is_bool()) return {{leaf, false_}, {leaf, true_}};
  if (!local.sort().is_numeric() && !local.sort().is_bits()) return {};
  const bool integral = !local.sort().is_real();
  SampledRange range;
  for (const Index parent : nodes_[leaf].parents) {
    const std::optional<LinearLiteral>& linear = nodes_[parent].linear;
    if (!wanted_[parent] || open_[parent] > 1 || !linear || !linear->is_bound()) continue;
    const Number factor = linear->form.factor_of(local);
    const bool holds = wanted_[parent] == true_;
    range.restrict({-known_part(parent) / factor, (linear->relation == Kind::Less) == holds},
                   (factor.sign() > 0) == holds, integral);
  }
  std::vector<Demand> options;
  if (const std::vector<Number>& near = thresholds_.of(local); !near.empty()) {
    for (std::size_t i = 0; i < thresholds_tried; ++i) {
      const Number& value = near[random() % near.size()];
      if (range.contains(value) && (!integral || value.is_integer()))
        options.push_back({leaf, store_.numeral(value, local.sort())});
    }
  }
  while (options.size() < values_tried) {
    Number value = range.pick(random, integral);
    if (local.sort().is_bits()) value = Number::mod(value, Number::power(2, local.sort().width()));
    options.push_back({leaf, store_.numeral(value, local.sort())});
  }
  return options;
}

}  // namespace ltlrace
