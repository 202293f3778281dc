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

class Race {
 public:
  Race(Plan plan, const Field& field)
      : plan_(std::move(plan)), field_(field), over_(field.setup.stop) {
    std::ranges::stable_sort(plan_, {}, &Member::delay);
  }

  std::vector<Finish> run() {
    if (plan_.size() == 1) {
      watch(start_next());
    } else {
      Tasks watchers;
      watchers.run([&] { conduct(watchers); });
    }
    return std::move(finishes_);
  }

 private:
  struct Entrant {
    Entrant(const Member& member, std::size_t place, const Field& field, Seconds now)
        : position(place), start(now), running(member, place, field, time_left(field, now)) {}

    std::size_t position;
    Seconds start;
    RunningMember running;
  };

  static std::optional<Seconds> time_left(const Field& field, Seconds now) {
    const auto& limit = field.setup.limits.time;
    return limit ? std::optional(*limit - now) : std::nullopt;
  }

  Seconds elapsed() const { return Clock::now() - start_; }

  /// Starts each member when its turn comes. This thread then watches the last one itself.
  void conduct(Tasks& watchers) {
    try {
      while (entrants_.size() < plan_.size() && await_turn(plan_[entrants_.size()])) {
        Entrant& entrant = start_next();
        if (entrants_.size() == plan_.size()) return watch(entrant);
        watchers.start([this, &entrant] { watch(entrant); });
      }
    } catch (...) {
      call_off();
      throw;
    }
  }

  /// False if the race ends first.
  bool await_turn(const Member& member) {
    if (entrants_.empty()) return true;
    std::unique_lock lock(mutex_);
    changed_.wait_until(lock, start_ + member.delay, [&] { return vacancies_ > 0 || closed_; });
    if (elapsed() < member.delay && vacancies_ > 0) --vacancies_;
    return !closed_ && !over_.requested() &&
           time_left(field_, elapsed()).value_or(least_grace) > Seconds();
  }

  Entrant& start_next() {
    const std::size_t position = entrants_.size();
    const Seconds now = position == 0 ? Seconds() : elapsed();
    return entrants_.emplace_back(plan_[position], position, field_, now);
  }

  void watch(Entrant& entrant) {
    try {
      MemberResult result = entrant.running.wait(over_);
      const Seconds time = entrant.start + result.usage.wall;
      record({entrant.position, time, std::move(result)});
    } catch (...) {
      call_off();
      throw;
    }
  }

  void record(Finish finish) {
    const std::scoped_lock lock(mutex_);
    const Reply& reply = finish.result.reply;
    if (is_final(reply) || reply.status == Status::BadInput) {
      closed_ = true;
      over_.request();
    } else if (reply.provisional && !in_grace_) {
      in_grace_ = true;
      over_.request(std::max(least_grace, elapsed()));
    }
    ++vacancies_;
    finishes_.push_back(std::move(finish));
    changed_.notify_one();
  }

  void call_off() {
    const std::scoped_lock lock(mutex_);
    closed_ = true;
    over_.request();
    changed_.notify_one();
  }

  Plan plan_;
  const Field& field_;
  const Stop over_;
  const Clock::time_point start_ = Clock::now();
  std::deque<Entrant> entrants_;  // Only the conducting thread changes it.

  std::mutex mutex_;  // Guards all below.
  std::condition_variable changed_;
  std::size_t vacancies_ = 0;
  bool closed_ = false;
  bool in_grace_ = false;
  std::vector<Finish> finishes_;
};

}  // namespace

Result race(const Plan& plan, const Query& query, const Setup& setup) {
  if (plan.empty() || plan.size() > max_members) {
    throw InputError("a race takes from 1 to " + std::to_string(max_members) + " members");
  }
  const MemoryFile formula(query.text);
  const auto ledger = Ledger::create(setup.limits.memory);
  const Field field = {query, setup, formula.path(), *ledger};
  Result result = judge(Race(plan, field).run());
  result.usage.peak_memory = std::max(result.usage.peak_memory, ledger->peak());
  if (plan.size() > 1) result.reply.effort = result.reply.solver_calls = std::nullopt;
  return result;
}

}  // namespace ltlrace::portfolio
