// The two failures that are not faults of ours.
#pragma once

#include <stdexcept>

namespace ltlrace {

/// Bad input or usage. The message is ready to print, and names the cause and the place.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A procedure cannot go on with this formula. The answer is UNKNOWN, with this message as reason.
class Unsupported : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ltlrace
