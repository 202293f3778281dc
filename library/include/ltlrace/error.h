#pragma once

#include <stdexcept>
#include <string>

namespace ltlrace::v1 {

/// Bad input: a formula, name, limit or file. The message names the cause and the place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Why there is no answer. Later releases may add causes.
enum class Cause {
  None,    ///< There is one.
  GaveUp,  ///< The bound was reached, or no procedure could go on.
  Timeout,
  Memout,
  Fault,  ///< The workers crashed, or are of another version.
  Cancelled,
  Conflict,  ///< Two solvers disagree, or one gave a false model.
};

/// A call was cancelled or its worker failed, and its result has no way to say so.
class Failure : public std::runtime_error {
 public:
  Failure(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}
  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

}  // namespace ltlrace::v1
