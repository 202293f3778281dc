// Progress on stderr: a bar on a terminal, and a line for each run elsewhere.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "ltlrace/bench.h"

namespace ltlrace::cli {

class Progress {
 public:
  /// If `quiet`, only failed runs are shown.
  explicit Progress(bool quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  // These must not outlive this object.

  /// With `notes_are_remarks`, a quiet one shows no notes.
  v1::Control control(bool notes_are_remarks = false);
  std::function<void(const v1::RunReport&)> on_run();

  /// Removes the bar.
  void clear();

 private:
  void update(const v1::Progress& progress);
  /// A line that stays.
  void note(const std::string& line) const;
  std::string count() const;
  void draw() const;

  /// Nothing until the runs begin.
  std::optional<v1::Progress> latest_;
  bool quiet_;
  bool bar_;
};

}  // namespace ltlrace::cli
