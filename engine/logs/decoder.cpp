#include "engine/logs/decoder.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <map>

#include "engine/formats/process/decimal.h"
#include "engine/logs/header.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::logs {
namespace {

constexpr std::size_t most_other_names = 1'000;
constexpr std::size_t longest_other_name = 200;
constexpr std::size_t most_doubts = 10;

bool is_numeric(FieldType type) {
  return type == FieldType::Integer || type == FieldType::Real || type == FieldType::Milliseconds;
}

std::optional<bool> truth_in(std::string_view text) {
  if (text == "true" || text == "1" || text == "1.0") return true;
  if (text == "false" || text == "0" || text == "0.0") return false;
  return witness::parse_cell_truth(text);
}

void remember(std::set<std::string, std::less<>>& names, std::string_view name) {
  if (names.size() < most_other_names && name.size() <= longest_other_name && !names.contains(name))
    names.emplace(name);
}

/// Without what a slip of the hand most often changes: letter case, blanks and punctuation.
std::string bare_letters(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return letters;
}

std::string likely_meant(const std::string& name, const std::set<std::string, std::less<>>& names) {
  for (const std::string& other : names) {
    if (lower_case(other) == lower_case(name) || other == std::string(case_prefix) + name)
      return "; did you mean " + quote(other) + "?";
  }
  return suggestion(name, names);
}

}  // namespace

bool means_missing(std::string_view text) {
  constexpr std::array<std::string_view, 10> words = {"",     "-",   "na",  "n/a",  "#n/a",
                                                      "<na>", "nan", "nat", "null", "none"};
  if (!text.empty() && text[0] >= '0' && text[0] <= '9') return false;
  return text.size() <= 4 && std::ranges::count(words, lower_case(text)) > 0;
}

EventDecoder::EventDecoder(const Schema& schema, std::string name, std::string_view unit,
                           std::optional<DecimalSign> decimal_sign)
    : schema_(schema),
      name_(std::move(name)),
      unit_(unit),
      style_(decimal_sign),
      uses_(schema.fields.size()),
      occurs_(schema.activities.size()) {
  for (std::size_t i = 0; i < schema.activities.size(); ++i)
    activities_.emplace(witness::cell_text(schema.activities[i]), i);
  for (std::size_t i = 0; i < schema.texts.size(); ++i)
    texts_.emplace(witness::cell_text(schema.texts[i]), i);
}

std::string EventDecoder::place(std::uint64_t line) const {
  return fmt::format("{}: {} {}", name_, unit_, line);
}

void EventDecoder::fail(std::uint64_t line, const std::string& why) const {
  throw InputError(place(line) + ": error: " + why);
}

void EventDecoder::fail(std::uint64_t line, std::size_t field, std::string_view text,
                        std::string_view why) const {
  throw InputError(fmt::format("{}: error: {} {}", place(line, field), quote(text), why));
}

std::string EventDecoder::place(std::uint64_t line, std::size_t field) const {
  return fmt::format("{}, {} {}", place(line), unit_ == "row" ? "column" : "attribute",
                     quote(schema_.fields[field].name));
}

void EventDecoder::observe(std::uint64_t row, std::size_t field, std::string_view cell,
                           char delimiter) {
  delimiter_ = delimiter;
  const Field& about = schema_.fields[field];
  const bool numeric_entry =
      about.type == FieldType::Array && witness::innermost_element(about.sort).is_numeric();
  if (!is_numeric(about.type) && !numeric_entry) return;
  if (cell.find_first_of(".,/-") == std::string_view::npos) return;
  const std::string text = witness::cell_text(cell);
  const std::optional<witness::CellNumber> number = witness::parse_cell_number(text);
  if (!number) return uses_[field].dates.observe(text);
  if (!style_.observe(*number))
    fail(row, field, text, "does not have the decimal sign that --decimal gives");
  uses_[field].style.observe(*number);
}

Event EventDecoder::start(std::uint64_t line) const {
  return {.line = line, .values = std::vector<std::optional<Value>>(schema_.fields.size())};
}

void EventDecoder::set_activity(Event& event, std::string_view text) {
  event.activity = witness::cell_text(text);
  const auto found = activities_.find(event.activity);
  if (found == activities_.end()) return remember(other_activities_, event.activity);
  event.declared = found->second;
  occurs_[found->second] = true;
}

void EventDecoder::set_time(Event& event, std::string_view text) {
  text = trim(text);
  if (means_missing(text)) return;
  event.time = times_.read(text);
  if (event.time) return;
  fail(event.line,
       fmt::format("{} {}{}", quote(text), times_.problem(),
                   schema_.needs_time ? "" : "\nTo keep the order of the rows, give --time none."));
}

std::optional<Value> EventDecoder::read(std::uint64_t line, std::size_t field,
                                        std::string_view written, Notation notation, Case& owner) {
  const FieldType type = schema_.fields[field].type;
  if (type == FieldType::Truth && (written == "true" || written == "false"))
    return Value(written == "true" ? 1 : 0);
  const std::string text = witness::cell_text(written);
  if (type == FieldType::Text) {
    if (text.empty() && notation == Notation::Cell) return std::nullopt;
    return text_in(text, owner);
  }
  const bool listed = std::ranges::count(schema_.fields[field].values, text) > 0;
  if (!listed && means_missing(text)) return std::nullopt;
  if (type == FieldType::Enumeration) return enumerator_in(line, field, text);
  if (type == FieldType::Array)
    return array_in(line, field, owner, [&](witness::ArrayReader& array) { array.add_text(text); });
  if (type == FieldType::Bits) {
    if (auto bits = witness::parse_bits(text, schema_.fields[field].sort)) return *std::move(bits);
    fail(line, field, text, witness::why_no_bits(schema_.fields[field].sort));
  }
  if (is_numeric(type)) {
    Number number = number_in(line, field, text, notation);
    if (type == FieldType::Real || number.is_integer()) return number;
    fail(line, field, text,
         "is not a whole number, as the model needs; in a formula, declare the variable as Real, "
         "or give -d Real");
  }
  if (const std::optional<bool> truth = truth_in(text)) return Value(*truth ? 1 : 0);
  if (type == FieldType::Truth) fail(line, field, text, "is no truth value; write true or false");
  if (uses_[field].unreadable == 0) uses_[field].unreadable = line;
  return std::nullopt;
}

Value EventDecoder::text_in(const std::string& text, Case& owner) const {
  if (const auto known = texts_.find(text); known != texts_.end()) return known->second;
  const std::int64_t code = std::ssize(schema_.texts) + std::ssize(owner.texts);
  return owner.texts.try_emplace(text, code).first->second;
}

Number EventDecoder::number_in(std::uint64_t line, std::size_t field, std::string_view text,
                               Notation notation) {
  const FieldType type = schema_.fields[field].type;
  Use& use = uses_[field];
  if (notation == Notation::Plain) {
    if (std::optional<Number> number = process::parse_decimal(text)) return *std::move(number);
  } else if (const auto number = witness::parse_cell_number(text)) {
    if (number->looks_rounded && type != FieldType::Real)
      fail(line, field, text, "may have been rounded by a spreadsheet; save it as a whole number");
    if (number->ambiguous_sign == 0) return number->value;
    const auto meaning = style_.meaning_of(number->ambiguous_sign, delimiter_, use.style);
    if (meaning) return number->value * (meaning == witness::SignMeaning::Thousands ? 1000 : 1);
    fail(line, field, text,
         "may have a decimal sign or a thousands separator, and the other numbers do not settle "
         "it; give --decimal point or --decimal comma");
  }
  if (notation != Notation::Date && type != FieldType::Milliseconds)
    fail(line, field, text, "is not a number; write one like 12 or -0.5, with no unit");
  const std::optional<Number> seconds = use.dates.read(text);
  if (!seconds) fail(line, field, text, use.dates.problem());
  return type == FieldType::Milliseconds ? *seconds * 1000 : *seconds;
}

Value EventDecoder::enumerator_in(std::uint64_t line, std::size_t field,
                                  const std::string& text) const {
  const std::vector<std::string>& names = schema_.fields[field].values;
  if (const auto position = witness::find_cell_name(text, names)) return *position;
  fail(line, field, text,
       "is no value of its enumeration, which has " + printable(short_list(names, 8)) +
           suggestion(text, names));
}

void EventDecoder::finish(Event& event, Case& owner) {
  if (schema_.needs_activity && event.activity.empty())
    fail(event.line, "the event has no activity; --activity says where the log has it");
  if (schema_.needs_time && !event.time) {
    fail(event.line,
         "the event has no time, which the model's time windows need; --time says where the log "
         "has it");
  }
  for (std::size_t i = 0; i < uses_.size(); ++i) {
    const Field& field = schema_.fields[i];
    std::optional<Value>& value = event.values[i];
    if (field.constant && value && owner.constants.emplace(i, *value).first->second != *value) {
      fail(event.line,
           quote(field.name) + " is a constant, but has had another value in this case");
    }
    if (field.type != FieldType::Proposition) continue;
    if (event.activity == field.name) {
      uses_[i].is_activity = true;
      value = 1;
    } else if (value && value->is_true() && uses_[i].true_elsewhere == 0) {
      uses_[i].true_elsewhere = event.line;
    }
  }
}

void EventDecoder::require_order(const Number& previous, const Event& event) const {
  if (event.time.value() >= previous) return;
  fail(event.line,
       "the event is earlier than the one before it in its case, so time windows have no meaning; "
       "sort the events by time");
}

void EventDecoder::note_other_attribute(std::string_view name) {
  remember(other_attributes_, name);
}

void EventDecoder::require_clear_propositions() const {
  for (std::size_t i = 0; i < uses_.size(); ++i) {
    const Use& use = uses_[i];
    if (use.is_activity && use.true_elsewhere != 0) {
      fail(use.true_elsewhere, quote(schema_.fields[i].name) +
                                   " is an attribute that is true here, and also an activity, so "
                                   "the formula may mean either; rename one");
    }
    if (!use.is_activity && use.unreadable != 0) {
      fail(use.unreadable, "the attribute " + quote(schema_.fields[i].name) +
                               " is no truth value here, but the formula uses it as a proposition");
    }
  }
}

void EventDecoder::warn_of_doubts(const WarningSink& warn) const {
  std::size_t warnings = 0;
  const auto say = [&](std::string_view what, const std::string& name, const std::string& hint) {
    if (++warnings <= most_doubts)
      warn(fmt::format("{}: warning: the log has no {} {}{}", name_, what, quote(name), hint));
  };
  std::map<std::string, const std::string*> occurring;
  std::set<std::string_view> named;
  const auto note = [&](const std::string& name) {
    occurring.emplace(bare_letters(name), &name);
    named.insert(name);
  };
  for (std::size_t i = 0; i < occurs_.size(); ++i) {
    if (occurs_[i]) note(schema_.activities[i]);
  }
  for (std::size_t i = 0; i < uses_.size(); ++i) {
    if (uses_[i].is_activity) note(schema_.fields[i].name);
  }
  for (const std::string& other : other_activities_) {
    const auto twin = occurring.find(bare_letters(other));
    if (twin == occurring.end() || named.contains(other) || ++warnings > most_doubts) continue;
    warn(fmt::format("{}: warning: the log has both {} and {}, which are taken as two activities",
                     name_, quote(*twin->second), quote(other)));
  }
  if (schema_.needs_time && times_.may_count_days()) {
    warn(name_ +
         ": warning: the times are read as seconds, but may be a spreadsheet's numbers of "
         "days; if so, save them as dates");
  }
  // That an activity does not occur is nothing unusual, unless the log has one much like it.
  for (std::size_t i = 0; i < occurs_.size(); ++i) {
    const std::string hint =
        occurs_[i] ? "" : likely_meant(schema_.activities[i], other_activities_);
    if (!hint.empty()) say("activity", schema_.activities[i], hint);
  }
  for (std::size_t i = 0; i < uses_.size(); ++i) {
    const Field& field = schema_.fields[i];
    if (uses_[i].given || uses_[i].is_activity) continue;
    const bool either = field.type == FieldType::Proposition;
    std::string hint = either ? likely_meant(field.name, other_activities_) : "";
    if (hint.empty()) hint = likely_meant(field.name, other_attributes_);
    if (field.need != Need::Optional || !hint.empty())
      say(either ? "activity or attribute" : "attribute", field.name, hint);
  }
}

}  // namespace ltlrace::logs
