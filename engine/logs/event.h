// The cases and events of a log, as far as a model asks about them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/logic/value.h"
#include "engine/logs/array_columns.h"
#include "engine/logs/log.h"

namespace ltlrace::logs {

// The standard keys of XES, and the title that pm4py gives to a case's name.
inline constexpr std::string_view name_key = "concept:name";
inline constexpr std::string_view time_key = "time:timestamp";
inline constexpr std::string_view case_prefix = "case:";
inline constexpr std::string_view case_title = "case:concept:name";

inline constexpr std::size_t max_case_events = 5'000'000;

enum class FieldType : std::uint8_t {
  Proposition,  // An activity of that name, or else a truth value.
  Truth,
  Integer,
  Real,
  Milliseconds,  // Since 1970. The log may give a date.
  Text,          // Its position in `Schema::texts`, or past those in `Case::texts`.
  Enumeration,
  Bits,
  Array,
};

/// What becomes of a log that never gives an attribute.
enum class Need : std::uint8_t {
  Optional,
  Expected,  // A warning.
  Required,  // An error if a table has no such column, and else a warning.
};

struct Field {
  std::string name;
  FieldType type = FieldType::Real;
  Need need = Need::Expected;
  /// Of an enumeration.
  std::vector<std::string> values = {};
  /// All events of a case that give it must agree.
  bool constant = false;
  /// Of a bit-vector or an array. In an array, a value of an uninterpreted sort is a Text.
  Sort sort = {};
  witness::ArrayReads reads = {};
};

/// What a model wants to know of each event. A reader passes over everything else.
struct Schema {
  std::vector<std::string> activities = {};
  std::vector<Field> fields = {};
  std::vector<std::string> texts = {};
  bool needs_activity = false;
  /// Each event then has a time, and those of a case never decrease.
  bool needs_time = false;
  /// An array over an uninterpreted sort must have a default.
  bool needs_defaults = false;
};

struct Event {
  /// Its row in a table, or its line in XES.
  std::uint64_t line = 0;
  std::string activity = {};
  /// Its position in `Schema::activities`, if it has one.
  std::optional<std::size_t> declared = {};
  /// In seconds.
  std::optional<Number> time = {};
  /// For each field.
  std::vector<std::optional<Value>> values = {};
};

struct Case {
  std::string name = {};
  std::vector<Event> events = {};
  /// The values of the texts that the model does not name. They mean nothing in another case.
  std::unordered_map<std::string, std::int64_t> texts = {};
  /// The values of the constant fields so far, by their positions.
  std::unordered_map<std::size_t, Value> constants = {};
  witness::ShortestLists shortest_lists = {};
};

/// The columns of a table, or the keys of XES, where they are not the standard ones.
struct LogOptions {
  std::optional<std::string> case_column = {};
  std::optional<std::string> activity_column = {};
  /// `none` leaves the times unread.
  std::optional<std::string> time_column = {};
  std::optional<DecimalSign> decimal_sign = {};
};

using CaseSink = std::function<void(const Case&)>;
/// Takes a message that is ready to print.
using WarningSink = std::function<void(const std::string&)>;

}  // namespace ltlrace::logs
