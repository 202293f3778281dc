// Holds what a process prints, so that nothing is done with it while the process's clock runs.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "portfolio/process/descriptor.h"
#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {

/// Keeps the head and the tail of a stream of any length. Appending only copies, and never waits
/// for a disk.
class Spool {
 public:
  explicit Spool(std::size_t head = 256 * megabyte, std::size_t tail = 16 * megabyte)
      : head_limit_(head), tail_limit_(tail) {}

  void append(std::string_view bytes);

  bool empty() const { return start_.empty() && file_size_ == 0 && tail_.empty(); }
  /// The number of bytes between the head and the tail.
  std::uint64_t dropped() const { return tail_written_ - tail_.size(); }
  /// Passes on all that is kept, in order. Where bytes were dropped, it calls `gap`.
  void read(const std::function<void(std::string_view)>& block,
            const std::function<void()>& gap) const;

 private:
  bool append_to_head(std::string_view bytes);

  std::size_t head_limit_;
  std::size_t tail_limit_;
  std::string start_;
  /// The rest of the head. It is a file in memory, so that it does not slow down our forks.
  Descriptor file_;
  std::size_t file_size_ = 0;
  /// A ring buffer.
  std::string tail_;
  std::uint64_t tail_written_ = 0;
};

}  // namespace ltlrace::portfolio
