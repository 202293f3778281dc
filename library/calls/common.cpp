#include "library/calls/common.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "engine/formats/format.h"
#include "engine/syntax/tokens/spelling.h"
#include "support/text.h"

namespace ltlrace::library {

void warn(const v1::Control& control, const std::string& message) {
  if (control.on_warning) control.on_warning(message);
}

void warn(const v1::Control& control, const std::vector<std::string>& messages) {
  for (const std::string& message : messages) warn(control, message);
}

void note(const v1::Control& control, const std::string& line) {
  if (control.on_note) control.on_note(line);
}

void announce(const v1::Control& control, const v1::Progress& progress) {
  if (control.on_progress) control.on_progress(progress);
}

std::optional<v1::Seconds> valid_time(std::optional<v1::Seconds> limit) {
  if (!limit) return limit;
  if (!(limit->count() > 0)) throw InputError("the time limit must be more than zero");
  return std::min(*limit, v1::Seconds(1e9));
}

std::optional<std::uint64_t> valid_memory(std::optional<std::uint64_t> limit) {
  if (limit == 0U) throw InputError("the memory limit must be more than zero");
  return limit;
}

std::optional<std::size_t> valid_count(std::optional<std::size_t> count, const char* flag) {
  if (count == 0U) throw InputError(fmt::format("{} must be at least 1", flag));
  return count;
}

portfolio::Setup setup_within(std::optional<v1::Seconds> time,
                              std::optional<std::uint64_t> memory) {
  portfolio::Setup setup = {.program = portfolio::this_program(), .wait_for_cleanup = false};
  setup.limits.time = valid_time(time);
  setup.limits.memory = valid_memory(memory).value_or(setup.limits.memory);
  return setup;
}

void require_choice(const std::optional<std::string>& word, std::string_view choices,
                    const char* flag) {
  const std::vector<std::string_view> words = syntax::words_of(choices);
  if (!word || std::ranges::count(words, *word) > 0) return;
  throw InputError(
      fmt::format("{} is one of {}, not {}", flag, fmt::join(words, ", "), quote(*word)));
}

WorkerReading::WorkerReading(const v1::Source& source) : options_(reading_of(source)) {
  const std::optional<std::string>& given = source.options().domain_text;
  std::error_code absent;
  if (!given || (std::filesystem::is_regular_file(options_.domain, absent) &&
                 portfolio::read_small_file(options_.domain) == *given))
    return;
  options_.domain = domain_.emplace(*given).path();
}

Input read_problem(std::string_view text, const ReadOptions& reading, const v1::Control& control) {
  Input input = read_input(text, reading);
  warn(control, input.problem.warnings);
  return input;
}

}  // namespace ltlrace::library
