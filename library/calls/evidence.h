// The bytes or the rows of what `check` and `monitor` are given.
#pragma once

#include <optional>
#include <string>

#include "engine/logs/event_log.h"
#include "ltlrace/check.h"
#include "portfolio/process/input_file.h"

namespace ltlrace::library {

/// Each function throws InputError.
class OpenEvidence {
 public:
  /// `-` names standard input. It reads nothing yet.
  explicit OpenEvidence(const v1::Evidence& given);

  /// What messages call it.
  const std::string& name() const { return name_; }
  /// All of it. Not for a table.
  std::string_view text();
  /// A regular file is read in pieces, and anything else whole.
  logs::LogSource log();
  /// Its pieces as they come, once.
  ByteSource pieces() const;

 private:
  bool is_file() const { return !given_.text && !given_.table && !given_.stream; }

  const v1::Evidence& given_;
  std::string name_;
  std::optional<portfolio::Evidence> file_;
  std::optional<std::string> streamed_;
};

logs::LogOptions to_internal(const v1::LogOptions& options);

}  // namespace ltlrace::library
