#include "portfolio/tasks.h"

// Defined only under the thread sanitizer, which cannot see into the system's oneTBB.
// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" [[gnu::weak]] void __tsan_release(void* address);
extern "C" [[gnu::weak]] void __tsan_acquire(void* address);
// NOLINTEND(bugprone-reserved-identifier)

namespace ltlrace::portfolio {
namespace {

/// The least of all requests applies, so a scheduler and its races must all ask for the same.
constexpr std::size_t thread_allowance = 1024;

}  // namespace

// One slot of the arena is the calling thread's.
Tasks::Tasks(std::size_t most)
    : threads_(tbb::global_control::max_allowed_parallelism, thread_allowance),
      arena_(static_cast<int>(most) + 1) {}

void Tasks::run(const std::function<void()>& body) {
  arena_.execute([&] {
    attempt(body);
    group_.wait();
  });
  const std::scoped_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

void Tasks::start(std::function<void()> task) {
  {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back(std::move(task));
  }
  if (__tsan_release != nullptr) __tsan_release(this);
  // Unlike `run`, `enqueue` promises a thread even while nobody waits for the task.
  arena_.enqueue(group_.defer([this] { perform_next(); }));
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
}

void Tasks::attempt(const std::function<void()>& action) {
  std::exception_ptr thrown;
  try {
    action();
  } catch (...) {
    thrown = std::current_exception();
  }
  const std::scoped_lock lock(mutex_);
  if (!failure_) failure_ = std::move(thrown);
}

}  // namespace ltlrace::portfolio
