#include "library/questions/soundness/token_game.h"

#include <algorithm>
#include <numeric>

#include "engine/error.h"
#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"

namespace ltlrace::soundness {
namespace {

/// The sum of two such counts is still below omega.
constexpr Count most_tokens = 1'000'000'000;

[[noreturn]] void fail_for_tokens() {
  throw Unsupported("a place would hold more than 1,000,000,000 tokens");
}

bool blocks(const PlaceArc& arc, Count tokens) {
  return tokens != omega && (tokens < arc.needed || tokens >= arc.below);
}

bool has_no_token(const Marking& marking) {
  return std::ranges::all_of(marking, [](Count tokens) { return tokens == 0; });
}

}  // namespace

TokenGame::TokenGame(const pnml::NetModel& model)
    : at_least_(model.finals.at_least),
      monotone_(model.net.places.size(), true),
      live_at_(model.net.places.size()),
      always_live_(model.variables.size()) {
  for (const pnml::NetPlace& place : model.net.places) initial_.push_back(count_of(place.initial));
  for (const pnml::Marking& given : model.finals.markings) {
    Marking& marking = finals_.emplace_back(initial_.size());
    for (const auto& [place, tokens] : given) marking[place] = count_of(tokens);
  }
  read_arcs(model);
  group_transitions(model);
  for (std::size_t v = 0; v < model.variables.size(); ++v) find_live_places(model, v);
}

Count TokenGame::count_of(const Number& number) {
  if (number > most_tokens) fail_for_tokens();
  const auto count = static_cast<Count>(number.to_int64().value());
  greatest_count_ = std::max(greatest_count_, count);
  return count;
}

void TokenGame::read_arcs(const pnml::NetModel& model) {
  for (const pnml::Transition& transition : model.net.transitions) {
    std::vector<PlaceArc>& own = arcs_.emplace_back();
    for (const auto& [place, given] : transition.arcs) {
      PlaceArc arc{place, count_of(std::max(given.consumed, given.read)),
                   count_of(given.produced) - (given.reset ? 0 : count_of(given.consumed)),
                   given.reset};
      if (given.below) arc.below = count_of(*given.below);
      if (const auto& capacity = model.net.places[place].capacity; capacity && arc.change > 0) {
        const Count room = count_of(*capacity) - arc.change;
        if (room < 0 || !arc.resets) arc.below = std::min(arc.below, std::max(room + 1, 0));
      }
      if (arc.resets || arc.below != omega) monotone_[place] = false;
      own.push_back(arc);
    }
  }
}

TokenGame::Group TokenGame::group(std::size_t place, PlaceRole role) const {
  return place * PlaceRoles + (monotone_[place] ? role : Touching);
}

void TokenGame::group_transitions(const pnml::NetModel& model) {
  const std::size_t first_of_data = initial_.size() * PlaceRoles;
  const auto readers = [&](std::size_t variable) { return first_of_data + 2 * variable; };
  const auto writers = [&](std::size_t variable) { return readers(variable) + 1; };
  groups_.resize(readers(model.variables.size()));
  conflicts_.resize(transitions());
  const auto join = [&](std::size_t t, Group own, Group other) {
    if (groups_[own].empty() || groups_[own].back() != t) groups_[own].push_back(t);
    conflicts_[t].push_back(other);
  };
  for (std::size_t t = 0; t < transitions(); ++t) {
    for (const PlaceArc& arc : arcs_[t]) {
      const std::size_t p = arc.place;
      if (!monotone_[p]) join(t, group(p, Touching), group(p, Touching));
      if (arc.needed > 0) join(t, group(p, Needing), group(p, Taking));
      if (arc.change < 0) join(t, group(p, Taking), group(p, Needing));
      if (arc.change > 0 && monotone_[p]) groups_[group(p, Giving)].push_back(t);
    }
    for (const std::size_t v : model.accesses[t].read) join(t, readers(v), writers(v));
  }
  for (std::size_t t = 0; t < transitions(); ++t) {
    for (const std::size_t v : model.accesses[t].written) {
      if (groups_[readers(v)].empty()) continue;  // No run depends on the order of these writes.
      join(t, writers(v), readers(v));
      conflicts_[t].push_back(writers(v));
    }
  }
}

// A transition that reads the current value gets a token through a chain of transitions, none of
// which writes the variable. The chain starts at a marked place, or at a transition that needs
// none.
void TokenGame::find_live_places(const pnml::NetModel& model, std::size_t variable) {
  std::vector<bool> seen(transitions());
  std::vector<std::size_t> open;
  const auto reach = [&](std::size_t t) {
    if (!seen[t]) open.push_back(t);
    seen[t] = true;
  };
  for (std::size_t t = 0; t < transitions(); ++t) {
    if (model.accesses[t].read.contains(variable)) reach(t);
  }
  while (!open.empty()) {
    const std::vector<PlaceArc>& own = arcs_[open.back()];
    open.pop_back();
    if (std::ranges::none_of(own, &PlaceArc::needed)) always_live_[variable] = true;
    for (const PlaceArc& arc : own) {
      std::vector<std::size_t>& live = live_at_[arc.place];
      if (arc.needed == 0 || (!live.empty() && live.back() == variable)) continue;
      live.push_back(variable);
      for (const std::size_t giver : groups_[group(arc.place, Giving)]) {
        if (!model.accesses[giver].written.contains(variable)) reach(giver);
      }
    }
  }
}

VariableSet TokenGame::live(const Marking& marking) const {
  VariableSet found = always_live_;
  for (std::size_t p = 0; p < marking.size() && !found.empty(); ++p) {
    if (marking[p] == 0) continue;
    for (const std::size_t variable : live_at_[p]) found[variable] = true;
  }
  return found;
}

bool TokenGame::enables(const Marking& marking, std::size_t transition) const {
  return std::ranges::none_of(arcs_[transition],
                              [&](const PlaceArc& arc) { return blocks(arc, marking[arc.place]); });
}

Marking TokenGame::fire(Marking marking, std::size_t transition) const {
  for (const PlaceArc& arc : arcs_[transition]) {
    Count& tokens = marking[arc.place];
    if (arc.resets) tokens = 0;
    if (tokens == omega) continue;
    tokens += arc.change;
    if (tokens > most_tokens) fail_for_tokens();
  }
  return marking;
}

bool TokenGame::is_final(const Marking& marking) const {
  const auto fits = [&](Count has, Count wanted) {
    return has == wanted || has == omega || (at_least_ && wanted > 0 && has > wanted);
  };
  return std::ranges::any_of(
      finals_, [&](const Marking& final) { return std::ranges::equal(marking, final, fits); });
}

std::optional<std::size_t> TokenGame::covered_final(const Marking& marking) const {
  const auto no_excess = [&](Count has, Count wanted) {
    return has == wanted || (at_least_ && wanted > 0);
  };
  for (std::size_t i = 0; i < finals_.size(); ++i) {
    if (std::ranges::equal(marking, finals_[i], std::greater_equal<>()) &&
        !std::ranges::equal(marking, finals_[i], no_excess) && !has_no_token(finals_[i]))
      return i;
  }
  return std::nullopt;
}

bool TokenGame::adds_leftovers(const Marking& smaller, const Marking& larger) const {
  bool grows = false;
  for (std::size_t p = 0; p < smaller.size(); ++p) {
    if (larger[p] == smaller[p]) continue;
    if (larger[p] < smaller[p] || !monotone_[p]) return false;
    grows |= !at_least_ || finals_.front()[p] == 0;
  }
  return grows && std::ranges::none_of(finals_, has_no_token);
}

std::optional<std::vector<TokenGame::Group>> TokenGame::towards_finals(
    const Marking& marking) const {
  std::vector<Group> found;
  for (const Marking& final : finals_) {
    std::optional<Group> way;
    for (std::size_t p = 0; p < final.size() && !way; ++p) {
      if (marking[p] < final[p]) way = group(p, Giving);
    }
    // Otherwise the marking covers this one already, and can only become it by losing tokens.
    for (std::size_t p = 0; p < final.size() && !way; ++p) {
      if (marking[p] > final[p] && marking[p] != omega && !(at_least_ && final[p] > 0))
        way = group(p, Taking);
    }
    if (!way) return std::nullopt;
    found.push_back(*way);
  }
  return found;
}

TokenGame::Group TokenGame::enabling_group(const Marking& marking, std::size_t transition,
                                           const std::vector<bool>& taken) const {
  const auto cost = [&](Group one) { return taken[one] ? 0 : groups_[one].size(); };
  std::optional<Group> best;
  for (const PlaceArc& arc : arcs_[transition]) {
    if (!blocks(arc, marking[arc.place])) continue;
    const Group givers = group(arc.place, Giving);
    if (!best || cost(givers) < cost(*best)) best = givers;
  }
  return best.value();
}

// A transition that has its tokens may still wait for the data, but then for a writer of a variable
// that it reads, and those are among its conflicts.
std::vector<std::size_t> TokenGame::stubborn(const Marking& marking,
                                             std::span<const std::size_t> targets) const {
  std::vector<bool> taken(groups_.size());
  std::vector<bool> inside(transitions());
  std::vector<std::size_t> open;
  const auto add = [&](std::size_t t) {
    if (!inside[t]) open.push_back(t);
    inside[t] = true;
  };
  const auto take = [&](Group one) {
    if (!taken[one]) std::ranges::for_each(groups_[one], add);
    taken[one] = true;
  };
  if (!targets.empty()) {
    std::ranges::for_each(targets, add);
  } else if (const auto ways = towards_finals(marking)) {
    std::ranges::for_each(*ways, take);
  } else {
    for (std::size_t t = 0; t < transitions(); ++t) add(t);
  }
  std::vector<std::size_t> enabled;
  while (!open.empty()) {
    const std::size_t t = open.back();
    open.pop_back();
    if (!enables(marking, t)) {
      take(enabling_group(marking, t, taken));
      continue;
    }
    enabled.push_back(t);
    std::ranges::for_each(conflicts_[t], take);
    for (const PlaceArc& arc : arcs_[t]) {
      if (marking[arc.place] == omega && arc.needed > 0) take(group(arc.place, Giving));
    }
  }
  std::ranges::sort(enabled);
  return enabled;
}

Term TokenGame::state_equation(TermStore& store, const Marking& marking) {
  const Sort sort = Sort::integer();
  if (!nonnegative_) {
    std::vector<Linear> sums(marking.size());
    std::vector<bool> reset(marking.size());
    std::vector<Term> signs;
    for (const std::vector<PlaceArc>& own : arcs_) {
      const Linear firings = Linear::of(store.fresh(Role::Variable, "firings", sort));
      signs.push_back(compare_to_zero(store, firings, Kind::GreaterEqual));
      for (const PlaceArc& arc : own) {
        sums[arc.place].add(firings, arc.change);
        if (arc.resets) reset[arc.place] = true;
      }
    }
    for (std::size_t p = 0; p < sums.size(); ++p)
      balances_.push_back(reset[p] ? Term() : to_term(store, sums[p], sort));
    nonnegative_ = conjunction(store, signs);
  }
  std::vector<Term> cases;
  for (const Marking& final : finals_) {
    std::vector<Term> rows;
    for (std::size_t p = 0; p < final.size(); ++p) {
      if (!balances_[p]) continue;
      rows.push_back(fold(store, at_least_ && final[p] > 0 ? Kind::GreaterEqual : Kind::Equal,
                          {balances_[p], store.numeral(final[p] - marking[p], sort)}));
    }
    cases.push_back(conjunction(store, rows));
  }
  return conjunction(store, {nonnegative_, disjunction(store, cases)});
}

}  // namespace ltlrace::soundness
