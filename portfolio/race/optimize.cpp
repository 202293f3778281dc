#include "portfolio/race/optimize.h"

#include "portfolio/race/run.h"

namespace ltlrace::portfolio {

Optimality optimize(Result& plan, const RaceConfig& config, Query query, Setup setup) {
  const std::optional<Seconds> limit = setup.limits.time;
  const Seconds spent = plan.usage.wall;
  const Clock::time_point start = Clock::now();
  const auto elapsed = [&] { return spent + Seconds(Clock::now() - start); };
  Optimality optimality;
  while (optimality.detail.empty()) {
    const std::optional<PlanFacts>& facts = plan.reply.plan_facts;
    if (!facts || (facts->has_metric && !facts->metric)) {
      optimality.detail = facts ? "its metric has no value" : "it is too long to be validated";
      break;
    }
    query.parse.better_than = facts->metric.value_or(std::to_string(facts->length));
    if (limit) setup.limits.time = *limit - elapsed();
    Result found = !limit || setup.limits.time > Seconds() ? run(config, query, setup)
                                                           : Result{{Status::Timeout, "timeout"}};
    const Reply& reply = found.reply;
    if (reply.status == Status::Sat) {
      plan = std::move(found);
      continue;
    }
    if (reply.status == Status::Wrong) plan.reply = reply;
    const bool interrupted = reply.status == Status::Cancelled;
    optimality = {reply.status == Status::Unsat, interrupted ? "interrupted" : reply.detail};
    break;
  }
  plan.usage.wall = elapsed();
  // The counts of one search would pass for those of all.
  plan.reply.effort = plan.reply.solver_calls = std::nullopt;
  return optimality;
}

}  // namespace ltlrace::portfolio
