#include "portfolio/race/race.h"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <numeric>
#include <tuple>
#include <utility>

#include "portfolio/race/aggregate.h"
#include "portfolio/race/preparer.h"
#include "portfolio/race/tasks.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

constexpr Seconds least_grace{1};
/// On a longer text, one step of a search may take longer than a whole attempt should.
constexpr std::size_t longest_attempted_text = megabyte / 16;

SolverInput input_for(const OutsideSolver& solver, const RaceContext& context) {
  const auto& inputs = context.setup.inputs;
  if (!solver.format.empty() || inputs.contains("")) return inputs.at(solver.format);
  return {context.query.text, context.formula_path};
}

bool is_worker(const Member& member) { return member.outside() == nullptr; }

/// Which members share the passes that the most of them need. None, if no two need the same.
std::vector<bool> sharers_of_passes(const Plan& plan, const Query& query) {
  std::vector<std::string> keys;
  std::map<std::string, int> counts;
  std::optional<std::string> commonest;
  for (const Member& member : plan) {
    const auto* config = std::get_if<Config>(&member.solver);
    const std::string& key = keys.emplace_back(
        config != nullptr && plan.size() > 1
            ? preparation_key(*config, {.bound = query.bound, .certify = query.certify})
            : "");
    if (!key.empty() && ++counts[key] > (commonest ? counts[*commonest] : 1)) commonest = key;
  }
  std::vector<bool> shares;
  shares.reserve(keys.size());
  for (const std::string& key : keys) shares.push_back(key == commonest);
  return shares;
}

class Race {
 public:
  /// With a `budget`, which is then attachable, it starts a preparer.
  Race(Plan plan, const RaceContext& context, const OnReading& on_reading,
       const std::shared_ptr<Budget>& budget)
      : context_(context), on_reading_(on_reading), over_(context.setup.stop) {
    if (!on_reading.choose) adopt(std::move(plan));
    start_ = delays_start_ = Clock::now();
    if (budget) preparer_ = std::make_shared<Preparer>(context, budget);
  }

  Result run() {
    if (plan_.size() == 1) {
      start_members(nullptr);
    } else {
      Tasks watchers([this] { cancel_all(); }, context_.setup.plain_threads);
      watchers.run([&] {
        start_members(&watchers);
        if (preparer_) preparer_->finish();  // It then ends while the members do.
      });
    }
    Result result = finished_.empty() ? Result{without_members(), "", {elapsed()}}
                                      : aggregate(std::move(finished_));
    if (!preparer_) return result;
    const Usage shared = preparer_->finish();
    result.usage.cpu += shared.cpu;
    result.usage.peak_memory = std::max(result.usage.peak_memory, shared.peak_memory);
    for (MemberResult& member : result.members) member.parent_paused |= preparer_->was_paused();
    return result;
  }

  const std::shared_ptr<Preparer>& preparer() const { return preparer_; }

 private:
  void adopt(Plan plan) {
    if (plan.size() > max_members) {
      throw InputError("a race takes at most " + std::to_string(max_members) + " members");
    }
    plan_ = std::move(plan);
    std::ranges::stable_sort(plan_, {}, &Member::delay);
    shares_passes_ = sharers_of_passes(plan_, context_.query);
    for (const Member& member : plan_) {
      std::optional<InputFile>& input = inputs_.emplace_back();
      if (const auto* solver = member.outside())
        input.emplace(*solver, input_for(*solver, context_));
    }
  }

  Seconds elapsed() const { return Clock::now() - start_; }

  std::optional<Seconds> time_left() const {
    const auto& limit = context_.setup.limits.time;
    const bool is_first = !preparer_ && started_.empty();
    return limit ? std::optional(*limit - (is_first ? Seconds() : elapsed())) : std::nullopt;
  }

  /// Of those that are due together, no member waits for a preparation that it does not need.
  std::vector<std::size_t> starting_order() const {
    std::vector<std::size_t> order(plan_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
      return std::tuple(plan_[i].delay, is_worker(plan_[i]), shares_passes_[i]);
    });
    return order;
  }

  /// Starts each member when its turn comes. This thread then watches the last one itself.
  void start_members(Tasks* watchers) {
    if (on_reading_.choose && read()) adopt(on_reading_.choose(*preparer_->read(over_).info));
    if (is_won_by_attempt()) return;
    const std::vector<std::size_t> order = starting_order();
    for (const std::size_t position : order) {
      if (!wait_until_due(plan_[position])) return;
      const bool forked = preparer_ && is_worker(plan_[position]);
      if (std::optional<Reply> failure = forked ? prepare_for(position) : std::nullopt) {
        record_unstarted(position, std::move(*failure));
        continue;
      }
      const std::optional<InputFile>& input = inputs_[position];
      const std::optional<Seconds> time = time_left();
      RunningMember& member = started_.emplace_back(
          plan_[position], position, context_, time, input ? &*input : nullptr,
          forked ? preparer_->forking(position) : nullptr);
      const bool starts_clock = !preparer_ && started_.size() == 1;
      const auto watch = [=, this, &member] {
        MemberResult result = member.wait(over_);
        const Seconds start = starts_clock ? Seconds() : member.started() - start_;
        record({position, start + result.usage.wall, std::move(result)});
      };
      position == order.back() ? watch() : watchers->start(watch);
    }
  }

  /// Waits for the preparer. False if it could not read the formula.
  bool read() {
    const std::optional<FormulaInfo>& info = preparer_->read(over_).info;
    if (!info || std::exchange(has_read_, true)) return info.has_value();
    if (on_reading_.notify) on_reading_.notify(*info);
    delays_start_ = Clock::now();
    return true;
  }

  /// The checks of a certificate, and of a model with quantifiers, would start an SMT solver.
  bool is_won_by_attempt() {
    const auto position =
        static_cast<std::size_t>(std::ranges::find_if(plan_, &Member::attempt) - plan_.begin());
    if (position == plan_.size() || !shares_passes_[position] || context_.query.certify ||
        context_.query.text.size() > longest_attempted_text ||
        !std::ranges::all_of(plan_, is_worker) || !read() ||
        preparer_->read(over_).info->features.quantifiers) {
      return false;
    }
    Reply reply = run_passes(position, true).value_or(Reply());
    // It was still making its way without a solver. On a wide formula a single step takes so long.
    if (reply.cause == UnknownCause::Cancelled && !preparer_->read(over_).info->shape.wide)
      plan_[position].delay = {};
    if (!is_verdict(reply.status)) return false;
    record_unstarted(position, std::move(reply));
    return true;
  }

  std::optional<Reply> run_passes(std::size_t position, bool attempt) {
    if (std::exchange(has_run_passes_, true)) return std::nullopt;
    const Clock::time_point before = Clock::now();
    std::optional<Reply> reply =
        preparer_->run_passes(request_for(plan_[position], context_.query), attempt, over_);
    delays_start_ += Clock::now() - before;
    return reply;
  }

  /// Waits for as much of the preparation as the member shares. Returns why it then cannot start.
  std::optional<Reply> prepare_for(std::size_t position) {
    if (!read()) return preparer_->read(over_);
    if (!shares_passes_[position]) return std::nullopt;
    run_passes(position, false);
    if (is_open()) return std::nullopt;
    return over_.requested() ? Reply{Status::Cancelled, "cancelled"}
                             : Reply{Status::Timeout, "timeout"};
  }

  void record_unstarted(std::size_t position, Reply reply) {
    MemberResult result = {plan_[position].name(), std::move(reply), {elapsed()}, {}};
    Transcript start = worker_transcript(request_for(plan_[position], context_.query), context_);
    if (is_verdict(result.reply.status)) {
      result.stated_verdict = result.reply.status;
      start.termination = {.cause = ExitCause::Released, .wall = result.usage.wall};
      result.transcript = std::make_shared<Transcript>(std::move(start));
    } else {
      result.transcript = preparer_->transcript(std::move(start));
    }
    result.signalled = result.transcript->termination.cause == ExitCause::Signalled;
    record({position, elapsed(), std::move(result)});
  }

  /// Why the plan is empty.
  Reply without_members() {
    if (!has_read_) return preparer_->read(over_);
    return {Status::Unknown, "no member takes this kind of formula", UnknownCause::Unsupported};
  }

  /// Whether another member may still start.
  bool is_open() const {
    return !over_.requested() && time_left().value_or(least_grace) > Seconds();
  }

  /// False if the race ends first.
  bool wait_until_due(const Member& member) {
    std::unique_lock lock(mutex_);
    if (started_.empty() && finished_.empty()) return true;
    const Clock::time_point due = delays_start_ + member.delay;
    changed_.wait_until(lock, due, [&] { return dropouts_ > 0 || closed_; });
    if (Clock::now() < due && dropouts_ > 0) --dropouts_;
    return !closed_ && is_open();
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

  const RaceContext& context_;
  const OnReading& on_reading_;
  const Stop over_;
  Clock::time_point start_;

  // Only the thread that starts members changes these.
  Plan plan_;
  std::vector<bool> shares_passes_;
  std::deque<std::optional<InputFile>> inputs_;
  Clock::time_point delays_start_;  // They leave out the preparation.
  bool has_read_ = false;
  bool has_run_passes_ = false;
  std::shared_ptr<Preparer> preparer_;
  std::deque<RunningMember> started_;

  std::mutex mutex_;  // Guards all below.
  std::condition_variable changed_;
  std::size_t dropouts_ = 0;
  bool closed_ = false;
  bool in_grace_ = false;
  std::vector<FinishedMember> finished_;
};

void take_model(Result& result, const Stop* stop) {
  std::string text;
  const std::string failure = std::exchange(result.model, {})
                                  ->read(
                                      [&](std::string_view block) {
                                        text += block;
                                        return true;
                                      },
                                      stop);
  result.reply.witness = std::move(text);
  if (failure.empty()) return;
  result.reply = {stop != nullptr && stop->requested() ? Status::Cancelled : Status::Error,
                  result.winner + " says SAT, but its model could not be written: " + failure};
  result.winner.clear();
}

}  // namespace

Result race(const Plan& plan, const Query& query, const Setup& setup, const OnReading& on_reading) {
  if (plan.empty() && !on_reading.choose) throw InputError("a race needs a member");
  const auto workers = std::ranges::count_if(plan, is_worker);
  const bool prepares = on_reading.choose || workers > (on_reading.notify ? 0 : 1);
  const MemoryFile formula(query.text);
  const auto budget = prepares
                          ? Budget::create_attachable(setup.limits.memory, setup.limits.cpu_time)
                          : Budget::create(setup.limits.memory, setup.limits.cpu_time);
  const RaceContext context = {query, setup, formula.path(), *budget};
  Race running(plan, context, on_reading, prepares ? budget : nullptr);
  Result result = running.run();
  result.usage.peak_memory = std::max(result.usage.peak_memory, budget->peak());
  if (plan.size() > 1 || on_reading.choose) {
    result.reply.effort = result.reply.solver_calls = std::nullopt;
  }
  if (!result.model) return result;
  result.model->hold(prepares ? std::shared_ptr<void>(running.preparer()) : budget);
  if (!setup.defer_model) take_model(result, setup.stop);
  return result;
}

}  // namespace ltlrace::portfolio
