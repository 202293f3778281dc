#include "portfolio/race/aggregate.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "portfolio/race/fault_log.h"

namespace ltlrace::portfolio {
namespace {

using Finished = std::vector<FinishedMember>;

/// The lower, the more a reply says about the race as a whole.
std::ptrdiff_t rank(const Reply& reply) {
  if (is_final(reply)) return -2;
  if (reply.provisional) return is_verdict(reply.status) ? -1 : 0;
  // A member that was cancelled or met a limit might yet have answered.
  constexpr std::array order = {Status::BadInput, Status::Wrong,  Status::Cancelled,
                                Status::Timeout,  Status::Memout, Status::Unknown,
                                Status::Error};
  return 1 + (std::ranges::find(order, reply.status) - order.begin());
}

bool outranks(const FinishedMember& a, const FinishedMember& b) {
  return std::pair(rank(a.result.reply), a.time) < std::pair(rank(b.result.reply), b.time);
}

std::optional<std::string> disagreement(const Finished& members) {
  const auto stated_verdict = [](const FinishedMember& member) {
    return member.result.stated_verdict;
  };
  const auto sat = std::ranges::find(members, Status::Sat, stated_verdict);
  const auto unsat = std::ranges::find(members, Status::Unsat, stated_verdict);
  if (sat == members.end() || unsat == members.end()) return std::nullopt;
  return fmt::format("the members disagree: {} says SAT, and {} says UNSAT", sat->result.name,
                     unsat->result.name);
}

/// The leading reason, then each member that dropped out for another.
std::string reasons(const std::string& leading, const Finished& members) {
  std::string text = leading;
  for (const FinishedMember& member : members) {
    const Reply& reply = member.result.reply;
    if (reply.detail == leading || reply.status == Status::Cancelled) continue;
    text += fmt::format("; {}: {}", member.result.name, reply.detail);
  }
  return text;
}

Usage total_usage(const Finished& members) {
  Usage total;
  for (const FinishedMember& member : members) {
    total.wall = std::max(total.wall, member.time);
    total.cpu += member.result.usage.cpu;
    total.peak_memory = std::max(total.peak_memory, member.result.usage.peak_memory);
  }
  return total;
}

}  // namespace

Result aggregate(Finished members) {
  for (const FinishedMember& member : members)
    log_if_fault(member.result.name, member.result.reply.detail);
  std::ranges::sort(members, {}, &FinishedMember::position);
  FinishedMember& best = *std::ranges::min_element(members, outranks);
  std::string witness = std::exchange(best.result.reply.witness, {});
  Result result = {.reply = best.result.reply, .usage = total_usage(members)};
  if (is_final(result.reply)) result.usage.wall = best.time;
  if (const auto conflict = disagreement(members)) {
    result.reply = {Status::Wrong, *conflict};
  } else if (is_verdict(result.reply.status)) {
    result.reply.witness = std::move(witness);
    result.winner = best.result.name;
    result.model = best.result.model;
  } else if (result.reply.status != Status::BadInput && !result.reply.provisional) {
    result.reply.detail = reasons(result.reply.detail, members);
  }
  // Without a winner, no one member's figures stand for the race.
  if (members.size() > 1 && result.winner.empty()) result.reply.stats.reset();
  for (FinishedMember& member : members) {
    member.result.model.reset();
    result.members.push_back(std::move(member.result));
  }
  return result;
}

}  // namespace ltlrace::portfolio
