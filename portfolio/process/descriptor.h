// File descriptors, and whole reads and writes on them.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace ltlrace::portfolio {

/// Owns a descriptor. A negative one stands for none.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int fd) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor();

  explicit operator bool() const { return fd_ >= 0; }
  int get() const { return fd_; }

 private:
  int fd_ = -1;
};

/// Returns the result of a system call. If it is negative, throws std::system_error: "cannot
/// `action`", with the cause.
int checked(int result, const char* action);

/// False, with errno set, if not all could be written.
bool write_all(int fd, std::string_view bytes);

/// The contents of a small file, such as those of /proc. Empty if it cannot be read.
std::string read_small_file(const std::string& path);

/// The absolute path, without links. The path itself if there is no such file.
std::string real_path(const std::string& path);

}  // namespace ltlrace::portfolio
