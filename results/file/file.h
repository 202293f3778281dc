// A file that only one process writes, and whose writes happen wholly or not at all.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace ltlrace::results {

/// Every function throws Error, with the path and the system's reason.
class File {
 public:
  /// Opens and locks the file, leaving its contents. Creates it, and its folder, if need be.
  /// A pipe or a device, such as /dev/stdout, is simply written to.
  explicit File(std::string path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  const std::string& path() const { return path_; }
  std::uint64_t size() const;
  void append(std::string_view text);
  void truncate(std::uint64_t size);
  /// Readers see either the old contents or the new.
  void replace(std::string_view text);
  /// The same for contents that `produce` passes on piece by piece.
  using TextSink = std::function<void(std::string_view)>;
  void replace(const std::function<void(const TextSink&)>& produce);

 private:
  bool is_at_path() const;
  [[noreturn]] void fail(int error) const;

  std::string path_;
  int descriptor_ = -1;
  bool regular_ = false;
};

/// Whether two paths lead to one existing file.
bool same_file(const std::string& first, const std::string& second);

}  // namespace ltlrace::results
