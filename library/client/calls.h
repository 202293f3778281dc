// One call in a worker of its own.
#pragma once

#include "library/client/session.h"

namespace ltlrace::library {

/// Its result, or else what `instead` makes of the failure.
template <class Result, class Instead, class... Arguments>
Result call_or(const Instead& instead, const char* name, const v1::Control& control,
               const CallLimits& limits, const Arguments&... arguments) {
  Session session(find_worker(control.worker));
  std::optional<Wire> reply = session.call(name, control, limits, arguments...);
  if (!reply) return instead(session.failure());
  if constexpr (!std::is_void_v<Result>) return take<Result>(*reply);
}

/// Throws v1::Failure if there is no result.
template <class Result, class... Arguments>
Result call(const char* name, const v1::Control& control, const CallLimits& limits,
            const Arguments&... arguments) {
  const auto raise = [](const v1::Failure& failure) -> Result { throw failure; };
  return call_or<Result>(raise, name, control, limits, arguments...);
}

}  // namespace ltlrace::library
