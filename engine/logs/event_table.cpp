#include "engine/logs/event_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/logs/header.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::logs {
namespace {

constexpr std::size_t most_notes = 100;

std::size_t filled_cells(const CsvRow& row) {
  const auto filled = [](const std::string& cell) { return !trim(cell).empty(); };
  return static_cast<std::size_t>(std::ranges::count_if(row.cells, filled));
}

}  // namespace

std::vector<std::string> EventTable::expected_titles() const {
  std::vector<std::string> titles = {options_.case_column.value_or(std::string(case_title)),
                                     options_.activity_column.value_or(std::string(name_key)),
                                     options_.time_column.value_or(std::string(time_key))};
  for (const Field& field : decoder_.schema().fields) {
    // An activity's name is in the rows below the header too.
    if (field.type != FieldType::Proposition || live_) titles.push_back(field.name);
  }
  return titles;
}

/// Letter case is ignored if no title matches exactly.
EventTable::Column EventTable::find(std::string_view title, std::uint64_t row) const {
  const std::vector<Field>& fields = decoder_.schema().fields;
  for (const bool exactly : {true, false}) {
    Column found;
    for (std::size_t i = 0; i < titles_.size(); ++i) {
      const bool matches = exactly ? titles_[i] == title
                                   : lower_case(titles_[i]) == lower_case(title) &&
                                         std::ranges::count(fields, titles_[i], &Field::name) == 0;
      if (!matches) continue;
      if (found) {
        decoder_.fail(row, fmt::format("columns {} and {} could both be {}; rename one", *found + 1,
                                       i + 1, quote(title)));
      }
      found = i;
    }
    if (found) return found;
  }
  return std::nullopt;
}

std::string EventTable::bind(const CsvRow& row) {
  const Schema& schema = decoder_.schema();
  titles_.clear();
  for (const std::string& cell : row.cells) titles_.push_back(witness::title_text(cell));
  const auto column = [&](std::string_view title) { return find(title, row.number); };
  const auto absent = [&](const std::string& title) {
    return "no column is named " + quote(title) + suggestion(title, titles_);
  };
  const bool timeless = options_.time_column == "none" && !column("none");
  for (const auto* given :
       {&options_.case_column, &options_.activity_column, &options_.time_column}) {
    if (*given && !column(**given) && !(timeless && given == &options_.time_column))
      return absent(**given);
  }
  case_ = column(options_.case_column.value_or(std::string(case_title)));
  activity_ = column(options_.activity_column.value_or(std::string(name_key)));
  time_ = column(options_.time_column.value_or(std::string(time_key)));
  unread_times_.reset();
  if (!time_ && !timeless) unread_times_ = column("timestamp");
  if (!time_ && !timeless && !unread_times_) unread_times_ = column("time");
  if (schema.needs_activity && !activity_) activity_ = column("activity");
  if (schema.needs_activity && !activity_)
    return "no column is named 'concept:name'; name that of the activities with --activity";
  if (schema.needs_time && !time_) time_ = std::exchange(unread_times_, {});
  if (schema.needs_time && !time_) {
    return "no column is named 'time:timestamp', and the model has time windows; name that of the "
           "times with --time";
  }
  fields_.clear();
  entries_.assign(schema.fields.size(), {});
  for (const Field& field : schema.fields) {
    const bool either = field.type == FieldType::Proposition;
    const bool has_own = fields_.emplace_back(column(field.name)).has_value();
    try {
      if (field.type == FieldType::Array)
        entries_[fields_.size() - 1] =
            witness::entry_columns(titles_, field.name, field.sort, has_own);
    } catch (const witness::ArrayError& error) {
      decoder_.fail(row.number, error.what());
    }
    if (has_column(fields_.size() - 1)) continue;
    if (either && !activity_)
      return absent(field.name) +
             "\nIf it is an activity, name the column of those with --activity.";
    if (!either && field.need == Need::Required) return absent(field.name);
  }
  return {};
}

void EventTable::seek_header(const CsvRow& row) {
  std::string lack = bind(row);
  if (!lack.empty()) {
    if (filled_cells(row) > filled_cells(likeliest_)) {
      likeliest_ = row;
      lack_ = std::move(lack);
    }
    const bool comment = comment_mark_size(trim(row.cells[0])) > 0;
    if (++rows_tried_ > most_notes || (live_ && !comment)) fail_for_header();
    return;
  }
  header_ = row;
  for (width_ = titles_.size(); width_ > 1 && titles_[width_ - 1].empty();) --width_;
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    if (has_column(i)) decoder_.note_field(i);
  }
  for (std::size_t i = 0; i < width_; ++i) {
    if (std::ranges::count(fields_, Column(i)) == 0) decoder_.note_other_attribute(titles_[i]);
  }
}

void EventTable::fail_for_header() const {
  std::vector<std::string> titles;
  titles.reserve(likeliest_.cells.size());
  for (const std::string& cell : likeliest_.cells) {
    if (!trim(cell).empty()) titles.push_back(quote(witness::title_text(cell)));
  }
  decoder_.fail(likeliest_.number, lack_ + "\nThe columns are " + short_list(titles, 8) + ".");
}

void EventTable::require_header(const std::string& name) const {
  if (has_header()) return;
  if (lack_.empty()) throw InputError(name + ": error: the log is empty");
  fail_for_header();
}

std::optional<std::string> EventTable::warning(const std::string& name) const {
  if (case_) return std::nullopt;
  std::set<std::size_t> used;
  for (const Column& column : fields_) {
    if (column) used.insert(*column);
  }
  return witness::warn_of_case_column(name, header_, used);
}

bool EventTable::is_event(const CsvRow& row) {
  if (row.unclosed_quote) decoder_.fail(row.number, "a quote is never closed");
  if (!has_header()) seek_header(row);
  if (!has_header() || row.number <= header_.number) return false;
  if (row.cells == header_.cells)
    decoder_.fail(row.number, "the header comes again, as if two logs were joined; delete it");
  const std::string_view first = trim(row.cells[0]);
  const std::size_t mark = comment_mark_size(first);
  if (mark > 0 && (row.cells.size() < width_ || first.substr(mark).starts_with(' '))) {
    if (row.cells.size() < width_ || filled_cells(row) == 1) return false;
    decoder_.fail(row.number,
                  "it starts like a comment, but has the cells of an event; delete the row, or the "
                  "mark at its start");
  }
  // Empty cells past the header are the writer's habit only if the first row has them too.
  std::size_t width = row.cells.size();
  if (first_width_ == 0) first_width_ = width;
  if (width <= header_.cells.size() || width == first_width_) {
    while (width > width_ && trim(row.cells[width - 1]).empty()) --width;
  }
  const bool shifted = first_width_ > header_.cells.size() && row.cells.size() < first_width_;
  if (width < width_ || width > header_.cells.size() || shifted) {
    decoder_.fail(row.number,
                  fmt::format("it has {}, but the {} has {}", counted(row.cells.size(), "cell"),
                              shifted ? "first row below the header" : "header",
                              shifted ? first_width_ : width_));
  }
  return true;
}

std::optional<std::size_t> EventTable::take_times_from(const RowSource& source) {
  if (!time_ || !source.times || time_ == case_ || time_ == activity_ ||
      std::ranges::count(fields_, time_) > 0)
    return std::nullopt;
  for (const auto& entries : entries_) {
    if (std::ranges::count(entries, *time_, &witness::EntryColumn::position) > 0)
      return std::nullopt;
  }
  known_times_ = source.times(*time_);
  return known_times_ ? time_ : std::nullopt;
}

std::string EventTable::case_of(const CsvRow& row) const {
  if (!case_) return {};
  std::string name = witness::cell_text(row.cells[*case_]);
  if (name.empty()) decoder_.fail(row.number, "the event has no case in " + quote(titles_[*case_]));
  return name;
}

void EventTable::observe(const CsvRow& row) {
  if (time_ && !known_times_) decoder_.observe_time(trim(row.cells[*time_]));
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    if (const Column& column = fields_[i])
      decoder_.observe(row.number, i, row.cells[*column], row.delimiter);
    for (const witness::EntryColumn& entry : entries_[i])
      decoder_.observe(row.number, i, row.cells[entry.position], row.delimiter);
  }
}

Event EventTable::read(const CsvRow& row, Case& owner) {
  Event event = decoder_.start(row.number);
  if (activity_) {
    decoder_.set_activity(event, row.cells[*activity_]);
    if (event.activity.empty())
      decoder_.fail(row.number, "the event has no activity in " + quote(titles_[*activity_]));
  }
  if (known_times_) {
    event.time = known_times_(row.number);
  } else if (time_ && (!live_ || decoder_.schema().needs_time)) {
    decoder_.set_time(event, row.cells[*time_]);
  }
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Column& column = fields_[i];
    if (!entries_[i].empty())
      event.values[i] = decoder_.read_entries(row.number, i, entries_[i], row.cells, owner);
    if (!column) continue;
    const bool timed = column == time_ && decoder_.schema().fields[i].type != FieldType::Text;
    event.values[i] = decoder_.read(row.number, i, row.cells[*column],
                                    timed ? Notation::Date : Notation::Cell, owner);
  }
  decoder_.finish(event, owner);
  return event;
}

}  // namespace ltlrace::logs
