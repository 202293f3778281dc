#include "portfolio/worker/fork_server.h"

#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <string>

#include "portfolio/process/parcel.h"
#include "portfolio/process/supervisor.h"

namespace ltlrace::portfolio {
namespace {

/// So that `ps` tells the members apart. The request is the third of our arguments, which lie one
/// after another, and only as much fits as the preparer's own request took.
void show_as_argument(const std::string& request) {
  char* argument = program_invocation_name;
  for (int skipped = 0; skipped < 2; ++skipped) argument += std::strlen(argument) + 1;
  const std::size_t room = std::strlen(argument);
  std::fill(argument + request.copy(argument, room), argument + room, ' ');
}

/// A solver's program gets the user's environment as it is.
void remove_worker_tunables() {
  const std::string name(worker_tunables.substr(0, worker_tunables.find('=')));
  const char* value = std::getenv(name.c_str());
  if (value != nullptr && name + '=' + value == worker_tunables) unsetenv(name.c_str());
}

}  // namespace

void ForkServer::serve(int budget_id, const Replier& replier) const {
  const std::shared_ptr<Budget> budget = Budget::attach(budget_id);
  const MessageBoard board;
  while (const std::optional<Parcel> parcel = receive_parcel(channel_descriptor)) {
    const Order order = decode_order(parcel->text);
    const Request request = decode_request({order.request});
    if (!order.position) {
      run_passes(request);
      replier.send({});
      continue;
    }
    const std::function<void()> member = [&] {
      prctl(PR_SET_NAME, "ltlrace");
      show_as_argument(order.request);
      if (order.may_fork) remove_worker_tunables();
      const Replier own;
      own.guard([&] { search(request, own, *board.mailbox(*order.position)); });
    };
    const std::vector<Descriptor>& ends = parcel->descriptors;
    budget->slot(*order.position).supervisor = start_supervisor(
        {.descriptors = {STDIN_FILENO, ends.at(0).get(), ends.at(1).get(), ends.at(2).get(), -1},
         .budget = budget.get(),
         .member = *order.position,
         .body = &member,
         .time = order.time,
         .nice = order.nice,
         .demotion = order.demotion,
         .may_fork = order.may_fork});
    replier.send({});
  }
  _exit(0);
}

}  // namespace ltlrace::portfolio
