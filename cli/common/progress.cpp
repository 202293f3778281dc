#include "cli/common/progress.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "cli/common/formula_input.h"
#include "portfolio/process/descriptor.h"
#include "support/unicode.h"

namespace ltlrace::cli {
namespace {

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

}  // namespace

Progress::Progress(bool quiet) : quiet_(quiet), bar_(!quiet && is_terminal()) {}

v1::Control Progress::control(bool notes_are_remarks) {
  v1::Control control = {
      .on_warning = [this](const std::string& message) { note(as_warning(message)); },
      .on_progress = [this](const v1::Progress& progress) { update(progress); }};
  if (!quiet_ || !notes_are_remarks)
    control.on_note = [this](const std::string& line) { note(line); };
  return control;
}

std::function<void(const v1::RunReport&)> Progress::on_run() {
  return [this](const v1::RunReport& run) {
    if (run.failed || (!bar_ && !quiet_))
      note(fmt::format("[{}] {}: {}", count(), run.title, run.outcome));
    draw();
  };
}

void Progress::clear() {
  if (bar_ && latest_) show(erase_line);
  latest_.reset();
}

void Progress::update(const v1::Progress& progress) {
  // Of runs that are made elsewhere, we learn only the count.
  const bool news = progress.stage == "waiting" && latest_ && latest_->done != progress.done;
  latest_ = progress;
  if (news && !bar_ && !quiet_) note("[" + count() + "]");
  draw();
}

void Progress::note(const std::string& line) const {
  show(fmt::format("{}{}\n", bar_ && latest_ ? erase_line : "", line));
}

std::string Progress::count() const {
  const auto& [stage, done, total, detail] = latest_.value();
  return total ? fmt::format("{}/{}", done, *total) : std::to_string(done);
}

void Progress::draw() const {
  if (!bar_ || !latest_) return;
  std::string bar;
  if (latest_->total > 0U) {
    const std::string filled(std::min(bar_width, bar_width * latest_->done / *latest_->total), '#');
    bar = fmt::format("[{:.<{}}] ", filled, bar_width);
  }
  show(std::string(erase_line) + fitted(fmt::format("{}{}  {}", bar, count(), latest_->detail)));
}

}  // namespace ltlrace::cli
