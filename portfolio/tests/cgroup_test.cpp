// Limits of control groups, on mock trees of /proc and /sys.
#include "portfolio/process/cgroup.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>

#include "portfolio/process/cores.h"

namespace ltlrace::portfolio {
namespace {

class Cgroup : public testing::Test {
 protected:
  ~Cgroup() override { std::filesystem::remove_all(root_); }

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root_ + path).parent_path());
    std::ofstream(root_ + path) << text << '\n';
  }

  const std::string root_ = testing::TempDir() + "ltlrace-cgroup-" + std::to_string(getpid());
};

TEST_F(Cgroup, Version2TakesTheLeastOfAllAncestors) {
  write("/proc/self/cgroup", "0::/pods/a:b/job");
  write("/proc/self/mountinfo",
        "22 1 8:1 / / rw - ext4 /dev/sda rw\n"
        "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate");
  write("/sys/fs/cgroup/pods/a:b/job/cpu.max", "max 100000");
  write("/sys/fs/cgroup/pods/a:b/job/memory.max", "max");
  write("/sys/fs/cgroup/pods/other/cpu.max", "10000 100000");
  EXPECT_EQ(cgroup_cpu_quota(root_), std::nullopt);
  EXPECT_EQ(cgroup_memory_limit(root_), std::nullopt);
  write("/sys/fs/cgroup/pods/a:b/cpu.max", "400000 100000");
  write("/sys/fs/cgroup/pods/cpu.max", "125000 50000");
  write("/sys/fs/cgroup/pods/memory.max", "1073741824");
  EXPECT_EQ(cgroup_cpu_quota(root_), 2.5);
  EXPECT_EQ(cgroup_memory_limit(root_), 0x1p30);
}

TEST_F(Cgroup, ContainerWithNamespaceHasItsLimitAtTheRoot) {
  write("/proc/self/cgroup", "0::/");
  write("/proc/self/mountinfo", "30 22 0:26 / /sys/fs/cgroup ro - cgroup2 cgroup rw");
  write("/sys/fs/cgroup/cpu.max", "200000 100000");
  EXPECT_EQ(cgroup_cpu_quota(root_), 2.0);
}

TEST_F(Cgroup, Version1IsFoundWhereTheMountBeginsAtTheContainer) {
  write("/proc/self/cgroup", "5:cpuset:/x\n4:cpu,cpuacct:/docker/7/job\n3:memory:/docker/7\n0::/");
  write("/proc/self/mountinfo",
        "31 30 0:27 /docker/7 /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
        "32 30 0:28 /docker/7 /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
        "33 30 0:29 / /sys/fs/cgroup/unified ro - cgroup2 cgroup2 rw");
  const std::string cpu = "/sys/fs/cgroup/cpu,cpuacct";
  write(cpu + "/cpu.cfs_quota_us", "-1");
  write(cpu + "/cpu.cfs_period_us", "100000");
  EXPECT_EQ(cgroup_cpu_quota(root_), std::nullopt);
  write(cpu + "/job/cpu.cfs_quota_us", "300000");
  write(cpu + "/job/cpu.cfs_period_us", "100000");
  EXPECT_EQ(cgroup_cpu_quota(root_), 3.0);
  write(cpu + "/cpu.cfs_quota_us", "50000");
  write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "536870912");
  EXPECT_EQ(cgroup_cpu_quota(root_), 0.5);
  EXPECT_EQ(cgroup_memory_limit(root_), 0x1p29);
}

TEST_F(Cgroup, WithoutAnyThereIsNoLimit) { EXPECT_EQ(cgroup_cpu_quota(root_), std::nullopt); }

TEST(Cores, QuotaCountsInWholeCoresAndLeavesAtLeastOne) {
  EXPECT_EQ(core_count(64, std::nullopt), 64U);
  EXPECT_EQ(core_count(64, 2.0), 2U);
  EXPECT_EQ(core_count(64, 2.9), 2U);
  EXPECT_EQ(core_count(64, 0.1), 1U);
  EXPECT_EQ(core_count(2, 8.0), 2U);
  EXPECT_EQ(CoreClaim(100'000).cores().size(), core_count());
}

TEST(Cores, MaskGrowsUntilTheKernelTakesIt) {
  const auto kernel = [](std::size_t bytes, cpu_set_t* mask) {
    errno = EINVAL;
    if (bytes < 8192 / 8) return -1;
    for (const std::size_t core : {3U, 1024U, 8191U}) CPU_SET_S(core, bytes, mask);
    return 0;
  };
  const std::vector cores = {3, 1024, 8191};
  EXPECT_EQ(CoreMask::current(kernel).cores(), cores);
  EXPECT_EQ(CoreMask(cores).cores(), cores);
  const auto refusing = [](std::size_t, cpu_set_t*) { return errno = EINVAL, -1; };
  EXPECT_THROW(CoreMask::current(refusing), std::system_error);
}

}  // namespace
}  // namespace ltlrace::portfolio
