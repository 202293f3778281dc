// What the library's tests share.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "ltlrace/ltlrace.h"
#include "tests/paths.h"

namespace ltlrace::test {

using namespace std::chrono_literals;
using testing::HasSubstr;
using Texts = std::vector<std::string>;
using Values = std::vector<Value>;

template <typename Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

#define EXPECT_ERROR(call, part) \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, part, ltlrace::test::error_of([&] { call; }))

inline std::string example(const std::string& name) { return source_dir() + "/examples/" + name; }

inline std::string contents(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

/// Each test runs in a new folder, and fails if it leaves a process or a descriptor behind.
class Sandboxed : public testing::Test {
 protected:
  void SetUp() override {
    prctl(PR_SET_CHILD_SUBREAPER, 1);  // So that no descendant can hide.
    std::string folder = std::filesystem::temp_directory_path() / "ltlrace-library-XXXXXX";
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
    std::filesystem::current_path(folder_ = folder);
  }

  void TearDown() override {
    std::filesystem::current_path(before_);
    std::filesystem::remove_all(folder_);
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
    EXPECT_EQ(descriptors(), descriptors_);
  }

  static std::string write(const std::string& path, const std::string& text) {
    std::ofstream(path) << text;
    return path;
  }

 private:
  static std::ptrdiff_t descriptors() {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  }

  std::filesystem::path before_ = std::filesystem::current_path();
  std::filesystem::path folder_;
  std::ptrdiff_t descriptors_ = descriptors();
};

}  // namespace ltlrace::test

namespace ltlrace::v1 {

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest looks for this name.
inline void PrintTo(const Value& value, std::ostream* out) {
  *out << value.str() << " (kind " << static_cast<int>(value.kind()) << ')';
}

}  // namespace ltlrace::v1
