#include "portfolio/race/certify.h"

#include "portfolio/race/run.h"

namespace ltlrace::portfolio {

Certification certify(Reply& unsat, const RaceConfig& config, Query query, const Setup& setup) {
  if (setup.limits.time && *setup.limits.time <= Seconds()) return {.detail = "timeout"};
  query.certify = true;
  query.witness = WitnessFormat::None;
  Result found = run(config, query, setup);
  Reply& reply = found.reply;
  if (reply.status == Status::Unsat)
    return {std::move(reply.witness), found.winner, found.usage.wall};
  if (reply.status == Status::Sat || reply.status == Status::Wrong) {
    unsat = {Status::Wrong,
             "the search for a certificate contradicts the UNSAT: " +
                 (reply.status == Status::Sat ? found.winner + " says SAT" : reply.detail)};
  }
  return {{}, reply.status == Status::Cancelled ? "interrupted" : reply.detail, found.usage.wall};
}

}  // namespace ltlrace::portfolio
