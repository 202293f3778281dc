#include "benchmarks/run/scheduler.h"

#include <sys/resource.h>

#include <algorithm>
#include <condition_variable>
#include <list>
#include <mutex>

#include "portfolio/race/tasks.h"

namespace ltlrace::benchmarks {
namespace {

class Scheduler {
 public:
  Scheduler(RunSource& source, const BenchContext& context, std::vector<int> cores,
            const portfolio::Stop& stop, const Observer& observer)
      : source_(source),
        context_(context),
        observer_(observer),
        stop_(&stop),
        free_(std::move(cores)) {}

  void run() {
    portfolio::Tasks tasks([this] { cancel_all(); });
    tasks.run([&] {
      while (const std::optional<Job> job = next()) tasks.start([this, job] { perform(*job); });
    });
  }

 private:
  struct Assignment {
    Run run;
    std::vector<int> cores;
  };
  using Job = std::list<Assignment>::iterator;

  /// Waits for a run, and for cores to put it on.
  std::optional<Job> next() {
    std::unique_lock lock(mutex_);
    std::optional<Run> run;
    changed_.wait(lock, [&] {
      if (stop_.requested()) return true;
      if (!run && !free_.empty()) run = source_.take();
      return run ? run->config->cores <= free_.size() : running_.empty();
    });
    if (!run || stop_.requested()) return std::nullopt;
    const auto end = free_.begin() + static_cast<std::ptrdiff_t>(run->config->cores);
    const auto job = running_.insert(running_.end(), {std::move(*run), {free_.begin(), end}});
    free_.erase(free_.begin(), end);
    observer_.started(job->run);
    return job;
  }

  void perform(Job job) {
    std::unique_lock lock(mutex_);
    const Assignment assignment = *job;
    lock.unlock();
    Measurement measurement = context_.measure(assignment.run, assignment.cores, stop_);
    lock.lock();
    if (!measurement.cancelled) {
      observer_.finished(assignment.run, measurement);
      source_.finish(assignment.run, measurement.record);
    }
    free_.insert(free_.end(), job->cores.begin(), job->cores.end());
    running_.erase(job);
    changed_.notify_one();
  }

  void cancel_all() {
    const std::scoped_lock lock(mutex_);
    stop_.request();
    changed_.notify_one();
  }

  RunSource& source_;
  const BenchContext& context_;
  const Observer& observer_;
  const portfolio::Stop stop_;

  std::mutex mutex_;  // Guards the source, the observer, and all below.
  std::condition_variable changed_;
  std::vector<int> free_;
  std::list<Assignment> running_;
};

}  // namespace

void allow_descriptors(std::size_t cores) {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  const rlim_t needed = 64 + cores * 8 * portfolio::max_members;
  files.rlim_cur = std::clamp(needed, files.rlim_cur, files.rlim_max);
  setrlimit(RLIMIT_NOFILE, &files);
}

void schedule(RunSource& source, const BenchContext& context, std::vector<int> cores,
              const portfolio::Stop& stop, const Observer& observer) {
  allow_descriptors(cores.size());
  Scheduler(source, context, std::move(cores), stop, observer).run();
}

}  // namespace ltlrace::benchmarks
