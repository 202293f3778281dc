// The times of events, as XES, databases and spreadsheets write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/logic/number.h"

namespace ltlrace::logs {

/// Reads the times of one column, which must all be of one kind.
class TimeReader {
 public:
  /// Notes whether a date such as `13/01/2024` shows the order of day and month.
  void observe(std::string_view text);
  /// The seconds since 1970, exactly. A plain number is itself, and a time without a zone is taken
  /// as UTC. Nothing if it cannot be read in exactly one way, and then `problem` says why.
  std::optional<Number> read(std::string_view text);
  /// To follow the quoted text in a message.
  std::string_view problem() const { return problem_; }
  /// Whether all were numbers like those by which a spreadsheet counts the days of our era.
  bool may_count_days() const { return form_ == Form::Seconds && like_days_; }

 private:
  enum class Form : std::uint8_t { Seconds, Local, Zoned };

  std::optional<Number> fail(std::string_view problem);
  std::optional<Number> in_form(Form form, Number seconds);

  std::optional<Form> form_;
  bool like_days_ = true;
  bool day_first_ = false;
  bool month_first_ = false;
  std::string_view problem_;
};

/// As XES has it, in UTC. Nothing unless nine decimals and a year of four digits will do.
std::optional<std::string> timestamp_text(const Number& seconds);

}  // namespace ltlrace::logs
