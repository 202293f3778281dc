#include "portfolio/process/cores.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/file.h>

#include <algorithm>
#include <cstdlib>
#include <string>

#include "portfolio/process/cgroup.h"

namespace ltlrace::portfolio {
namespace {

cpu_set_t affinity() {
  cpu_set_t set;
  checked(sched_getaffinity(0, sizeof set, &set), "read the affinity mask");
  return set;
}

std::size_t processor_count() {
  const cpu_set_t set = affinity();
  return static_cast<std::size_t>(CPU_COUNT(&set));
}

std::string folder_of(int core) { return "/sys/devices/system/cpu/cpu" + std::to_string(core); }

bool is_first_sibling(int core) {
  const std::string siblings = read_small_file(folder_of(core) + "/topology/thread_siblings_list");
  return siblings.empty() || std::strtol(siblings.c_str(), nullptr, 10) == core;
}

}  // namespace

std::vector<int> available_cores() {
  const cpu_set_t set = affinity();
  std::vector<int> cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(static_cast<std::size_t>(core), &set)) cores.push_back(core);
  }
  std::stable_partition(cores.begin(), cores.end(), is_first_sibling);
  return cores;
}

std::size_t core_count() { return core_count(processor_count(), cgroup_cpu_quota()); }

std::size_t core_count(std::size_t processors, std::optional<double> quota) {
  if (!quota || *quota >= static_cast<double>(processors)) return processors;
  return std::max<std::size_t>(static_cast<std::size_t>(*quota), 1);
}

cpu_set_t core_set(const std::vector<int>& cores) {
  cpu_set_t set;
  CPU_ZERO(&set);
  for (const int core : cores) CPU_SET(static_cast<std::size_t>(core), &set);
  return set;
}

PinnedThread::PinnedThread(int core) : previous_(affinity()) {
  const cpu_set_t only = core_set({core});
  sched_setaffinity(0, sizeof only, &only);
}

PinnedThread::~PinnedThread() { sched_setaffinity(0, sizeof previous_, &previous_); }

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
