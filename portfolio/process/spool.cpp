#include "portfolio/process/spool.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace ltlrace::portfolio {
namespace {

/// Most processes print less, and need no file.
constexpr std::size_t short_output = 65536;

}  // namespace

void Spool::append(std::string_view bytes) {
  if (tail_written_ == 0 && append_to_head(bytes)) return;
  tail_.reserve(tail_limit_);
  while (!bytes.empty()) {
    const std::size_t at = tail_written_ % tail_limit_;
    const std::string_view part = bytes.substr(0, tail_limit_ - at);
    tail_.replace(at, part.size(), part);
    tail_written_ += part.size();
    bytes.remove_prefix(part.size());
  }
}

/// Where the file cannot grow, as under `ulimit -f`, the head ends early.
bool Spool::append_to_head(std::string_view bytes) {
  const std::size_t size = start_.size() + file_size_ + bytes.size();
  if (size > head_limit_) return false;
  if (size <= short_output) {
    start_ += bytes;
    return true;
  }
  if (!file_) file_ = Descriptor(memfd_create("output", MFD_CLOEXEC));
  if (!write_all(file_.get(), bytes)) return false;
  file_size_ += bytes.size();
  return true;
}

void Spool::read(const std::function<void(std::string_view)>& block,
                 const std::function<void()>& gap) const {
  block(start_);
  std::array<char, 65536> bytes;
  for (std::size_t at = 0; at < file_size_; at += bytes.size()) {
    const std::size_t size = std::min(bytes.size(), file_size_ - at);
    const ssize_t count = pread(file_.get(), bytes.data(), size, static_cast<off_t>(at));
    checked(count == static_cast<ssize_t>(size) ? 0 : -1, "read a solver's output");
    block({bytes.data(), size});
  }
  if (dropped() > 0) gap();
  const std::size_t oldest = tail_written_ % tail_limit_;
  block(std::string_view(tail_).substr(oldest));
  block(std::string_view(tail_).substr(0, oldest));
}

}  // namespace ltlrace::portfolio
