#include "portfolio/worker/fork_server.h"

#include <sys/prctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>

#include "portfolio/process/parcel.h"
#include "portfolio/process/supervisor.h"
#include "portfolio/worker/huge_pages.h"

namespace ltlrace::portfolio {
namespace {

/// A solver's program gets the user's environment as it is.
void remove_worker_tunables() {
  const std::string name(worker_tunables.substr(0, worker_tunables.find('=')));
  const char* value = std::getenv(name.c_str());
  if (value != nullptr && name + '=' + value == worker_tunables) unsetenv(name.c_str());
}

}  // namespace

void show_as_worker(const std::string& request) {
  static const std::size_t room = read_small_file("/proc/self/cmdline").size();
  if (room == 0) return;
  std::string words = std::string("ltlrace") + '\0' + "worker" + '\0' + request;
  words.resize(room - 1, ' ');
  words.copy(program_invocation_name, words.size());
}

void ForkServer::serve(int budget_id, const Replier& replier) const {
  const std::shared_ptr<Budget> budget = Budget::attach(budget_id);
  const MessageBoard board;
  while (const std::optional<Parcel> parcel = receive_parcel(channel_descriptor)) {
    const Order order = decode_order(parcel->text);
    const Request request = decode_request({order.request});
    if (!order.position) {
      run_passes(request);
      replier.send(order.attempt ? attempt(request) : Reply());
      continue;
    }
    const std::function<void()> member = [&] {
      prctl(PR_SET_NAME, "ltlrace");
      leave_shared_page();
      show_as_worker(order.request);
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
