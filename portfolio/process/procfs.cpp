#include "portfolio/process/procfs.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <ctime>
#include <string_view>

namespace ltlrace::portfolio {
namespace {

/// The number that `text` begins with, after blanks. 0 if there is none.
std::uint64_t leading_number(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  std::uint64_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

class ProcFile {
 public:
  explicit ProcFile(const char* path) { load(path); }
  ProcFile(pid_t pid, std::string_view name) {
    std::array<char, 64> path = {"/proc/"};
    char* end = std::to_chars(path.data() + 6, path.data() + 32, pid).ptr;
    *end++ = '/';
    name.copy(end, name.size());
    load(path.data());
  }

  /// The number that follows the last `label`, after `skip` more characters.
  std::uint64_t after(std::string_view label, std::size_t skip = 0) const {
    const std::string_view text(bytes_.data(), size_);
    const std::size_t start = text.rfind(label);
    if (start == std::string_view::npos) return 0;
    return leading_number(text.substr(std::min(start + label.size() + skip, size_)));
  }

  /// The number that follows the last `label`, after `skip` more words.
  std::uint64_t word_after(std::string_view label, int skip) const {
    const std::string_view text(bytes_.data(), size_);
    std::size_t at = text.rfind(label);
    for (; skip >= 0 && at != std::string_view::npos; --skip) at = text.find(' ', at + 1);
    return at == std::string_view::npos ? 0 : leading_number(text.substr(at));
  }

 private:
  void load(const char* path) {
    const Descriptor file(open(path, O_RDONLY | O_CLOEXEC));
    const ssize_t count = read(file.get(), bytes_.data(), bytes_.size());
    size_ = static_cast<std::size_t>(std::max<ssize_t>(count, 0));
  }

  std::array<char, 16384> bytes_;  // Room for a user who is in a thousand groups.
  std::size_t size_ = 0;
};

/// The line is "pid (name) state parent ...", and the name may hold anything.
pid_t parent_of(pid_t pid) { return static_cast<pid_t>(ProcFile(pid, "stat").after(") ", 1)); }

bool descends_from(pid_t pid, pid_t ancestor) {
  for (int depth = 0; pid > 1 && depth < 4096; ++depth) {
    pid = parent_of(pid);
    if (pid == ancestor) return true;
  }
  return false;
}

}  // namespace

void Resident::add(const Resident& other) {
  own += other.own;
  shared = std::max(shared, other.shared);
  peak = std::max(peak, other.peak);
}

Resident resident(pid_t pid) {
  const ProcFile status(pid, "status");
  const std::uint64_t total = status.after("\nVmRSS:");
  const std::uint64_t shared = status.after("\nRssFile:") + status.after("\nRssShmem:");
  return {(total - std::min(total, shared)) << 10, shared << 10, status.after("\nVmHWM:") << 10};
}

Resident resident_share(pid_t pid) {
  Resident memory = resident(pid);
  const std::uint64_t share = ProcFile(pid, "smaps_rollup").after("\nPss_Anon:");
  if (share > 0) memory.own = share << 10;
  return memory;
}

std::uint64_t private_bytes(pid_t pid) {
  return ProcFile(pid, "smaps_rollup").after("\nPrivate_Dirty:") << 10;
}

double cpu_seconds(pid_t pid) {
  const ProcFile stat(pid, "stat");
  const auto seconds_at = [&](int skip) {
    return static_cast<double>(stat.word_after(") ", skip) + stat.word_after(") ", skip + 1)) /
           static_cast<double>(sysconf(_SC_CLK_TCK));
  };
  double own = seconds_at(11);  // utime and stime
  clockid_t clock{};
  timespec exact{};
  if (clock_getcpuclockid(pid, &clock) == 0 && clock_gettime(clock, &exact) == 0) {
    own = static_cast<double>(exact.tv_sec) + static_cast<double>(exact.tv_nsec) / 1e9;
  }
  return own + seconds_at(13);  // cutime and cstime
}

pid_t newest_pid() { return static_cast<pid_t>(ProcFile("/proc/loadavg").after(" ")); }

Descendants::Descendants(pid_t first)
    : first_(first), folder_(open("/proc", O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {}

pid_t Descendants::next() {
  const pid_t self = getpid();
  while (const pid_t pid = next_listed()) {
    if (pid >= first_ && descends_from(pid, self)) return pid;
  }
  return 0;
}

pid_t Descendants::next_listed() {
  while (true) {
    if (position_ == size_) {
      size_ = getdents64(folder_.get(), entries_.data(), entries_.size());
      position_ = 0;
    }
    if (size_ <= 0) return 0;
    const auto* entry = reinterpret_cast<const dirent64*>(entries_.data() + position_);
    position_ += entry->d_reclen;
    if (const auto pid = leading_number(entry->d_name)) return static_cast<pid_t>(pid);
  }
}

}  // namespace ltlrace::portfolio
