#include "cli/common/progress.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "portfolio/process/descriptor.h"
#include "results/analysis/table.h"
#include "results/file/verdicts.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::cli {
namespace {

constexpr std::size_t max_warnings = 20;
constexpr std::size_t bar_width = 20;
constexpr std::string_view erase_line = "\r\x1b[K";

/// Progress that cannot be shown is no reason to stop measuring.
void show(std::string_view text) { portfolio::write_all(STDERR_FILENO, text); }

bool is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

/// A line that wrapped could not be erased.
std::string fitted(std::string line) {
  winsize size{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
  const std::size_t columns = size.ws_col != 0 ? size.ws_col : 80;
  while (display_width(line) >= columns) {
    while ((line.back() & 0xC0) == 0x80) line.pop_back();
    line.pop_back();
  }
  return line;
}

std::string outcome(const results::Record& record) {
  std::string text(name(record.status));
  if (record.wall_s) text += ", " + results::format_seconds(*record.wall_s);
  if (!record.winner.empty() && record.winner != record.config) text += ", by " + record.winner;
  if (!record.detail.empty() && record.detail != name(record.status))
    text += " (" + record.detail + ")";
  return one_line(text);
}

}  // namespace

Progress::Progress(std::size_t done, std::optional<std::size_t> total, bool quiet)
    : done_(done), total_(total), quiet_(quiet), bar_(!quiet && is_terminal()) {}

Progress::~Progress() {
  if (bar_) show(erase_line);
}

void Progress::started(const benchmarks::Run& run) {
  activity_ = run.title();
  draw();
}

void Progress::finished(const benchmarks::Run& run, const results::Record& record) {
  ++done_;
  const bool failed = is_wrong(record) || is_disputed(record) ||
                      record.status == results::Status::Error || fault_of(record);
  if (failed || (!bar_ && !quiet_))
    note(fmt::format("[{}] {}: {}", count(), run.title(), outcome(record)));
  draw();
}

benchmarks::Observer Progress::observer() {
  const auto show_end = [this](const benchmarks::Run& run, benchmarks::Measurement& measurement) {
    for (const std::string& warning : measurement.warnings) {
      if (warned_.size() < max_warnings && warned_.insert(warning).second) note(warning);
    }
    finished(run, measurement.record);
  };
  return {[this](const benchmarks::Run& run) { started(run); }, show_end};
}

void Progress::reached(std::size_t done) {
  if (std::exchange(done_, done) != done && !bar_ && !quiet_) note("[" + count() + "]");
  draw();
}

void Progress::note(const std::string& line) {
  show(fmt::format("{}{}\n", bar_ ? erase_line : "", line));
}

void Progress::remark(const std::string& line) {
  if (!quiet_ || line.starts_with("warning: ")) note(line);
}

std::string Progress::count() const {
  return total_ ? fmt::format("{}/{}", done_, *total_) : std::to_string(done_);
}

void Progress::draw() {
  if (!bar_) return;
  std::string bar;
  if (total_ > 0U) {
    const std::string filled(std::min(bar_width, bar_width * done_ / *total_), '#');
    bar = fmt::format("[{:.<{}}] ", filled, bar_width);
  }
  show(std::string(erase_line) + fitted(fmt::format("{}{}  {}", bar, count(), activity_)));
}

}  // namespace ltlrace::cli
