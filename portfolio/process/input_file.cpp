#include "portfolio/process/input_file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "portfolio/process/descriptor.h"
#include "portfolio/process/stop.h"
#include "support/error.h"
#include "support/input_size.h"

namespace ltlrace::portfolio {
namespace {

[[noreturn]] void fail_to_read(const std::string& name) {
  const std::string cause = std::strerror(errno);
  throw InputError("cannot read " + name + ": " + cause);
}

void check_size(std::size_t bytes, std::size_t limit, const std::string& name) {
  if (bytes <= limit) return;
  throw InputError(name + " is larger than the size limit of " + memory_text(limit));
}

/// In UTF-8 or UTF-16, with or without a byte-order mark.
bool starts_json_object(std::string_view text) {
  using namespace std::string_view_literals;
  text = text.substr(0, 4096);
  const std::size_t first = text.find_first_not_of(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF"sv);
  return first != std::string_view::npos && text[first] == '{';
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

/// A named pipe opens at once, and `await_input` then waits for its writer.
Descriptor open_input(const std::string& path) {
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!file) fail_to_read(path);
  return file;
}

void await_input(int fd, const std::string& name, Deadline deadline) {
  pollfd watched = {fd, POLLIN, 0};
  int ready = 0;
  do {
    const timespec left = to_timespec(deadline ? *deadline - Clock::now() : Seconds());
    ready = ppoll(&watched, 1, deadline ? &left : nullptr, nullptr);
  } while (ready < 0 && errno == EINTR);
  if (ready == 0) throw InputTimeout("timeout: " + name + " has not ended");
}

std::string read_to_end(int fd, const std::string& name, Deadline deadline,
                        std::size_t json_limit = max_formula_bytes) {
  const std::size_t size = known_size(fd, name);
  check_size(size, max_formula_bytes, name);
  std::string text;
  text.reserve(size);
  std::array<char, 65536> block;
  while (true) {
    if (size == 0) await_input(fd, name, deadline);
    const ssize_t count = read(fd, block.data(), block.size());
    if (count == 0) return text;
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (count < 0) fail_to_read(name);
    check_size(text.size() + static_cast<std::size_t>(count),
               starts_json_object(text) ? json_limit : max_formula_bytes, name);
    // A long pipe would otherwise be copied each time that the text doubles.
    if (size == 0 && text.size() > max_formula_bytes / 32) text.reserve(max_formula_bytes);
    text.append(block.data(), static_cast<std::size_t>(count));
  }
}

}  // namespace

std::string read_input_file(const std::string& path, Deadline deadline) {
  return read_to_end(open_input(path).get(), path, deadline);
}

std::string read_standard_input(Deadline deadline) {
  return read_to_end(STDIN_FILENO, "standard input", deadline);
}

Evidence::Evidence(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : path;
  const Descriptor file = path == "-" ? Descriptor() : open_input(path);
  const int fd = file ? file.get() : STDIN_FILENO;
  size_ = known_size(fd, name);
  if (size_ <= max_formula_bytes) {
    read_ = read_to_end(fd, name, {}, std::max(max_formula_bytes, default_memory() / 2));
    return;
  }
  void* pages = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, fd, 0);
  if (pages == MAP_FAILED) fail_to_read(name);
  mapping_.reset(static_cast<char*>(pages), [size = size_](char* start) { munmap(start, size); });
  if (!starts_json_object(text())) check_size(size_, max_formula_bytes, name);
}

}  // namespace ltlrace::portfolio
