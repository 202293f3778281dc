// The failure that is neither the user's fault nor ours.
#pragma once

#include <stdexcept>

namespace ltlrace {

/// A procedure cannot go on with this formula. The answer is UNKNOWN, with this message as reason.
class Unsupported : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ltlrace
