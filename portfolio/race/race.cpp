#include "portfolio/race/race.h"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "portfolio/race/aggregate.h"
#include "portfolio/race/tasks.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

constexpr Seconds least_grace{1};

SolverInput input_for(const OutsideSolver& solver, const RaceContext& context) {
  const auto& inputs = context.setup.inputs;
  if (!solver.format.empty() || inputs.contains("")) return inputs.at(solver.format);
  return {context.query.text, context.formula_path};
}

class Race {
 public:
  Race(Plan plan, const RaceContext& context)
      : plan_(std::move(plan)),
        context_(context),
        over_(context.setup.stop),
        inputs_(plan_.size()) {
    std::ranges::stable_sort(plan_, {}, &Member::delay);
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      const OutsideSolver* solver = plan_[i].outside();
      if (solver != nullptr) inputs_[i].emplace(*solver, input_for(*solver, context));
    }
    start_ = Clock::now();
  }

  std::vector<FinishedMember> run() {
    if (plan_.size() == 1) {
      watch(start_next());
    } else {
      Tasks watchers([this] { cancel_all(); });
      watchers.run([&] { start_members(watchers); });
    }
    return std::move(finished_);
  }

 private:
  struct StartedMember {
    StartedMember(const Member& member, std::size_t place, const RaceContext& context, Seconds now,
                  const std::optional<InputFile>& input)
        : position(place),
          start(now),
          running(member, place, context, time_left(context, now), input ? &*input : nullptr) {}

    std::size_t position;
    Seconds start;
    RunningMember running;
  };

  static std::optional<Seconds> time_left(const RaceContext& context, Seconds now) {
    const auto& limit = context.setup.limits.time;
    return limit ? std::optional(*limit - now) : std::nullopt;
  }

  Seconds elapsed() const { return Clock::now() - start_; }

  /// Starts each member when its turn comes. This thread then watches the last one itself.
  void start_members(Tasks& watchers) {
    while (started_.size() < plan_.size() && wait_until_due(plan_[started_.size()])) {
      StartedMember& started = start_next();
      if (started_.size() == plan_.size()) return watch(started);
      watchers.start([this, &started] { watch(started); });
    }
  }

  /// False if the race ends first.
  bool wait_until_due(const Member& member) {
    if (started_.empty()) return true;
    std::unique_lock lock(mutex_);
    changed_.wait_until(lock, start_ + member.delay, [&] { return dropouts_ > 0 || closed_; });
    if (elapsed() < member.delay && dropouts_ > 0) --dropouts_;
    return !closed_ && !over_.requested() &&
           time_left(context_, elapsed()).value_or(least_grace) > Seconds();
  }

  StartedMember& start_next() {
    const std::size_t position = started_.size();
    const Seconds now = position == 0 ? Seconds() : elapsed();
    return started_.emplace_back(plan_[position], position, context_, now, inputs_[position]);
  }

  void watch(StartedMember& started) {
    MemberResult result = started.running.wait(over_);
    const Seconds time = started.start + result.usage.wall;
    record({started.position, time, std::move(result)});
  }

  void record(FinishedMember member) {
    const std::scoped_lock lock(mutex_);
    const Reply& reply = member.result.reply;
    const bool enough = context_.setup.bound_is_enough && reply.cause == UnknownCause::Bound;
    if (is_final(reply) || reply.status == Status::BadInput || enough) {
      closed_ = true;
      over_.request();
    } else if (reply.provisional && !in_grace_) {
      in_grace_ = true;
      over_.request(std::max(least_grace, elapsed()));
    }
    ++dropouts_;
    finished_.push_back(std::move(member));
    changed_.notify_one();
  }

  void cancel_all() {
    const std::scoped_lock lock(mutex_);
    closed_ = true;
    over_.request();
    changed_.notify_one();
  }

  Plan plan_;
  const RaceContext& context_;
  const Stop over_;
  std::vector<std::optional<InputFile>> inputs_;  // Written before the clock starts.
  Clock::time_point start_;
  std::deque<StartedMember> started_;  // Only the thread that starts members changes it.

  std::mutex mutex_;  // Guards all below.
  std::condition_variable changed_;
  std::size_t dropouts_ = 0;
  bool closed_ = false;
  bool in_grace_ = false;
  std::vector<FinishedMember> finished_;
};

}  // namespace

Result race(const Plan& plan, const Query& query, const Setup& setup) {
  if (plan.empty() || plan.size() > max_members) {
    throw InputError("a race takes from 1 to " + std::to_string(max_members) + " members");
  }
  const MemoryFile formula(query.text);
  const auto budget = Budget::create(setup.limits.memory, setup.limits.cpu_time);
  const RaceContext context = {query, setup, formula.path(), *budget};
  Result result = aggregate(Race(plan, context).run());
  result.usage.peak_memory = std::max(result.usage.peak_memory, budget->peak());
  if (plan.size() > 1) result.reply.effort = result.reply.solver_calls = std::nullopt;
  return result;
}

}  // namespace ltlrace::portfolio
