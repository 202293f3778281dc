#include "portfolio/race/preparer.h"

#include <sys/single_threaded.h>

#include <algorithm>
#include <csignal>
#include <utility>

#include "portfolio/process/parcel.h"
#include "portfolio/worker/huge_pages.h"
#include "portfolio/worker/worker.h"

namespace ltlrace::portfolio {
namespace {

/// A fork spares the milliseconds in which a new worker loads its libraries. A measured run never
/// gets one, since it would not start like the runs of other solvers. Nor does a long text, whose
/// pages would count against the race.
bool can_be_a_fork(const RaceContext& context) {
  return !context.setup.wait_for_cleanup && __libc_single_threaded != 0 &&
         context.setup.program == this_program() && context.query.text.size() <= megabyte &&
         can_reserve_huge_pages();
}

}  // namespace

Preparer::Preparer(const RaceContext& context, std::shared_ptr<Budget> budget)
    : budget_(std::move(budget)),
      wait_for_cleanup_(context.setup.wait_for_cleanup),
      process_(start(context)) {}

Process Preparer::start(const RaceContext& context) {
  const Descriptor theirs = open_socket(channel_);
  Launch launch =
      worker_launch({.config = "", .query = context.query, .budget = budget_->id()}, context);
  launch.time = context.setup.limits.time;
  launch.channel = theirs.get();
  launch.outlived = true;
  if (can_be_a_fork(context))
    launch.body = [request = launch.command.back()] { serve_in_fork(request); };
  return {launch, *budget_, preparer_slot};
}

Preparer::~Preparer() { process_.end(wait_for_cleanup_); }

const Reply& Preparer::read(const Stop& stop) {
  if (reading_) return *reading_;
  reading_ = await_reply(&stop);
  usable_ = reading_->info.has_value();
  paused_ = process_.was_paused();
  budget_->slot(preparer_slot).spared = usable_;  // To kill it while it is idle would free nothing.
  return *reading_;
}

std::optional<Reply> Preparer::run_passes(const Request& request, bool attempt, const Stop& stop) {
  budget_->slot(preparer_slot).spared = false;
  std::optional<Reply> reply =
      carry_out({.request = encode_request(request), .attempt = attempt}, {}, &stop);
  budget_->slot(preparer_slot).spared = reply.has_value();
  paused_ = process_.was_paused();
  return reply;
}

Launch::Delegate Preparer::forking(std::size_t position) {
  return [this, position](const Launch& launch, std::array<int, 3> descriptors) -> pid_t {
    carry_out({launch.command.back(), position, launch.time, launch.nice, launch.demotion,
               launch.may_fork},
              descriptors, nullptr);
    return budget_->slot(position).supervisor;
  };
}

Usage Preparer::finish() {
  const Termination termination = process_.command(SupervisorCommand::EndSolver);
  return {termination.wall, termination.cpu, std::max(termination.peak_memory, peak_memory_)};
}

std::shared_ptr<const Transcript> Preparer::transcript(Transcript start) {
  const auto transcript = std::make_shared<Transcript>(std::move(start));
  transcript->termination = process_.command(SupervisorCommand::EndSolver);
  transcript->errors.append(process_.errors());
  return transcript;
}

std::optional<Reply> Preparer::carry_out(const Order& order, std::span<const int> descriptors,
                                         const Stop* stop) {
  if (!usable_ || !send_parcel(channel_.get(), encode_order(order), descriptors))
    return std::nullopt;
  Reply reply = await_reply(stop);
  usable_ = is_verdict(reply.status) || (reply.status == Status::Unknown && reply.detail.empty());
  if (usable_) return reply;
  finish();  // So that it cannot carry out the order later.
  return std::nullopt;
}

Reply Preparer::await_reply(const Stop* stop) {
  std::string line;
  const auto collect = [&](std::string_view block) { return !line.append(block).empty(); };
  const auto is_whole = [&] {
    // If someone has stopped it, every member would wait.
    if (const pid_t pid = budget_->slot(preparer_slot).pid) kill(pid, SIGCONT);
    return has_ended(line) || line.size() > 64 * megabyte;
  };
  const std::optional<Termination> ended = process_.read_until(is_whole, collect, stop);
  if (std::optional<Message> message = decode_message(std::move(line))) {
    peak_memory_ = message->peak_memory;
    return std::move(message->reply);
  }
  if (ended) return failure_of(*ended, process_.errors(), *budget_);
  return stop != nullptr && stop->requested()
             ? Reply{Status::Cancelled, "cancelled"}
             : Reply{Status::Error, "the worker's output is no reply"};
}

}  // namespace ltlrace::portfolio
