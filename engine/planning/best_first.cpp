#include "engine/planning/best_first.h"

#include <algorithm>

namespace ltlrace::planning {
namespace {

/// Whether it only adds constants, and so wears down a comparison of its own guard.
bool exhausts_itself(const CompiledTask& task, const Operator& op) {
  const Circuit& circuit = task.circuit;
  return std::ranges::any_of(op.guard, [&](GateId conjunct) {
    if (circuit[conjunct].kind != GateKind::AtLeast) return false;
    double change = 0;
    for (const auto& [input, factor] : circuit.inputs(circuit.inputs(conjunct)[0].gate)) {
      const auto increment = std::ranges::find(op.increments, input, &GateInput::gate);
      if (increment == op.increments.end()) continue;
      change += circuit.words.approximate(factor) * circuit.words.approximate(increment->factor);
    }
    return change < 0 && op.increments.size() == op.assignments.size();
  });
}

}  // namespace

BestFirstSearch::BestFirstSearch(Machine& machine, const SearchOptions& options)
    : task_(machine.task()),
      machine_(machine),
      distance_(machine),
      guide_(options.guide),
      reach_(options.reach),
      table_(task_, options.dominance),
      unpacked_(task_.initial) {
  const CompiledTask& task = task_;
  for (const auto& [order, scope] : options.lists) lists_.emplace_back(task, order, scope);
  for (OperatorId op = 0; op < task.operators.size(); ++op) {
    once_.push_back({op, 1});
    utmost_.push_back({op, exhausts_itself(task, task.operators[op]) ? longest_jump : 1});
  }
  machine.load(task.initial);
  arrive(0, {});
}

template <class Item>
std::span<const Item> BestFirstSearch::keep(const std::vector<Item>& items) {
  if (items.empty()) return {};
  auto* kept = static_cast<Item*>(arena_.allocate(items.size() * sizeof(Item), alignof(Item)));
  std::uninitialized_copy(items.begin(), items.end(), kept);
  return {kept, items.size()};
}

void BestFirstSearch::go_to(StateId id) {
  if (std::exchange(unpacked_id_, id) != id) table_.unpack(id, unpacked_);
  machine_.load(unpacked_);
  work_ += 20 + unpacked_.size();
}

void BestFirstSearch::list_operators(StateId id) {
  go_to(id);
  operators_.clear();
  for (OperatorId op = 0; op < task_.operators.size(); ++op) {
    if (machine_.can_apply(op)) operators_.push_back(op);
  }
  work_ += task_.operators.size();
  Node& node = nodes_[id];
  node.is_listed = true;
  node.long_moves = keep(operators_);
  std::erase_if(operators_, [&](OperatorId op) { return utmost_[op].count == 1; });
  node.short_moves = keep(operators_);
}

/// Empty if none is left.
BestFirstSearch::Move BestFirstSearch::next_move(StateId id, Scope scope) {
  const auto take_first = [](auto& items) {
    return std::exchange(items, items.subspan(1)).front();
  };
  Node& node = nodes_[id];
  // One that has been started goes on, or a chain of ever better states could keep out the others.
  if (!node.is_started && table_.is_dominated(id)) return {};
  node.is_started = true;
  if (!node.suggested.empty()) return take_first(node.suggested);
  if (scope == Scope::Suggested) return {};
  if (!node.is_listed) list_operators(id);
  if (!node.long_moves.empty()) return {&utmost_[take_first(node.long_moves)], 1};
  if (scope == Scope::Long || node.short_moves.empty()) return {};
  return {&once_[take_first(node.short_moves)], 1};
}

void BestFirstSearch::keep_suggestions(Node& node) {
  const Estimate& now = node.estimate;
  const Estimate& before = nodes_[node.parent].estimate;
  const bool far = reach_ == Reach::Near || node.arrival.size() != 1 || now.whole < before.whole ||
                   now.nearest < before.nearest || now.open_goals < before.open_goals;
  guide_->suggest(far ? reach_ : Reach::None, moves_);
  const Move steps = keep(moves_.steps);
  spans_.clear();
  std::size_t start = 0;
  for (const std::size_t end : moves_.ends) {
    spans_.push_back(steps.subspan(start, end - start));
    start = end;
  }
  node.suggested = keep(spans_);
}

void BestFirstSearch::arrive(StateId parent, Move move) {
  const std::optional<StateId> id = table_.insert(machine_.state());
  if (!id) return;
  const std::uint32_t depth = nodes_.empty() ? 0 : nodes_[parent].depth + 1;
  Node& node = nodes_.emplace_back(Node{parent, depth, move, distance_.estimate()});
  work_ += 40 * lists_.size() + unpacked_.size();
  if (node.estimate.open_goals == 0) {
    status_ = Status::Solved;
    return;
  }
  if (guide_ != nullptr) guide_->refine(node.estimate);
  if (node.estimate.dead_end) return;
  if (node.estimate.open_goals < nodes_[best_].estimate.open_goals) best_ = *id;
  for (OpenList& list : lists_)
    list.push({*id, parent, depth, node.estimate, machine_.state(), unpacked_});
  if (guide_ != nullptr) keep_suggestions(node);
}

BestFirstSearch::Status BestFirstSearch::advance() {
  if (status_ != Status::Searching) return status_;
  OpenList* next = nullptr;
  for (OpenList& list : lists_) {
    if (!list.empty() && (next == nullptr || list.turns < next->turns)) next = &list;
  }
  if (next == nullptr) return status_ = Status::Exhausted;
  // A list that has nothing to offer saves up no turns.
  for (OpenList& list : lists_) {
    if (list.empty()) list.turns = std::max(list.turns, next->turns);
  }
  const StateId id = next->choose();
  const Move move = next_move(id, next->scope());
  if (move.empty()) {
    next->pop();
    work_ += 20;
    return status_;
  }
  go_to(id);
  for (const Step& step : move) machine_.apply(step);
  const std::size_t known = nodes_.size();
  arrive(id, move);
  if (nodes_.size() > known) ++next->turns;
  return status_;
}

std::vector<Step> BestFirstSearch::plan() {
  std::vector<Move> moves;
  for (auto id = static_cast<StateId>(nodes_.size() - 1); id != 0; id = nodes_[id].parent)
    moves.push_back(nodes_[id].arrival);
  std::vector<Step> steps;
  machine_.load(task_.initial);
  for (; !moves.empty(); moves.pop_back()) {
    for (const Step& step : moves.back()) {
      if (const std::uint32_t done = machine_.apply(step)) steps.push_back({step.op, done});
    }
  }
  return steps;
}

}  // namespace ltlrace::planning
