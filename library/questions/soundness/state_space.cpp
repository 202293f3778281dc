#include "library/questions/soundness/state_space.h"

#include <algorithm>
#include <numeric>
#include <string_view>

#include "engine/logic/simplify.h"

namespace ltlrace::soundness {
namespace {

/// Of a path that is tried as a loop, or as one that adds tokens.
constexpr std::size_t longest_cycle = 200;
constexpr std::size_t most_growths = 16;

}  // namespace

std::size_t StateSpace::MarkingHash::operator()(const Marking& marking) const {
  return std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(marking.data()), marking.size() * sizeof(Count)});
}

StateSpace::StateSpace(const TokenGame& game, DataSpace& data, const Marking& marking, Term cube,
                       Exploration how)
    : game_(game), data_(data), how_(std::move(how)) {
  const std::uint64_t limit = data.work() + how_.budget;
  add({locate(marking, game.live(marking)), cube, {}});
  for (std::size_t node = 0; node < nodes_.size() && data.work() < limit; ++node) {
    expand(node);
    const auto has_fired = [&](std::size_t target) { return firings_.contains(target); };
    if (!how_.targets.empty() && std::ranges::all_of(how_.targets, has_fired)) break;
  }
  closed_ = std::ranges::all_of(nodes_, &Node::expanded);
}

std::optional<std::size_t> StateSpace::find(const Marking& marking) const {
  const auto found = by_marking_.find(marking);
  return found == by_marking_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t StateSpace::locate(Marking marking, const VariableSet& live) {
  const auto [entry, is_new] = by_marking_.try_emplace(std::move(marking), locations_.size());
  if (is_new) {
    const Marking& counts = entry->first;
    locations_.push_back(
        {&counts, live, std::accumulate(counts.begin(), counts.end(), std::int64_t{0})});
    has_omega_ |= std::ranges::count(counts, omega) > 0;
  }
  return entry->second;
}

void StateSpace::expand(std::size_t node) {
  Location& here = locations_[nodes_[node].location];
  const Marking& marking = *here.marking;
  nodes_[node].expanded = true;
  if (!here.values.has(nodes_[node].merged)) return;  // A later node holds its values.
  if (!here.stubborn) {
    here.stubborn = game_.stubborn(marking, how_.targets);
    for (std::size_t t = 0; t < game_.transitions() && !reduced_; ++t)
      reduced_ = game_.enables(marking, t) && !std::ranges::binary_search(*here.stubborn, t);
  }
  // A loop only reaches sooner what the transitions reach anyway, so its image may be incomplete.
  for (const Move* loop : std::vector(here.loops.moves())) {
    if (loop != nodes_[node].move) apply(node, *loop, marking);
  }
  for (const std::size_t t : *here.stubborn) {
    if (!apply(node, data_.move(t), game_.fire(marking, t))) nodes_[node].expanded = false;
  }
}

bool StateSpace::apply(std::size_t node, const Move& move, Marking target) {
  data_.charge();
  if (how_.widen_after) {
    const auto most = game_.greatest_count() + static_cast<std::int64_t>(*how_.widen_after / 2);
    std::ranges::replace_if(
        target, [&](Count tokens) { return tokens > most; }, omega);
  }
  const VariableSet live = game_.live(target);
  const Cubes anything{{data_.store().boolean(true)}};
  const Cubes& exact = data_.image(nodes_[node].merged, move, live);
  const Cubes& image = !exact.complete && how_.widen_after && !move.is_loop() ? anything : exact;
  if (image.cubes.empty()) return image.complete;
  const std::size_t location = locate(std::move(target), live);
  if (!move.is_loop()) {
    firings_.try_emplace(move.path[0], node);
    auto& sources = locations_[location].sources;
    const std::pair source(move.path[0], nodes_[node].location);
    if (std::ranges::count(sources, source) == 0) sources.push_back(source);
  }
  for (const Term cube : image.cubes) add({location, cube, {}, node, &move});
  return image.complete;
}

template <class Wanted>
std::optional<StateSpace::Growth> StateSpace::path_from_ancestor(std::size_t node,
                                                                 const Wanted& wanted) const {
  Path path;
  while (nodes_[node].move && !nodes_[node].move->is_loop() && path.size() < longest_cycle) {
    path.push_back(nodes_[node].move->path[0]);
    node = nodes_[node].parent;
    if (wanted(locations_[nodes_[node].location]))
      return Growth{node, {path.rbegin(), path.rend()}};
  }
  return std::nullopt;
}

void StateSpace::add(Node node) {
  Location& here = locations_[node.location];
  const bool widens = how_.widen_after && here.nodes.size() >= *how_.widen_after;
  node.merged = widens ? widen(here, node.cube)
                       : here.values.add(data_, node.cube, data_.store().boolean(true));
  if (!node.merged) return;
  here.nodes.push_back(nodes_.size());
  nodes_.push_back(node);
  if (!widens && here.loops.wanted()) {
    const auto is_here = [&](const Location& other) { return &other == &here; };
    if (const auto cycle = path_from_ancestor(here.nodes.back(), is_here))
      here.loops.add(data_.accelerate(cycle->path, node.cube, here.live));
  }
  if (how_.widen_after || here.nodes.size() > 1 || growths_.size() == most_growths) return;
  const auto has_less = [&](const Location& other) {
    return other.tokens < here.tokens && game_.adds_leftovers(*other.marking, *here.marking);
  };
  if (auto growth = path_from_ancestor(here.nodes.back(), has_less))
    growths_.push_back(std::move(*growth));
}

// The first time, it gathers literals. From then on it only loses some, so that it comes to rest.
Term StateSpace::widen(Location& location, Term cube) {
  TermStore& store = data_.store();
  const Term known = location.values.formula(store);
  if (!data_.satisfiable(conjunction(store, {cube, negation(store, known)}))) return {};
  std::vector<Term> literals = operands(known, Kind::And);
  if (location.nodes.size() == how_.widen_after) {
    literals = data_.likely_literals(location.live);
    for (const std::size_t node : location.nodes) {
      for (const Term literal : operands(nodes_[node].cube, Kind::And)) {
        literals.push_back(literal);
        if (!literal.is(Kind::Equal)) continue;
        for (const Kind kind : {Kind::LessEqual, Kind::GreaterEqual})
          literals.push_back(fold(store, kind, literal.children()));
      }
    }
  }
  location.values.assign(data_.implied(std::move(literals), disjunction(store, {known, cube})));
  return location.values.cubes().front();
}

}  // namespace ltlrace::soundness
