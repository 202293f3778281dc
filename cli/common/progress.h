// Progress on stderr: a bar on a terminal, and a line for each run elsewhere.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "benchmarks/run/run.h"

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
  /// For runs that are made elsewhere.
  void reached(std::size_t done);
  /// A line that stays.
  void note(const std::string& line);

 private:
  std::string count() const;
  void draw();

  std::size_t done_;
  std::optional<std::size_t> total_;
  bool quiet_;
  bool bar_;
  std::string activity_;
};

}  // namespace ltlrace::cli
