#include "portfolio/race/aggregate.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace ltlrace::portfolio {
namespace {

using Finishes = std::vector<Finish>;

/// The lower, the more a reply says about the race as a whole.
std::ptrdiff_t rank(const Reply& reply) {
  if (is_final(reply)) return -2;
  if (reply.provisional) return is_verdict(reply.status) ? -1 : 0;
  // A member that was cancelled or met a limit might yet have answered.
  constexpr std::array order = {Status::BadInput, Status::Cancelled, Status::Timeout,
                                Status::Memout,   Status::Unknown,   Status::Error};
  return 1 + (std::ranges::find(order, reply.status) - order.begin());
}

bool outranks(const Finish& a, const Finish& b) {
  return std::pair(rank(a.result.reply), a.time) < std::pair(rank(b.result.reply), b.time);
}

std::optional<std::string> disagreement(const Finishes& finishes) {
  const auto claim = [](const Finish& finish) { return finish.result.claim; };
  const auto sat = std::ranges::find(finishes, Status::Sat, claim);
  const auto unsat = std::ranges::find(finishes, Status::Unsat, claim);
  if (sat == finishes.end() || unsat == finishes.end()) return std::nullopt;
  return fmt::format("the members disagree: {} says SAT, and {} says UNSAT", sat->result.name,
                     unsat->result.name);
}

/// The leading reason, then each member that dropped out for another.
std::string reasons(const std::string& leading, const Finishes& finishes) {
  std::string text = leading;
  for (const Finish& finish : finishes) {
    const Reply& reply = finish.result.reply;
    if (reply.detail == leading || reply.status == Status::Cancelled) continue;
    text += fmt::format("; {}: {}", finish.result.name, reply.detail);
  }
  return text;
}

Usage total_usage(const Finishes& finishes) {
  Usage total;
  for (const Finish& finish : finishes) {
    total.wall = std::max(total.wall, finish.time);
    total.cpu += finish.result.usage.cpu;
    total.peak_memory = std::max(total.peak_memory, finish.result.usage.peak_memory);
  }
  return total;
}

}  // namespace

Result judge(Finishes finishes) {
  std::ranges::sort(finishes, {}, &Finish::position);
  Finish& best = *std::ranges::min_element(finishes, outranks);
  std::string witness = std::exchange(best.result.reply.witness, {});
  Result result = {.reply = best.result.reply, .usage = total_usage(finishes)};
  if (is_final(result.reply)) result.usage.wall = best.time;
  if (const auto conflict = disagreement(finishes)) {
    result.reply = {Status::Wrong, *conflict};
  } else if (is_verdict(result.reply.status)) {
    result.reply.witness = std::move(witness);
    result.winner = best.result.name;
  } else if (result.reply.status != Status::BadInput && !result.reply.provisional) {
    result.reply.detail = reasons(result.reply.detail, finishes);
  }
  for (Finish& finish : finishes) result.members.push_back(std::move(finish.result));
  return result;
}

}  // namespace ltlrace::portfolio
