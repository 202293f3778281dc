// Progress on stderr: a bar on a terminal, and a line for each run elsewhere.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>

#include "benchmarks/run/scheduler.h"

namespace ltlrace::cli {

class Progress {
 public:
  /// `total` counts those that are `done` already. If `quiet`, only failed runs are shown.
  Progress(std::size_t done, std::optional<std::size_t> total, bool quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void started(const benchmarks::Run& run);
  void finished(const benchmarks::Run& run, const results::Record& record);
  /// Calls those two, and shows each warning once. It must not outlive this object.
  benchmarks::Observer observer();
  /// For runs that are made elsewhere.
  void reached(std::size_t done);
  /// A line that stays.
  void note(const std::string& line);
  /// The same, but if quiet, only a warning.
  void remark(const std::string& line);

 private:
  std::string count() const;
  void draw();

  std::size_t done_;
  std::optional<std::size_t> total_;
  bool quiet_;
  bool bar_;
  std::string activity_;
  std::set<std::string> warned_;
};

}  // namespace ltlrace::cli
