// Runs the built program as a user would, in a folder of its own.
#pragma once

#include <string>
#include <vector>

namespace ltlrace::test {

struct Outcome {
  /// The exit status, or 128 plus the signal that ended the process.
  int status = 0;
  std::string out;
  std::string err;
};

/// A temporary folder, removed with all that it holds. Names are relative to it.
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  std::string path(const std::string& name = "") const { return root_ + "/work/" + name; }
  /// Creates the file's folders too.
  void write(const std::string& name, const std::string& text) const;
  /// Throws if there is no such file.
  std::string read(const std::string& name) const;
  bool exists(const std::string& name) const;

  /// Runs `ltlrace` with these arguments.
  Outcome run(const std::vector<std::string>& arguments, const std::string& input = "") const;
  /// Runs any program.
  Outcome execute(const std::vector<std::string>& words, const std::string& input = "") const;
  /// Runs a bash script, with `ltlrace` on its PATH.
  Outcome shell(const std::string& script) const;

 private:
  std::string root_;
};

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace ltlrace::test
