#include "portfolio/process/cgroup.h"

#include <algorithm>
#include <sstream>
#include <vector>

#include "portfolio/process/descriptor.h"

namespace ltlrace::portfolio {
namespace {

bool lists(const std::string& list, const std::string& word) {
  return ("," + list + ",").find("," + word + ",") != std::string::npos;
}

/// Our group's path in the version 1 hierarchy of `controller`, or for "" in that of version 2.
/// The lines of /proc/self/cgroup are `id:controllers:path`.
std::optional<std::string> group_of(const std::string& groups, const std::string& controller) {
  std::istringstream lines(groups);
  for (std::string id, list, path; std::getline(lines, id, ':') && std::getline(lines, list, ':') &&
                                   std::getline(lines, path);) {
    if (lists(list, controller)) return path;
  }
  return std::nullopt;
}

/// The folders of our group and of its ancestors, wherever `controller` may be. A mount shows a
/// hierarchy from some group down: in a container, often from the container's own.
std::vector<std::string> group_folders(const std::string& root, const std::string& controller) {
  const std::string groups = read_small_file(root + "/proc/self/cgroup");
  std::istringstream mounts(read_small_file(root + "/proc/self/mountinfo"));
  std::vector<std::string> folders;
  for (std::string line; std::getline(mounts, line);) {
    const std::size_t dash = line.find(" - cgroup");
    if (dash == std::string::npos) continue;
    std::string skipped, top, mount_point, type, options;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> mount_point;
    std::istringstream(line.substr(dash + 3)) >> type >> skipped >> options;
    if (type == "cgroup" && !lists(options, controller)) continue;
    const auto group = group_of(groups, type == "cgroup" ? controller : "");
    if (!group) continue;
    if (top == "/") top.clear();
    std::string below = group->starts_with(top + "/") ? group->substr(top.size()) : "";
    mount_point.insert(0, root);
    for (; below.size() > 1; below.erase(below.rfind('/'))) folders.push_back(mount_point + below);
    folders.push_back(mount_point);
  }
  return folders;
}

/// The numbers that a file begins with. `max` and -1, which stand for no limit, end them.
std::vector<double> numbers_in(const std::string& path) {
  std::istringstream text(read_small_file(path));
  std::vector<double> numbers;
  for (double number = 0; text >> number && number > 0;) numbers.push_back(number);
  return numbers;
}

void lower(std::optional<double>& least, double value) {
  least = std::min(least.value_or(value), value);
}

}  // namespace

std::optional<double> cgroup_memory_limit(const std::string& root) {
  std::optional<double> least;
  for (const std::string& folder : group_folders(root, "memory")) {
    for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
      for (const double bytes : numbers_in(folder + file)) lower(least, bytes);
    }
  }
  return least;
}

std::optional<double> cgroup_cpu_quota(const std::string& root) {
  std::optional<double> least;
  for (const std::string& folder : group_folders(root, "cpu")) {
    std::vector<double> quota_and_period;
    for (const char* file : {"/cpu.max", "/cpu.cfs_quota_us", "/cpu.cfs_period_us"}) {
      for (const double time : numbers_in(folder + file)) quota_and_period.push_back(time);
    }
    if (quota_and_period.size() == 2) lower(least, quota_and_period[0] / quota_and_period[1]);
  }
  return least;
}

}  // namespace ltlrace::portfolio
