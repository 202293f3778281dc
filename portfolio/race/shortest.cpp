#include "portfolio/race/shortest.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "portfolio/race/run.h"
#include "support/text.h"

namespace ltlrace::portfolio {
namespace {

constexpr Seconds default_step_limit{60};

/// A model that could not be checked does not replace one that was.
bool improves(const Reply& found, std::uint64_t states, const Reply& model) {
  return found.status == Status::Sat && found.length <= states &&
         (found.witness_checked || !model.witness_checked);
}

}  // namespace

// A model is often a shortest one already, so the first search asks for one state less. The others
// come from below, where searches are cheap: by doubling, and then by bisection.
LengthBound minimise_length(Result& model, const BoundedRace& search) {
  LengthBound bound;
  for (bool first = true; bound.least < model.reply.length; first = false) {
    const std::uint64_t most = *model.reply.length - 1;
    const std::uint64_t states =
        first ? most : std::min(2 * bound.least, std::midpoint(bound.least, most));
    Result found = search(states, first);
    const Reply& reply = found.reply;
    if (reply.status == Status::Wrong) {
      model.reply = reply;
    } else if (reply.status == Status::Unsat ||
               (reply.status == Status::Sat && reply.length < bound.least)) {
      model.reply = {Status::Wrong,
                     fmt::format("the searches for a shorter model disagree, where {} says {}",
                                 found.winner, name(reply.status))};
    } else if (improves(reply, states, model.reply)) {
      model = std::move(found);
    } else if (reply.cause == UnknownCause::Bound) {
      bound.least = states + 1;
    } else if (!first || reply.status == Status::Cancelled) {
      const std::string why =
          reply.status == Status::Sat ? "its model could not be checked" : reply.detail;
      bound.obstacle = fmt::format("the search for one of at most {} failed ({})",
                                   counted(states, "state"), why);
      break;
    }
  }
  return bound;
}

LengthBound shorten(Result& model, const RaceConfig& config, Query query, Setup setup) {
  const std::optional<Seconds> limit = setup.limits.time;
  const Seconds spent = model.usage.wall;
  const Clock::time_point start = Clock::now();
  const auto elapsed = [&] { return spent + Seconds(Clock::now() - start); };
  setup.bound_is_enough = true;
  LengthBound bound = minimise_length(model, [&](std::uint64_t states, bool first) {
    query.bound = states - 1;
    setup.limits.time =
        limit ? (*limit - elapsed()) / (first ? 2 : 1) : std::max(default_step_limit, 10 * spent);
    return setup.limits.time > Seconds() ? run(config, query, setup)
                                         : Result{{Status::Timeout, "timeout"}};
  });
  model.usage.wall = elapsed();
  // The counts of one search would pass for those of all.
  model.reply.effort = model.reply.solver_calls = std::nullopt;
  return bound;
}

}  // namespace ltlrace::portfolio
