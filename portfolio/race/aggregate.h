// From the ends of a race's members to the result of the race.
#pragma once

#include <vector>

#include "portfolio/race/race.h"

namespace ltlrace::portfolio {

struct FinishedMember {
  /// In the order of starting.
  std::size_t position;
  /// From the start of the race.
  Seconds time;
  MemberResult result;
};

/// Whether this reply wins a race on the spot.
inline bool is_final(const Reply& reply) { return is_verdict(reply.status) && !reply.provisional; }

/// Needs at least one member.
Result aggregate(std::vector<FinishedMember> members);

}  // namespace ltlrace::portfolio
