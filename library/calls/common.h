// This folder holds the functions of the installed headers as the `ltlrace` program links them. Its
// commands call them directly, and libltlrace has a worker call them: see server.h.
//
// So they may take the process for their own, and a cancellation reaches them as Ctrl-C does. They
// throw the components' errors, which `main` and the server report alike.
#pragma once

#include <optional>
#include <string>

#include "library/interface/translation.h"
#include "ltlrace/control.h"
#include "portfolio/race/member.h"

namespace ltlrace::library {

void warn(const v1::Control& control, const std::string& message);
void warn(const v1::Control& control, const std::vector<std::string>& messages);
void note(const v1::Control& control, const std::string& line);
void announce(const v1::Control& control, const v1::Progress& progress);

// Each throws InputError unless the limit is above zero.

/// It is cut to what a clock can count.
std::optional<v1::Seconds> valid_time(std::optional<v1::Seconds> limit);
std::optional<std::uint64_t> valid_memory(std::optional<std::uint64_t> limit);
std::optional<std::size_t> valid_count(std::optional<std::size_t> count, const char* flag);
portfolio::Setup setup_within(std::optional<v1::Seconds> time, std::optional<std::uint64_t> memory);

/// Throws InputError unless the word is absent, or is one of the choices, which spaces separate.
void require_choice(const std::optional<std::string>& word, std::string_view choices,
                    const char* flag);

/// How workers read a source. They take a domain from a file, so it makes one if need be.
class WorkerReading {
 public:
  explicit WorkerReading(const v1::Source& source);
  const ReadOptions& options() const { return options_; }

 private:
  ReadOptions options_;
  std::optional<portfolio::MemoryFile> domain_;
};

/// Parses the text, and passes on its warnings.
Input read_problem(std::string_view text, const ReadOptions& reading, const v1::Control& control);

}  // namespace ltlrace::library
