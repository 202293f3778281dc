// oneTBB tasks that wait for processes, and so each need a thread, however few cores there are.
#pragma once

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>

namespace ltlrace::portfolio {

class Tasks {
 public:
  /// For `most` tasks at once. If the program has capped oneTBB's threads lower, some start late.
  explicit Tasks(std::size_t most);

  /// Calls `body`, which may start tasks, and waits for them all, even if it throws. Then it throws
  /// the first exception of the body or a task.
  void run(const std::function<void()>& body);
  void start(std::function<void()> task);

 private:
  void perform_next();
  void attempt(const std::function<void()>& action);

  tbb::global_control threads_;
  tbb::task_arena arena_;
  tbb::task_group group_;

  // Tasks and their ends are handed over under a lock of ours, which the thread sanitizer can see.
  std::mutex mutex_;
  std::deque<std::function<void()>> waiting_;
  std::exception_ptr failure_;
};

}  // namespace ltlrace::portfolio
