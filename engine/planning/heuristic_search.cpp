// Three searches share the time. One is guided by relaxed plans. Another is guided too, but starts
// again and again with other ties, since an early mistake can be beyond repair. The third knows
// only the distance to the goals, and so visits many more states: it wins where the relaxation
// misleads.
#include "engine/planning/heuristic_search.h"

#include <algorithm>
#include <array>
#include <memory>

#include "engine/actions/plan.h"
#include "engine/planning/best_first.h"
#include "engine/planning/outcomes.h"

namespace ltlrace::planning {
namespace {

/// Where the actions may miss models, other strategies deserve the time and the memory.
constexpr std::uint64_t most_inexact_work = 100'000'000;
/// The unit of the restarts' lengths, in states without progress.
constexpr std::size_t shortest_run = 300;

class Searches {
 public:
  Searches(CompiledTask& task, const HeuristicOptions& options)
      : machine_(task),
        guide_(machine_, {options.lookahead, options.resources}),
        dominance_(options.dominance) {
    start(Guided, {{Order::Whole, Scope::Suggested},
                   {Order::Nearest, Scope::Suggested},
                   {Order::NovelWhole, Scope::All},
                   {Order::NovelGoals, Scope::All},
                   {Order::Types, Scope::All}});
    start(Blind, {{Order::Distance, Scope::All},
                  {Order::NovelDistance, Scope::All},
                  {Order::Local, Scope::Long},
                  {Order::Types, Scope::All}});
  }

  /// Gives a move to the search that has worked least.
  BestFirstSearch::Status advance() {
    current_ = static_cast<Slot>(std::ranges::min_element(work_) - work_.begin());
    const std::unique_ptr<BestFirstSearch>& search = searches_[current_];
    const std::uint64_t shared = machine_.work + guide_.work();
    if (current_ == Restarting && (!search || search->stagnation() > shortest_run * run_length_))
      restart();
    const std::uint64_t own = search->work();
    const BestFirstSearch::Status status = search->advance();
    work_[current_] += 1 + machine_.work + guide_.work() - shared + search->work() - own;
    return status;
  }

  std::vector<Step> plan() { return searches_[current_]->plan(); }
  std::uint64_t work() const { return work_[Guided] + work_[Blind] + work_[Restarting]; }

 private:
  enum Slot : std::uint8_t { Guided, Blind, Restarting };

  void start(Slot slot, std::vector<std::pair<Order, Scope>> lists, Reach reach = Reach::Far) {
    searches_[slot] = std::make_unique<BestFirstSearch>(
        machine_,
        SearchOptions{slot == Blind ? nullptr : &guide_, reach, dominance_, std::move(lists)});
  }

  /// The lengths follow Luby's sequence, as Knuth computes it.
  void restart() {
    if ((run_number_ & -run_number_) == run_length_) {
      ++run_number_;
      run_length_ = 1;
    } else {
      run_length_ *= 2;
    }
    guide_.shuffle(random_);
    using enum Order;
    static constexpr std::array kinds{
        std::tuple(Deepest, NovelGoals, Reach::Near), std::tuple(Nearest, NovelGoals, Reach::Near),
        std::tuple(Deepest, NovelWhole, Reach::Far), std::tuple(Whole, NovelWhole, Reach::Near),
        std::tuple(Whole, NovelGoals, Reach::Far)};
    const auto [greedy, complete, reach] = kinds[restarts_++ % kinds.size()];
    start(Restarting, {{greedy, Scope::Suggested}, {complete, Scope::All}}, reach);
  }

  Machine machine_;
  Guide guide_;
  bool dominance_;
  std::array<std::unique_ptr<BestFirstSearch>, 3> searches_;
  std::array<std::uint64_t, 3> work_ = {};
  Slot current_ = Guided;
  Random random_;
  std::size_t run_number_ = 1;
  std::size_t run_length_ = 1;
  std::size_t restarts_ = 0;
};

}  // namespace

Outcome search_heuristically(Task& task, const HeuristicOptions& options) {
  using enum BestFirstSearch::Status;
  const ActionTask actions = action_task_of(task.problem, {task.bound, true});
  CompiledTask compiled(actions);
  Searches searches(compiled, options);
  BestFirstSearch::Status status = Searching;
  while (status == Searching && (actions.exact || searches.work() < most_inexact_work)) {
    task.effort.throw_if_cancelled();
    status = searches.advance();
  }
  task.effort.units += searches.work();
  if (status != Solved)
    return outcome_without_plan(task, actions, "a search of all reachable states finds no goal");
  ActionPlan plan;
  for (const Step& step : searches.plan())
    append_step(plan, {compiled.operators[step.op].action, step.count});
  return outcome_of_plan(task, actions, compiled, plan);
}

}  // namespace ltlrace::planning
