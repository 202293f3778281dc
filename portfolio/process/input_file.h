// Reads the files that users name. Each function throws InputError, naming the file, if it is
// missing, unreadable, a folder, or too large.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {

/// A pipe or a terminal has not come to its end by the deadline.
class InputTimeout : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Deadline = std::optional<Clock::time_point>;

// These two take up to `max_formula_bytes`.
std::string read_input_file(const std::string& path, Deadline deadline = {});
std::string read_standard_input(Deadline deadline = {});

/// A witness, a log or a certificate. It is held to the same size, unless it is a witness in JSON,
/// since `solve` writes those at any length. Such a file is mapped, and a pipe may fill half of
/// the memory.
class Evidence {
 public:
  /// `-` stands for standard input.
  explicit Evidence(const std::string& path);
  std::string_view text() const {
    return mapping_ ? std::string_view(mapping_.get(), size_) : read_;
  }

 private:
  std::string read_;
  std::shared_ptr<char> mapping_;
  std::size_t size_ = 0;
};

}  // namespace ltlrace::portfolio
