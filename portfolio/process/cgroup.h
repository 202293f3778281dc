// The limits that control groups, of version 1 or 2, put on this process: in a container, say.
// Each is the least that its group or any ancestor sets. Tests give the `root` of a mock of /proc
// and /sys.
#pragma once

#include <optional>
#include <string>

namespace ltlrace::portfolio {

/// In bytes.
std::optional<double> cgroup_memory_limit(const std::string& root = {});
/// In cores: 1.5 is 150 ms of CPU time in every 100 ms.
std::optional<double> cgroup_cpu_quota(const std::string& root = {});

}  // namespace ltlrace::portfolio
