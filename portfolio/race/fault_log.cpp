#include "portfolio/race/fault_log.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <cstdlib>

#include "portfolio/process/descriptor.h"

namespace ltlrace::portfolio {

void log_if_fault(std::string_view member, std::string_view detail) {
  const bool is_ours = member.find('/') != std::string_view::npos;
  // SIGKILL comes from outside.
  const bool crashed =
      detail.starts_with("crashed with") && !detail.starts_with("crashed with signal 9");
  if (!detail.starts_with("internal fault") && !(is_ours && crashed)) return;
  const char* path = std::getenv("LTLRACE_FAULT_LOG");
  if (path == nullptr) return;
  const Descriptor log(open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
  if (log) write_all(log.get(), fmt::format("{}: {}\n", member, detail));
}

}  // namespace ltlrace::portfolio
