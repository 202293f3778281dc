#include "library/calls/server.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "engine/error.h"
#include "library/calls/monitor.h"
#include "library/interface/wire.h"

namespace ltlrace::library {
namespace {

/// The kernel then sends us SIGTERM when the caller dies, whatever we are doing.
bool hold_lifeline() {
  pollfd lifeline = {lifeline_descriptor, POLLIN, 0};
  return fcntl(socket_descriptor, F_SETFD, FD_CLOEXEC) == 0 &&
         fcntl(lifeline_descriptor, F_SETFD, FD_CLOEXEC) == 0 &&
         fcntl(lifeline_descriptor, F_SETOWN, getpid()) == 0 &&
         fcntl(lifeline_descriptor, F_SETSIG, SIGTERM) == 0 &&
         fcntl(lifeline_descriptor, F_SETFL, O_ASYNC) == 0 && poll(&lifeline, 1, 0) == 0;
}

class Server {
 public:
  /// The reply to a Call.
  Wire answer(Wire& request) try {
    Wire reply(request.channel(), MessageKind::Return);
    dispatch(take<std::string>(request), request, reply);
    return reply;
  } catch (const Disconnected&) {
    throw;
  } catch (const v1::Error& error) {
    return refusal(request, error);
  } catch (const InputError& error) {
    return refusal(request, error);
  } catch (const results::Error& error) {
    return refusal(request, error);
  } catch (const Unsupported& error) {
    return refusal(request, error);
  } catch (const std::bad_alloc&) {
    return failure(request, v1::Cause::Memout, "out of memory");
  } catch (const std::exception& error) {
    return failure(request, v1::Cause::Fault, std::string("internal fault: ") + error.what());
  }

 private:
  static Wire refusal(const Wire& request, const std::exception& error) {
    Wire reply(request.channel(), MessageKind::BadInput);
    put(reply, std::string(error.what()));
    return reply;
  }

  static Wire failure(const Wire& request, v1::Cause cause, const std::string& message) {
    Wire reply(request.channel(), MessageKind::Failed);
    put(reply, cause, message);
    return reply;
  }

  void dispatch(const std::string& name, Wire& request, Wire& reply) {
    const auto run = [&]<class Result, class... Arguments>(Result (*function)(Arguments...)) {
      invoke<Result, Arguments...>(function, request, reply);
    };
    if (name == "step_monitor") {
      const auto row = take<v1::Row>(request);
      return put(reply, monitor_.value().step(row, take<v1::Control>(request)));
    }
    if (name == "start_monitor") {
      const auto source = take<v1::Source>(request);
      const auto options = take<v1::MonitorOptions>(request);
      return void(monitor_.emplace(source, options, take<v1::Control>(request)));
    }
    if (name == "load") return put(reply, facts_of(take<v1::Source>(request)));
    if (name == "analyze") return run(v1::analyze);
    if (name == "bench") return run(v1::bench);
    if (name == "catalog") return run(v1::catalog);
    if (name == "check") return run(v1::check);
    if (name == "check_certificate") return run(v1::check_certificate);
    if (name == "compare") return run(v1::compare);
    if (name == "compare_configs") return run(v1::compare_configs);
    if (name == "convert") return run(v1::convert);
    if (name == "decide") return run(v1::decide);
    if (name == "dry_run") return run(v1::dry_run);
    if (name == "encode") return run(v1::encode);
    if (name == "frontier") return run(v1::frontier);
    if (name == "generate_instances") return run(v1::generate_instances);
    if (name == "merge") return run(v1::merge);
    if (name == "monitor") return run(v1::monitor);
    if (name == "reduce") return run(v1::reduce);
    if (name == "report") return run(v1::report);
    if (name == "track") return run(v1::track);
    if (name == "tune") return run(v1::tune);
    if (name == "verify") return run(v1::verify);
    throw std::logic_error("this worker has no function " + name);
  }

  std::optional<RowMonitor> monitor_;
};

}  // namespace

void serve_calls(const std::vector<std::string>& words) {
  if (words.size() == 1 && words[0] != v1::version())
    throw InputError("this worker is of version " + v1::version() + ", but its caller of " +
                     words[0]);
  if (words.size() != 1 || !hold_lifeline())
    throw InputError("only the library may start `ltlrace call`");
  prctl(PR_SET_CHILD_SUBREAPER, 1);  // So that we can wait for every descendant.
  Channel channel(socket_descriptor);
  Server server;
  try {
    while (true) {
      Wire request = channel.receive();
      channel.send(server.answer(request));
    }
  } catch (const Disconnected&) {
    std::signal(SIGTERM, SIG_IGN);
  }
  while (waitpid(-1, nullptr, 0) > 0 || errno == EINTR) continue;
  _exit(0);
}

}  // namespace ltlrace::library
