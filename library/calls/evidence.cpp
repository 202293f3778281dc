#include "library/calls/evidence.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <memory>

#include "library/interface/table.h"
#include "portfolio/process/descriptor.h"

namespace ltlrace::library {
namespace {

[[noreturn]] void fail_to_read_log(const std::string& name) {
  const std::string cause = std::strerror(errno);
  throw InputError("cannot read " + name + ": " + cause);
}

ByteSource pieces_of_file(const std::string& path, const std::string& name) {
  const auto file = std::make_shared<portfolio::Descriptor>(
      path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                  : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!*file) fail_to_read_log(name);
  return [file, name] {
    std::string piece(std::size_t{1} << 16, '\0');
    ssize_t count = 0;
    do count = read(file->get(), piece.data(), piece.size());
    while (count < 0 && errno == EINTR);
    if (count < 0) fail_to_read_log(name);
    piece.resize(static_cast<std::size_t>(count));
    return piece;
  };
}

}  // namespace

OpenEvidence::OpenEvidence(const v1::Evidence& given) : given_(given), name_(given.name) {
  if ((given.text && (given.table || given.stream)) || (given.table && given.stream))
    throw InputError("the evidence is a text, a table or a stream: give one");
  if (is_file() && name_ == "-") name_ = "<stdin>";
  if (!is_file() && name_.empty()) name_ = given.table ? "table" : "evidence";
}

std::string_view OpenEvidence::text() {
  if (given_.table) throw InputError(name_ + " is a table, which only a log can be");
  if (given_.text) return *given_.text;
  if (!given_.stream) return (file_ ? *file_ : file_.emplace(given_.name)).text();
  if (streamed_) return *streamed_;
  std::string& all = streamed_.emplace();
  const std::uint64_t limit = portfolio::default_memory() / 2;
  for (std::string piece; !(piece = given_.stream()).empty(); all += piece) {
    if (all.size() > limit)
      throw InputError(name_ + " is larger than the size limit of " +
                       portfolio::memory_text(limit));
  }
  return all;
}

logs::LogSource OpenEvidence::log() {
  if (given_.table) return {name_, {}, rows_of(*given_.table)};
  std::error_code absent;
  if (is_file() && given_.name != "-" && std::filesystem::is_regular_file(name_, absent))
    return {name_, [this] { return pieces(); }};
  return logs::source_in_memory(name_, text());
}

ByteSource OpenEvidence::pieces() const {
  if (given_.text) return logs::source_in_memory(name_, *given_.text).open();
  return given_.stream ? given_.stream : pieces_of_file(given_.name, name_);
}

logs::LogOptions to_internal(const v1::LogOptions& options) {
  logs::LogOptions internal{options.case_column, options.activity_column, options.time_column};
  if (const std::optional<char> sign = options.decimal_sign) {
    if (*sign != '.' && *sign != ',') throw InputError("the decimal sign is a point or a comma");
    internal.decimal_sign = sign == '.' ? DecimalSign::Point : DecimalSign::Comma;
  }
  return internal;
}

}  // namespace ltlrace::library
