// For a test that makes a member fail on purpose. Any other test fails with it: fault_listener.cpp.
#pragma once

#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <string>
#include <tuple>

namespace ltlrace::test {

/// Forgets the members' faults at the end of its life.
class ProvokedFaults {
 public:
  ProvokedFaults() = default;
  ProvokedFaults(const ProvokedFaults&) = delete;
  ProvokedFaults& operator=(const ProvokedFaults&) = delete;
  ~ProvokedFaults() {
    if (const char* log = std::getenv("LTLRACE_FAULT_LOG")) std::ignore = truncate(log, 0);
  }

  /// A line for each fault in this test so far.
  static std::string logged() {
    const char* path = std::getenv("LTLRACE_FAULT_LOG");
    std::ifstream log(path != nullptr ? path : "");
    return {std::istreambuf_iterator<char>(log), {}};
  }
};

}  // namespace ltlrace::test
