#include "portfolio/race/tasks.h"

#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <utility>

// Defined only under the thread sanitizer, which cannot see into the system's oneTBB.
// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" [[gnu::weak]] void __tsan_release(void* address);
extern "C" [[gnu::weak]] void __tsan_acquire(void* address);
// NOLINTEND(bugprone-reserved-identifier)

namespace ltlrace::portfolio {
namespace {

/// The least of all requests applies, so a scheduler and its races must all ask for the same.
constexpr std::size_t thread_allowance = 1024;

/// Those of the whole process that have not ended, since they share one pool of threads.
std::atomic<int> open_tasks = 0;

}  // namespace

Tasks::Tasks(std::function<void()> on_failure, bool plain_threads)
    : on_failure_(std::move(on_failure)) {
  if (plain_threads) return;
  allowance_.emplace(tbb::global_control::max_allowed_parallelism, thread_allowance);
}

void Tasks::run(const std::function<void()>& body) {
  attempt(body);
  for (std::thread& thread : std::exchange(threads_, {})) thread.join();
  std::unique_lock lock(mutex_);
  ended_.wait(lock, [this] { return open_ == 0; });
  if (failure_) std::rethrow_exception(failure_);
}

void Tasks::start(std::function<void()> task) {
  if (allowance_) return enqueue(std::move(task));
  threads_.emplace_back([this, task = std::move(task)] { attempt(task); });
}

// oneTBB keeps as many threads awake as its arenas with waiting tasks ask for, and counts those
// that are busy in other arenas among them. So each task gets an arena that asks for a thread for
// every open task. The arena lives on until its task has run.
void Tasks::enqueue(std::function<void()> task) noexcept {
  const std::scoped_lock lock(mutex_);
  waiting_.push_back(std::move(task));
  if (__tsan_release != nullptr) __tsan_release(this);
  tbb::task_arena(++open_tasks + 1).enqueue([this] { perform_next(); });
  ++open_;
}

void Tasks::perform_next() {
  if (__tsan_acquire != nullptr) __tsan_acquire(this);
  attempt([this] {
    std::unique_lock lock(mutex_);
    const std::function<void()> task = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    task();
  });
  --open_tasks;
  const std::scoped_lock lock(mutex_);
  if (--open_ == 0) ended_.notify_one();
}

void Tasks::attempt(const std::function<void()>& action) {
  try {
    return action();
  } catch (...) {
    const std::scoped_lock lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
  }
  if (on_failure_) on_failure_();
}

}  // namespace ltlrace::portfolio
