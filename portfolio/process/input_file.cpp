#include "portfolio/process/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "portfolio/process/descriptor.h"
#include "support/error.h"
#include "support/input_size.h"

namespace ltlrace::portfolio {
namespace {

[[noreturn]] void fail_to_read(const std::string& name) {
  const std::string cause = std::strerror(errno);
  throw InputError("cannot read " + name + ": " + cause);
}

void check_size(std::size_t bytes, const std::string& name) {
  if (bytes <= max_formula_bytes) return;
  throw InputError(name + " is larger than the size limit of " +
                   std::to_string(max_formula_bytes >> 20) + " MB");
}

/// The size of a regular file, and 0 for a pipe or device, which is checked as it is read.
std::size_t known_size(int fd, const std::string& name) {
  struct stat status {};
  if (fstat(fd, &status) != 0) fail_to_read(name);
  if (S_ISDIR(status.st_mode)) {
    throw InputError(name + " is a folder: name a file in it, or run them all with ltlrace bench");
  }
  return S_ISREG(status.st_mode) ? static_cast<std::size_t>(status.st_size) : 0;
}

std::string read_to_end(int fd, const std::string& name) {
  const std::size_t size = known_size(fd, name);
  check_size(size, name);
  std::string text;
  text.reserve(size);
  std::array<char, 65536> block;
  while (const ssize_t count = read(fd, block.data(), block.size())) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail_to_read(name);
    check_size(text.size() + static_cast<std::size_t>(count), name);
    // A long pipe would otherwise be copied each time that the text doubles.
    if (size == 0 && text.size() > max_formula_bytes / 32) text.reserve(max_formula_bytes);
    text.append(block.data(), static_cast<std::size_t>(count));
  }
  return text;
}

}  // namespace

std::string read_input_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) fail_to_read(path);
  return read_to_end(file.get(), path);
}

std::string read_standard_input() { return read_to_end(STDIN_FILENO, "standard input"); }

}  // namespace ltlrace::portfolio
