// A new folder under $TMPDIR, which is removed with all that it holds.
#pragma once

#include <string>

namespace ltlrace::benchmarks {

class TemporaryFolder {
 public:
  /// Throws InputError if it cannot be made.
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  /// Absolute.
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace ltlrace::benchmarks
