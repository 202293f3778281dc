// Calling the library without the interpreter's lock, and Python from its callbacks.
#pragma once

#include <cxxabi.h>
#include <pybind11/pybind11.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <memory>
#include <thread>
#include <utility>

namespace ltlrace::python {

namespace py = pybind11;

/// While the interpreter ends, it calls pthread_exit in a daemon thread that asks for the lock.
/// Unwinding our frames would then touch Python's objects without the lock, or abort in a
/// destructor. So such a thread sleeps until the process is gone, as it does from Python 3.14 on.
template <class Function>
auto or_sleep_at_exit(const Function& function) {
  try {
    return function();
  } catch (const abi::__forced_unwind&) {
    for (;;) pause();
  }
}

template <class... Arguments>
py::object call(py::handle function, const Arguments&... arguments) {
  PyObject* result = or_sleep_at_exit(
      [&] { return PyObject_CallFunctionObjArgs(function.ptr(), arguments.ptr()..., nullptr); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

/// Runs Python's signal handlers. Ctrl-C throws KeyboardInterrupt.
inline void check_signals() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

inline void take_lock(PyThreadState* thread) {
  or_sleep_at_exit([&] { PyEval_RestoreThread(thread); });
}

template <class Function>
auto unlocked(const Function& function) {
  const std::unique_ptr<PyThreadState, void (*)(PyThreadState*)> back(PyEval_SaveThread(),
                                                                      take_lock);
  return function();
}

/// Wraps a callback, which the library must call in this thread, inside `unlocked`.
template <class Function>
auto locking(Function function) {
  return [function, thread = PyThreadState_Get()](const auto&... arguments) {
    take_lock(thread);
    const std::unique_ptr<PyThreadState, void (*)(PyThreadState*)> back(
        thread, [](PyThreadState*) { PyEval_SaveThread(); });
    return function(arguments...);
  };
}

/// How many threads of `abandonable` are inside the library.
inline std::atomic<int> working_threads{0};

/// For the few functions that have no worker to kill, and use no solver. They run in a thread,
/// which Ctrl-C leaves to finish alone. So `function` must own all that it uses.
template <class Function>
auto abandonable(Function function) {
  std::packaged_task<decltype(function())()> task(std::move(function));
  auto result = task.get_future();
  std::thread([task = std::move(task)]() mutable {
    ++working_threads;
    task();
    --working_threads;
  }).detach();
  const auto wait = [&] { return result.wait_for(std::chrono::milliseconds(50)); };
  while (unlocked(wait) != std::future_status::ready) {
    if (PyErr_CheckSignals() == 0) continue;
    // `exit` must not destroy the library's tables under a thread that still reads them.
    const auto skip_destructors = [](int status, void*) {
      if (working_threads == 0) return;
      std::fflush(nullptr);
      _exit(status);
    };
    on_exit(skip_destructors, nullptr);
    throw py::error_already_set();
  }
  return result.get();
}

}  // namespace ltlrace::python
