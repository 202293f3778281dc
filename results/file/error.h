#pragma once

#include <stdexcept>

namespace ltlrace::results {

/// A result file cannot be read or written. The message names the cause and the place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ltlrace::results
