// oneTBB tasks that wait for processes, and so each need a thread, however few cores there are.
#pragma once

#include <oneapi/tbb/global_control.h>

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

namespace ltlrace::portfolio {

class Tasks {
 public:
  /// If the program has capped oneTBB's threads, some tasks may start late. `on_failure` is
  /// called when the body or a task has thrown, and should make the others end. With
  /// `plain_threads`, each task is a std::thread, and oneTBB is not touched.
  explicit Tasks(std::function<void()> on_failure = {}, bool plain_threads = false);

  /// Calls `body`, which may start tasks, and waits for them all, even if it throws. Then it throws
  /// the first exception of the body or a task.
  void run(const std::function<void()>& body);
  /// If no thread can be made, it throws std::system_error with `plain_threads`. Otherwise the
  /// program terminates, as it does when oneTBB's threads fail to start one another.
  void start(std::function<void()> task);

 private:
  void enqueue(std::function<void()> task) noexcept;
  void perform_next();
  void attempt(const std::function<void()>& action);

  std::optional<tbb::global_control> allowance_;
  std::vector<std::thread> threads_;
  std::function<void()> on_failure_;

  // Tasks and their ends are handed over under a lock of ours, which the thread sanitizer can see.
  std::mutex mutex_;
  std::condition_variable ended_;
  std::size_t open_ = 0;
  std::deque<std::function<void()>> waiting_;
  std::exception_ptr failure_;
};

}  // namespace ltlrace::portfolio
