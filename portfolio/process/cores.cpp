#include "portfolio/process/cores.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/file.h>

#include <algorithm>
#include <cstdlib>
#include <string>

namespace ltlrace::portfolio {
namespace {

cpu_set_t affinity() {
  cpu_set_t set;
  checked(sched_getaffinity(0, sizeof set, &set), "read the affinity mask");
  return set;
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

std::size_t core_count() {
  const cpu_set_t set = affinity();
  return static_cast<std::size_t>(CPU_COUNT(&set));
}

CoreClaim::CoreClaim(std::size_t count) {
  std::vector<int> taken;
  for (const int core : available_cores()) {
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

}  // namespace ltlrace::portfolio
