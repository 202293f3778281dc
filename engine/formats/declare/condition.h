// The data conditions of constraints, such as `A.amount > 100 and same org:resource`.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "engine/formats/declare/events.h"
#include "engine/formats/process/builder.h"

namespace ltlrace::declare {

/// The activities of the events that a condition calls A and T.
struct Scope {
  std::size_t activation = 0;
  /// None in an activation condition.
  std::optional<std::size_t> target = {};
  /// Some files write B for the target, and others for the second activity. It is read only where
  /// the two are the same.
  bool target_is_second = true;
  /// The constraint's own names for the two, which prevail over the letters. Often empty.
  std::string_view activation_name = {};
  std::string_view target_name = {};
  /// Its name for an event that this condition cannot mention.
  std::string_view other_name = {};
};

/// `text` is a part of the source's text. The result is a condition on a pair of events, as
/// events.h has it. Throws InputError.
Term read_condition(process::Builder& builder, Events& events, std::string_view text,
                    const Scope& scope);

}  // namespace ltlrace::declare
