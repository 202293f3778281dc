#include "cli/common/log_input.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <memory>

#include "portfolio/process/descriptor.h"

namespace ltlrace::cli {
namespace {

[[noreturn]] void fail_to_read_log(const std::string& name) {
  const std::string cause = std::strerror(errno);
  throw InputError("cannot read " + name + ": " + cause);
}

}  // namespace

std::vector<Option> with_log_options(std::vector<Option> others) {
  others.insert(
      others.end(),
      {{"--case", "COLUMN", "The column that names each event's case (default: case:concept:name)"},
       {"--activity", "COLUMN", "The column that names its activity (default: concept:name)"},
       {"--time", "COLUMN", "The column that has its time, or none (default: time:timestamp)"},
       {.names = "--decimal",
        .value = "SIGN",
        .help = "The decimal sign of a log whose numbers leave it open",
        .choices = {"point", "comma"}},
       {"--strict", "", "For a net, take an activity that it lacks as a deviation"}});
  return others;
}

logs::LogOptions log_options(const Arguments& arguments) {
  logs::LogOptions options{arguments.get("--case"), arguments.get("--activity"),
                           arguments.get("--time")};
  if (const auto sign = arguments.get("--decimal"))
    options.decimal_sign = *sign == "point" ? DecimalSign::Point : DecimalSign::Comma;
  return options;
}

std::string read_piece(int descriptor, const std::string& name) {
  std::string piece(std::size_t{1} << 16, '\0');
  ssize_t count = 0;
  do count = read(descriptor, piece.data(), piece.size());
  while (count < 0 && errno == EINTR);
  if (count < 0) fail_to_read_log(name);
  piece.resize(static_cast<std::size_t>(count));
  return piece;
}

std::optional<logs::LogSource> open_log_file(const std::string& path) {
  std::error_code error;
  if (path == "-" || !std::filesystem::is_regular_file(path, error)) return std::nullopt;
  const auto start = [path]() -> ByteSource {
    const auto file =
        std::make_shared<portfolio::Descriptor>(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!*file) fail_to_read_log(path);
    return [file, path] { return read_piece(file->get(), path); };
  };
  return logs::LogSource{path, start};
}

}  // namespace ltlrace::cli
