// Fails every test in which a member of a race has an internal fault, even if another member
// answers. A test that provokes one holds a ProvokedFaults, of faults.h.
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "tests/faults.h"

namespace ltlrace::test {
namespace {

class FaultListener : public testing::EmptyTestEventListener {
  void OnTestProgramStart(const testing::UnitTest& /*tests*/) override {
    const int log = memfd_create("faults", MFD_CLOEXEC);
    const std::string path = "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(log);
    setenv("LTLRACE_FAULT_LOG", path.c_str(), 1);
  }

  void OnTestEnd(const testing::TestInfo& /*test*/) override {
    const ProvokedFaults forgotten_afterwards;
    const std::string faults = ProvokedFaults::logged();
    if (!faults.empty()) ADD_FAILURE() << "A member had an internal fault:\n" << faults;
  }
};

const bool listening = [] {
  testing::UnitTest::GetInstance()->listeners().Append(new FaultListener);  // GoogleTest owns it.
  return true;
}();

}  // namespace
}  // namespace ltlrace::test
