#include "benchmarks/run/temporary_folder.h"

#include <fmt/format.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "portfolio/process/descriptor.h"
#include "support/error.h"

namespace ltlrace::benchmarks {

TemporaryFolder::TemporaryFolder() {
  const char* chosen = std::getenv("TMPDIR");
  const std::string parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  path_ = portfolio::real_path(parent) + "/ltlrace-XXXXXX";
  if (mkdtemp(path_.data()) != nullptr) return;
  throw InputError(fmt::format("cannot make a folder in {}: {}\nSet TMPDIR to another folder.",
                               parent, std::strerror(errno)));
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace ltlrace::benchmarks
