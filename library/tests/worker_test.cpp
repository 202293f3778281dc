// What a caller may rely on, whatever becomes of a worker.
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <future>

#include "library/tests/fixture.h"

namespace ltlrace::test {
namespace {

class Workers : public Sandboxed {
 protected:
  /// Nobody ever writes to it, so to read it never ends.
  static std::string silent_pipe(const std::string& path) {
    mkfifo(path.c_str(), 0600);
    return path;
  }

  static pid_t first_child() { return std::stoi(contents("/proc/thread-self/children")); }

  static Cause cause_of(const std::function<void()>& call) {
    try {
      call();
    } catch (const Failure& failure) {
      return failure.cause();
    }
    return Cause::None;
  }

  const Source endless_{"G(x > 3) & F(x < 2)"};
  const DecideOptions unravel_ = {.config = "unravel/z3+unravel/cvc5"};
};

TEST_F(Workers, EveryCallCanBeCancelledFromAnotherThread) {
  const std::string pipe = silent_pipe("pipe.toml");
  const std::vector<std::function<Cause(const Control&)>> calls = {
      [&](const Control& control) { return decide(endless_, unravel_, control).cause; },
      [&](const Control& control) {
        return verify(endless_, "False", unravel_, control).search.cause;
      },
      [&](const Control& control) { return check(endless_, {pipe}, {}, control).cause; },
      [&](const Control& control) {
        return check_certificate(endless_, {pipe}, {}, control).cause;
      },
      [&](const Control& control) {
        return cause_of([&] { monitor(endless_, {pipe}, {}, {}, control); });
      },
      [&](const Control& control) {
        return cause_of([&] { bench({.targets = {pipe}}, control); });
      },
      [&](const Control& control) {
        return cause_of([&] { encode(endless_, "unravel/z3", max_encoded_bound, control); });
      }};
  for (const auto& call : calls) {
    const Cancellation stop;
    const auto cancel_from_afar = [&] {
      std::async(std::launch::async, [&] { stop.cancel(); }).get();
    };
    EXPECT_EQ(call({.cancellation = stop, .on_wait = cancel_from_afar}), Cause::Cancelled);
    EXPECT_EQ(call({.cancellation = stop}), Cause::Cancelled);
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
  }
}

TEST_F(Workers, ACancelledCallWithoutAResultThrows) {
  const Cancellation stop;
  Monitor watch(Source("G p"));
  stop.cancel();
  const Control control = {stop};
  EXPECT_EQ(cause_of([&] { watch.step({{"p", true}}, control); }), Cause::Cancelled);
  EXPECT_EQ(cause_of([&] { load(example("leave.pnml"), {}, control); }), Cause::Cancelled);
  EXPECT_EQ(cause_of([&] { analyze(endless_, {}, control); }), Cause::Cancelled);
  EXPECT_EQ(cause_of([&] { report({"r.csv"}, "r.html", {}, control); }), Cause::Cancelled);
}

TEST_F(Workers, ACheckKeepsItsTimeLimit) {
  const CheckReport report = check(endless_, {silent_pipe("pipe")}, {.time_limit = 30ms});
  EXPECT_EQ(report.status, Acceptance::Unchecked);
  EXPECT_EQ(report.cause, Cause::Timeout);
  EXPECT_ERROR(check(endless_, {"pipe"}, {.time_limit = 0s}), "more than zero");
}

TEST_F(Workers, WhatACallbackThrowsEndsTheCall) {
  EXPECT_THROW(decide(endless_, unravel_, {.on_wait = [] { throw std::out_of_range("Ctrl-C"); }}),
               std::out_of_range);
}

TEST_F(Workers, ACrashIsOnlyAnAnswer) {
  const CheckReport report =
      check(endless_, {silent_pipe("pipe")}, {}, {.on_wait = [] { kill(first_child(), SIGKILL); }});
  EXPECT_EQ(report.cause, Cause::Fault);
  EXPECT_THAT(report.detail, HasSubstr("signal 9"));
  Monitor watch(Source("G p"));
  kill(first_child(), SIGKILL);
  EXPECT_EQ(cause_of([&] { watch.step({{"p", true}}); }), Cause::Fault);
}

TEST_F(Workers, AWorkerOfAnotherVersionIsRefused) {
  chmod(write("other", "#!/bin/sh\nexec '" + program() + "' call 0.0.1").c_str(), 0700);
  const Decision decision = decide(endless_, {}, {.worker = "./other"});
  EXPECT_EQ(decision.cause, Cause::Fault);
  EXPECT_THAT(decision.detail, HasSubstr("is of version " + version()));
}

TEST_F(Workers, NoWorkerOutlivesACallerThatIsKilled) {
  const std::string pipe = silent_pipe("pipe");
  const Control die = {.on_wait = [] { raise(SIGKILL); }};
  for (const bool racing : {true, false}) {
    if (fork() == 0) {
      racing ? void(decide(endless_, unravel_, die)) : void(check(endless_, {pipe}, {}, die));
      _exit(0);
    }
    // We inherit the orphans, and would wait for ever for one that stayed.
    int ended = 0;
    while (wait(nullptr) > 0) ++ended;
    EXPECT_GE(ended, 2);
  }
}

TEST_F(Workers, TheCallersSignalsAndLimitsStayAsTheyAre) {
  const auto state = [] {
    std::istringstream status(contents("/proc/thread-self/status"));
    std::string kept = contents("/proc/self/limits");
    for (std::string line; std::getline(status, line);) {
      for (const char* key : {"SigBlk", "SigIgn", "SigCgt", "Threads", "Cpus_allowed"}) {
        if (line.starts_with(key)) kept += line;
      }
    }
    return kept;
  };
  // With this, the kernel reaps our children for us.
  const auto previous = std::signal(SIGCHLD, SIG_IGN);
  const std::string before = state();
  const Control control = {.on_progress = [&](const Progress&) { EXPECT_EQ(state(), before); }};
  EXPECT_EQ(decide(Source("p"), {.cores = 1}, control).verdict, Verdict::Sat);
  EXPECT_EQ(bench({.families = {"counter=1"}}, control).runs.at(0).status, "sat");
  EXPECT_EQ(state(), before);
  std::signal(SIGCHLD, previous);
}

TEST_F(Workers, AMonitorOutlivesTheThreadThatMadeIt) {
  Monitor watch = std::async(std::launch::async, [] { return Monitor(Source("F p")); }).get();
  EXPECT_EQ(watch.step({{"p", true}}).words(), "satisfied");
}

}  // namespace
}  // namespace ltlrace::test
