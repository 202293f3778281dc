#include "portfolio/race/preparer.h"

#include <algorithm>
#include <csignal>
#include <utility>

#include "portfolio/process/parcel.h"

namespace ltlrace::portfolio {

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

void Preparer::run_passes(const Request& request, const Stop& stop) {
  budget_->slot(preparer_slot).spared = false;
  budget_->slot(preparer_slot).spared = carry_out({encode_request(request)}, {}, &stop);
  paused_ = process_.was_paused();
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

bool Preparer::carry_out(const Order& order, std::span<const int> descriptors, const Stop* stop) {
  if (!usable_ || !send_parcel(channel_.get(), encode_order(order), descriptors)) return false;
  const Reply reply = await_reply(stop);
  usable_ = reply.status == Status::Unknown && reply.detail.empty();
  if (!usable_) finish();  // So that it cannot carry out the order later.
  return usable_;
}

Reply Preparer::await_reply(const Stop* stop) {
  std::string line;
  const auto collect = [&](std::string_view block) { return !line.append(block).empty(); };
  const auto is_whole = [&] {
    // If someone has stopped it, every member would wait.
    if (const pid_t pid = budget_->slot(preparer_slot).pid) kill(pid, SIGCONT);
    return line.ends_with('\n') || line.size() > 64 * megabyte;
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
