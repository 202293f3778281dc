#include "portfolio/process/cores.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <string>

#include "portfolio/process/cgroup.h"

namespace ltlrace::portfolio {
namespace {

/// Far more than Linux can be built for.
constexpr std::size_t most_processors = std::size_t{1} << 22;

std::size_t processor_count() { return CoreMask::current().cores().size(); }

std::string folder_of(int core) { return "/sys/devices/system/cpu/cpu" + std::to_string(core); }

bool is_first_sibling(int core) {
  const std::string siblings = read_small_file(folder_of(core) + "/topology/thread_siblings_list");
  return siblings.empty() || std::strtol(siblings.c_str(), nullptr, 10) == core;
}

}  // namespace

CoreMask::CoreMask(const std::vector<int>& cores) {
  for (const int core : cores) {
    const auto bit = static_cast<std::size_t>(core);
    sets_.resize(std::max(sets_.size(), bit / CPU_SETSIZE + 1));
    CPU_SET_S(bit, bytes(), sets_.data());
  }
}

CoreMask CoreMask::current(const Reader& read) {
  CoreMask mask(std::vector<int>{});
  while (true) {
    const int result = read ? read(mask.bytes(), mask.sets_.data())
                            : sched_getaffinity(0, mask.bytes(), mask.sets_.data());
    if (result == 0) return mask;
    if (errno != EINVAL || mask.bytes() * 8 >= most_processors) {
      checked(result, "read the affinity mask");
    }
    mask.sets_.resize(2 * mask.sets_.size());
  }
}

std::vector<int> CoreMask::cores() const {
  std::vector<int> cores;
  for (std::size_t bit = 0; bit < bytes() * 8; ++bit) {
    if (CPU_ISSET_S(bit, bytes(), sets_.data())) cores.push_back(static_cast<int>(bit));
  }
  return cores;
}

std::vector<int> available_cores() {
  std::vector<int> cores = CoreMask::current().cores();
  std::stable_partition(cores.begin(), cores.end(), is_first_sibling);
  return cores;
}

std::size_t core_count() { return core_count(processor_count(), cgroup_cpu_quota()); }

std::size_t core_count(std::size_t processors, std::optional<double> quota) {
  if (!quota || *quota >= static_cast<double>(processors)) return processors;
  return std::max<std::size_t>(static_cast<std::size_t>(*quota), 1);
}

PinnedThread::PinnedThread(int core) { CoreMask(std::vector{core}).apply(); }

PinnedThread::~PinnedThread() { previous_.apply(); }

CoreClaim::CoreClaim(std::size_t count) {
  if (count == 0) return;
  std::vector<int> available = available_cores();
  const std::size_t usable = core_count();
  count = std::min(count, usable);
  if (usable < available.size()) {
    // Other containers cannot see our locks. If each began at core 0, all would share it.
    const auto physical = std::ranges::partition_point(available, is_first_sibling);
    std::rotate(available.begin(), std::find(available.begin(), physical, sched_getcpu()),
                physical);
  }
  std::vector<int> taken;
  for (const int core : available) {
    if (cores_.size() == count) return;
    // An advisory lock on the core's own folder needs no file, and ends with the process.
    Descriptor lock(open(folder_of(core).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (lock && flock(lock.get(), LOCK_EX | LOCK_NB) != 0) {
      taken.push_back(core);
    } else {
      cores_.push_back(core);
      locks_.push_back(std::move(lock));
    }
  }
  taken.resize(std::min(taken.size(), count - cores_.size()));
  cores_.insert(cores_.end(), taken.begin(), taken.end());
}

CoreClaim claim_quota() {
  const std::size_t usable = core_count();
  return CoreClaim(usable < processor_count() ? usable : 0);
}

}  // namespace ltlrace::portfolio
