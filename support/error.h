// The failure that the user can mend.
#pragma once

#include <stdexcept>

namespace ltlrace {

/// Bad input or usage. The message is ready to print, and names the cause and the place.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ltlrace
