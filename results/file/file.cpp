#include "results/file/file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "results/file/error.h"

namespace ltlrace::results {
namespace {

constexpr std::size_t buffer_size = std::size_t{1} << 20;

// Failures are left for the opening of the file to report.
void create_folders(const std::string& path) {
  for (auto end = path.find('/', 1); end != std::string::npos; end = path.find('/', end + 1)) {
    ::mkdir(path.substr(0, end).c_str(), 0777);
  }
}

struct stat status_of(int descriptor) {
  struct stat status {};
  ::fstat(descriptor, &status);
  return status;
}

bool same(const struct stat& first, const struct stat& second) {
  return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

// Returns 0, or the error number.
int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

// Some cluster file systems have no locks. Writing there unlocked is better than not at all.
bool locked_by_another(int descriptor) {
  return ::flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

std::string resolve_links(const std::string& path) {
  std::string resolved(PATH_MAX, '\0');
  return ::realpath(path.c_str(), resolved.data()) != nullptr ? resolved.c_str() : path;
}

}  // namespace

File::File(std::string path) : path_(std::move(path)) {
  create_folders(path_);
  descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail(errno);
  regular_ = S_ISREG(status_of(descriptor_).st_mode);
  // If the path leads elsewhere by now, another process has just replaced the file.
  if (regular_ && (locked_by_another(descriptor_) || !is_at_path())) {
    ::close(descriptor_);
    throw Error(fmt::format(
        "{}: another ltlrace is writing this file; wait for it, or choose another --out", path_));
  }
}

File::~File() { ::close(descriptor_); }

std::uint64_t File::size() const {
  return regular_ ? static_cast<std::uint64_t>(status_of(descriptor_).st_size) : 0;
}

void File::append(std::string_view text) {
  const std::uint64_t before = size();
  if (const int error = write_all(descriptor_, text)) {
    truncate(before);
    fail(error);
  }
}

void File::truncate(std::uint64_t size) {
  if (regular_ && ::ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail(errno);
}

void File::replace(std::string_view text) {
  replace([&](const TextSink& write) { write(text); });
}

void File::replace(const std::function<void(const TextSink&)>& produce) {
  const auto write_to = [&](int descriptor) {
    std::string buffer;
    const auto flush = [&] {
      if (const int error = write_all(descriptor, std::exchange(buffer, {}))) fail(error);
    };
    produce([&](std::string_view text) {
      if ((buffer += text).size() >= buffer_size) flush();
    });
    flush();
  };
  if (!regular_) return write_to(descriptor_);
  const std::string target = resolve_links(path_);
  std::string temporary = target + ".XXXXXX";
  // An empty file has nothing to lose, and may be one that the shell has opened as our stdout.
  const bool in_place = size() == 0;
  const int fresh = in_place ? descriptor_ : ::mkostemp(temporary.data(), O_APPEND | O_CLOEXEC);
  if (fresh < 0) fail(errno);
  try {
    write_to(fresh);
    if (in_place) return;
    ::fchmod(fresh, status_of(descriptor_).st_mode);
    ::flock(fresh, LOCK_EX | LOCK_NB);
    if (::fsync(fresh) != 0 || ::rename(temporary.c_str(), target.c_str()) != 0) fail(errno);
  } catch (...) {
    if (in_place) {
      truncate(0);
    } else {
      ::close(fresh);
      ::unlink(temporary.c_str());
    }
    throw;
  }
  ::close(std::exchange(descriptor_, fresh));
}

bool File::is_at_path() const {
  struct stat named {};
  return ::stat(path_.c_str(), &named) == 0 && same(named, status_of(descriptor_));
}

void File::fail(int error) const {
  const bool full = error == ENOSPC || error == EDQUOT;
  throw Error(fmt::format("{}: cannot write: {}{}", path_, std::generic_category().message(error),
                          full ? " (the disk is full; what was written before is intact)" : ""));
}

bool same_file(const std::string& first, const std::string& second) {
  struct stat one {};
  struct stat other {};
  return ::stat(first.c_str(), &one) == 0 && ::stat(second.c_str(), &other) == 0 &&
         same(one, other);
}

}  // namespace ltlrace::results
