#pragma once

#include <stdexcept>

namespace ltlrace::v1 {

/// Bad input: a formula, name, limit or file. The message names the cause and the place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ltlrace::v1
