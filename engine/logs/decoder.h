// Turns the texts of a log into the events that a schema asks for.
#pragma once

#include <set>
#include <string_view>

#include "engine/logs/cell.h"
#include "engine/logs/event.h"
#include "engine/logs/timestamp.h"

namespace ltlrace::logs {

enum class Notation : std::uint8_t {
  Cell,   // Of a table, with numbers in any locale.
  Plain,  // Of XES, where a number has one form.
  Date,
};

/// Whether it is what pandas, R, SQL or a spreadsheet writes for a value that is not there.
bool means_missing(std::string_view text);

/// Each function throws InputError, with the log's name and the place.
class EventDecoder {
 public:
  /// `unit` is `row` or `line`.
  EventDecoder(const Schema& schema, std::string name, std::string_view unit,
               std::optional<DecimalSign> decimal_sign);

  const Schema& schema() const { return schema_; }

  // A table's cells are shown to these first, since others may settle how one is meant.
  void observe(std::uint64_t row, std::size_t field, std::string_view cell, char delimiter);
  void observe_time(std::string_view cell) { times_.observe(cell); }

  Event start(std::uint64_t line) const;
  void set_activity(Event& event, std::string_view text);
  void set_time(Event& event, std::string_view text);
  /// Nothing if the text says that the value is missing.
  std::optional<Value> read(std::uint64_t line, std::size_t field, std::string_view written,
                            Notation notation, Case& owner);
  /// Of an array whose entries have columns. Nothing if all are missing.
  std::optional<Value> read_entries(std::uint64_t line, std::size_t field,
                                    std::span<const witness::EntryColumn> columns,
                                    std::span<const std::string> cells, Case& owner);
  /// Once the event has all that the log gives it.
  void finish(Event& event, Case& owner);
  void require_order(const Number& previous, const Event& event) const;

  /// Notes the name of a column or an attribute that the log has.
  void note_field(std::size_t field) { uses_[field].given = true; }
  void note_other_attribute(std::string_view name);
  /// Refuses a log so far in which a proposition can be read neither as an activity nor as an
  /// attribute, or as both.
  void require_clear_propositions() const;
  /// Of names that the log has not had or may have misspelt, and of times that may be misread.
  void warn_of_doubts(const WarningSink& warn) const;

  [[noreturn]] void fail(std::uint64_t line, const std::string& why) const;
  std::string place(std::uint64_t line) const;

 private:
  struct Use {
    witness::NumberStyle style;
    TimeReader dates = {};
    bool given = false;
    // For a proposition: whether it names an activity, and the first line in which its attribute
    // is true at another activity, or is no truth value.
    bool is_activity = false;
    std::uint64_t true_elsewhere = 0;
    std::uint64_t unreadable = 0;
  };

  [[noreturn]] void fail(std::uint64_t line, std::size_t field, std::string_view text,
                         std::string_view why) const;
  std::string place(std::uint64_t line, std::size_t field) const;
  Number number_in(std::uint64_t line, std::size_t field, std::string_view text, Notation notation);
  Value text_in(const std::string& text, Case& owner) const;
  // These two are in array_decoder.cpp, as `read_entries` is.
  std::optional<Value> entry_in(std::uint64_t line, std::size_t field, std::string_view cell,
                                Case& owner);
  Value array_in(std::uint64_t line, std::size_t field, Case& owner,
                 const std::function<void(witness::ArrayReader&)>& fill) const;
  Value enumerator_in(std::uint64_t line, std::size_t field, const std::string& text) const;

  const Schema& schema_;
  std::string name_;
  std::string_view unit_;
  witness::NumberStyle style_;
  char delimiter_ = ',';
  TimeReader times_;
  std::vector<Use> uses_;
  std::unordered_map<std::string, std::size_t> activities_;
  std::unordered_map<std::string, std::int64_t> texts_;
  std::vector<bool> occurs_;
  /// Some of the names that the model lacks, to suggest.
  std::set<std::string, std::less<>> other_activities_;
  std::set<std::string, std::less<>> other_attributes_;
};

}  // namespace ltlrace::logs
