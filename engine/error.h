// The ways in which a procedure stops that are neither the user's fault nor ours.
#pragma once

#include <stdexcept>
#include <string>

#include "engine/cause.h"

namespace ltlrace {

/// A procedure cannot go on with this formula. The answer is UNKNOWN, with this message as reason.
class Unsupported : public std::runtime_error {
 public:
  explicit Unsupported(const std::string& reason, UnknownCause cause = UnknownCause::Unsupported)
      : std::runtime_error(reason), cause_(cause) {}

  UnknownCause cause() const { return cause_; }

 private:
  UnknownCause cause_;
};

/// The caller has asked for a stop. Nothing catches it below the engine's entry points.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace ltlrace
