// The structural concurrency relation: the pairs of places that may hold a token each at once,
// where a place is paired with itself if it may hold two. It holds the pairs of the initial
// marking, and is closed under firing, so it holds those of every reachable marking. Guards and
// special arcs only forbid steps or remove tokens, so leaving them out loses no pair.
#include "engine/formats/pnml/safety.h"

#include <algorithm>
#include <bitset>

namespace ltlrace::pnml {
namespace {

constexpr std::size_t most_related_places = 2048;
/// So many earlier places are tried for each, which keeps the result linear in the net.
constexpr std::size_t most_exclusions = 32;
/// The most arcs and transitions that all rounds together may look at.
constexpr std::size_t most_relation_steps = 500'000;

class Concurrency {
 public:
  using Places = std::bitset<most_related_places>;

  explicit Concurrency(const Net& net) : partners_(net.places.size()) {
    Marking initial;
    for (std::size_t p = 0; p < net.places.size(); ++p) {
      if (!net.places[p].initial.is_zero()) initial[p] = net.places[p].initial;
    }
    add_tokens(initial, {});
  }

  bool holds(std::size_t a, std::size_t b) const { return partners_[a][b]; }

  /// Whether that added anything.
  bool fire(const Transition& transition) {
    Places inputs;
    Places beside = marked_;  // Where other tokens may lie while it fires.
    Marking outputs;
    for (const auto& [place, arcs] : transition.arcs) {
      if (!arcs.produced.is_zero()) outputs[place] = arcs.produced;
      if (arcs.consumed.is_zero()) continue;
      if (!marked_[place] || (inputs & ~partners_[place]).any()) return false;
      inputs.set(place);
      beside &= partners_[place];
    }
    return add_tokens(outputs, beside);
  }

 private:
  bool add_tokens(const Marking& tokens, Places beside) {
    Places added;
    for (const auto& entry : tokens) added.set(entry.first);
    bool grown = (added & ~marked_).any();
    marked_ |= added;
    for (const auto& [place, count] : tokens) {
      Places fresh = beside | added;
      fresh[place] = beside[place] || count > 1;
      fresh &= ~partners_[place];
      if (fresh.none()) continue;
      grown = true;
      for (std::size_t other = 0; other < partners_.size(); ++other) {
        if (fresh[other]) partners_[place][other] = partners_[other][place] = true;
      }
    }
    return grown;
  }

  Places marked_;
  std::vector<Places> partners_;
};

}  // namespace

Safety safety_of(const Net& net) {
  const std::size_t size = net.places.size();
  Safety safety{std::vector<bool>(size), std::vector<std::vector<std::size_t>>(size)};
  if (size > most_related_places) return safety;
  Concurrency relation(net);
  std::size_t steps = 0;
  for (bool grown = true; std::exchange(grown, false);) {
    for (const Transition& transition : net.transitions) {
      steps += 1 + transition.arcs.size();
      if (steps > most_relation_steps) return safety;
      grown |= relation.fire(transition);
    }
  }
  for (std::size_t p = 0; p < size; ++p) {
    safety.safe[p] = !relation.holds(p, p);
    for (std::size_t q = p - std::min(p, most_exclusions); q < p; ++q) {
      if (!relation.holds(p, q)) safety.excluded[p].push_back(q);
    }
  }
  return safety;
}

}  // namespace ltlrace::pnml
