#include "engine/planning/open_lists.h"

#include <algorithm>

namespace ltlrace::planning {
namespace {

constexpr std::int64_t credit_for_progress = 10;
constexpr std::int64_t credit_for_a_goal = 100;
/// Novelty is to cost a state no more than its estimates do.
constexpr std::size_t most_pairs = 4000;
constexpr std::size_t most_pairs_when_blind = 400;

}  // namespace

OpenList::OpenList(const CompiledTask& task, Order order, Scope scope)
    : order_(order), scope_(scope) {
  if (order == Order::NovelDistance) novelty_.emplace(task, most_pairs_when_blind);
  if (order == Order::NovelWhole || order == Order::NovelGoals) novelty_.emplace(task, most_pairs);
}

OpenList::Key OpenList::key_of(const Arrival& arrival) {
  const Estimate& estimate = arrival.estimate;
  const auto stranded = static_cast<float>(estimate.stranded);
  const auto open_goals = static_cast<float>(estimate.open_goals);
  const auto novelty = [&](float value) {
    return static_cast<float>(novelty_.value().rate(arrival.state, arrival.parent_state, value));
  };
  switch (order_) {
    case Order::Whole: return {stranded, estimate.whole, estimate.nearest};
    case Order::Nearest: return {stranded, open_goals, estimate.nearest};
    case Order::NovelWhole: return {stranded, novelty(estimate.whole), estimate.whole};
    case Order::NovelGoals: return {3 * stranded + novelty(open_goals), open_goals, estimate.whole};
    case Order::Deepest: return {stranded, -static_cast<float>(arrival.depth), estimate.whole};
    case Order::NovelDistance: return {0, novelty(estimate.distance), estimate.distance};
    case Order::Distance:
    case Order::Local:
    case Order::Types: break;
  }
  return {0, 0, estimate.distance};
}

void OpenList::push_by_kind(const Arrival& arrival) {
  const Estimate& estimate = arrival.estimate;
  const StateKind kind = estimate.whole > 0 ? StateKind(estimate.open_goals, estimate.whole)
                                            : StateKind(arrival.depth, estimate.open_goals);
  const auto [known, is_new] = kind_positions_.try_emplace(kind, kinds_.size());
  if (is_new) kinds_.push_back({kind, {}});
  kinds_[known->second].second.push_back(arrival.id);
}

bool OpenList::descends_from_root(StateId id) const {
  return id >= root_ && id - root_ < descends_.size() && descends_[id - root_];
}

void OpenList::push(const Arrival& arrival) {
  if (order_ == Order::Types) return push_by_kind(arrival);
  Key key = key_of(arrival);
  const bool deepest = order_ == Order::Deepest;
  const Key measure = deepest ? Key{key[0], static_cast<float>(arrival.estimate.open_goals)} : key;
  const bool progress = !best_ || measure < *best_;
  if (progress) {
    best_ = measure;
    turns -= deepest ? credit_for_a_goal : credit_for_progress;
  }
  if (order_ == Order::Local) {
    if (progress) {
      heap_.clear();
      descends_.clear();
      root_ = arrival.id;
    } else if (!descends_from_root(arrival.parent)) {
      return;
    }
    descends_.resize(arrival.id - root_ + 1);
    descends_.back() = true;
    key = {static_cast<float>(arrival.depth), arrival.estimate.distance, 0};
  }
  heap_.push_back({key, arrival.id});
  std::push_heap(heap_.begin(), heap_.end());
}

StateId OpenList::choose() {
  if (order_ != Order::Types) return heap_.front().id;
  chosen_kind_ = random_.below(kinds_.size());
  std::vector<StateId>& states = kinds_[chosen_kind_].second;
  std::swap(states[random_.below(states.size())], states.back());
  return states.back();
}

void OpenList::pop() {
  if (order_ != Order::Types) {
    std::pop_heap(heap_.begin(), heap_.end());
    return heap_.pop_back();
  }
  auto& [kind, states] = kinds_[chosen_kind_];
  states.pop_back();
  if (!states.empty()) return;
  kind_positions_[kinds_.back().first] = chosen_kind_;
  kind_positions_.erase(kind);
  std::swap(kinds_[chosen_kind_], kinds_.back());
  kinds_.pop_back();
}

}  // namespace ltlrace::planning
