#include "engine/formats/declare/constraint.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "engine/formats/declare/lines.h"
#include "engine/formats/declare/model.h"
#include "engine/formats/process/decimal.h"
#include "engine/formats/process/expression.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::declare {
namespace {

// A negative relation says the same as its converse, so the last three need no converse.
constexpr auto templates = std::to_array<Template>({
    {"Existence", Shape::AtLeast},
    {"At Least", Shape::AtLeast},
    {"Participation", Shape::AtLeast},
    {"Absence", Shape::FewerThan},
    {"At Most", Shape::AtMost},
    {"Exactly", Shape::Exactly},
    {"Init", Shape::Init},
    {"End", Shape::End},
    {"Last", Shape::End},
    {"Choice", Shape::Choice},
    {"Exclusive Choice", Shape::ExclusiveChoice},
    {"Responded Existence", Shape::Relation, Direction::Anywhere},
    {"Response", Shape::Relation},
    {"Alternate Response", Shape::Relation, Direction::After, Reach::Alternate},
    {"Chain Response", Shape::Relation, Direction::After, Reach::Chain},
    {"Precedence", Shape::Relation, Direction::Before},
    {"Alternate Precedence", Shape::Relation, Direction::Before, Reach::Alternate},
    {"Chain Precedence", Shape::Relation, Direction::Before, Reach::Chain},
    {"Co-Existence", Shape::Mutual, Direction::Anywhere},
    {"Succession", Shape::Mutual},
    {"Alternate Succession", Shape::Mutual, Direction::After, Reach::Alternate},
    {"Chain Succession", Shape::Mutual, Direction::After, Reach::Chain},
    {"Not Responded Existence", Shape::Relation, Direction::Anywhere, Reach::Any, true},
    {"Not Response", Shape::Relation, Direction::After, Reach::Any, true},
    {"Not Chain Response", Shape::Relation, Direction::After, Reach::Chain, true},
    {"Not Precedence", Shape::Relation, Direction::Before, Reach::Any, true},
    {"Not Chain Precedence", Shape::Relation, Direction::Before, Reach::Chain, true},
    {"Not Co-Existence", Shape::Mutual, Direction::Anywhere, Reach::Any, true},
    {"Not Succession", Shape::Mutual, Direction::After, Reach::Any, true},
    {"Not Chain Succession", Shape::Mutual, Direction::After, Reach::Chain, true},
});

/// In lower case, and without blanks, hyphens and underscores.
std::string squeezed(std::string_view name) {
  std::string letters = lower_case(name_of(name));
  std::erase_if(letters, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  return letters;
}

struct Head {
  const Template* form = nullptr;
  std::optional<Number> count;
};

/// Reads `Chain Response`, `Existence2` or `AtMostOne`.
Head read_head(std::string_view written) {
  static const std::map<std::string, const Template*> by_name = [] {
    std::map<std::string, const Template*> table;
    for (const Template& form : templates) table.emplace(squeezed(form.name), &form);
    return table;
  }();
  std::string name = squeezed(written);
  if (name.ends_with("one")) name.replace(name.size() - 3, 3, "1");
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  const auto found = by_name.find(name.substr(0, digits));
  Head head{nullptr, process::parse_decimal(std::string_view(name).substr(digits))};
  if (found == by_name.end()) return head;
  if (digits == name.size() || (head.count && found->second->counts())) head.form = found->second;
  return head;
}

class ConstraintParser {
 public:
  ConstraintParser(process::Builder& builder, Model& model)
      : builder_(builder), source_(builder.source()), model_(model) {}

  Constraint parse(std::string_view line) {
    const std::size_t open = line.find('[');
    const std::string_view name = trim(line.substr(0, open));
    const Head head = read_head(name);
    if (!head.form) {
      std::vector<std::string_view> names;
      names.reserve(templates.size());
      for (const Template& form : templates) names.push_back(form.name);
      fail(line, quote(name) + " is not a template of Declare" + suggestion(name, names));
    }
    Constraint constraint{*head.form, offset_of(source_, line), head.count.value_or(1)};
    const std::vector<std::string_view> fields = split(line.substr(open), '|');
    const std::size_t close = fields[0].rfind(']');
    if (close == std::string_view::npos) fail(fields[0], "this '[' is never closed");
    if (close + 1 < fields[0].size()) {
      fail(trim(fields[0].substr(close + 1)), "expected '|' before a condition");
    }
    const std::string_view arguments = trim(fields[0].substr(1, close - 1));
    conditions_ = line.substr(std::min(line.find('|', open), line.size()));
    if (constraint.form.binary()) {
      read_pair(constraint, arguments);
    } else {
      read_single(constraint, arguments, head.count.has_value());
    }
    if (constraint.form.shape == Shape::FewerThan && constraint.count.is_zero()) {
      fail(line, "'AbsenceN' means fewer than N times, so N starts at 1");
    }
    read_fields(constraint, fields);
    constraint.name = name_of(line.substr(0, line.find_last_not_of("| \t") + 1));
    return constraint;
  }

 private:
  [[noreturn]] void fail(std::string_view part, const std::string& message) const {
    source_.fail(offset_of(source_, part), message);
  }

  bool is_declared(std::string_view name) const {
    const auto found = model_.activity_index.find(name_of(name));
    return found != model_.activity_index.end() && model_.activities[found->second].declared;
  }

  /// The `o` of `Order o`, unless the whole text is an activity.
  std::string_view event_name(std::string_view text) const {
    const std::size_t blank = text.find_last_of(" \t");
    if (blank == std::string_view::npos || is_declared(text)) return {};
    const std::string_view name = text.substr(blank + 1);
    if (!process::starts_in_word(name) || process::numeral_size(name) > 0 ||
        name.find_first_of(".,:()") != std::string_view::npos)
      return {};
    if (is_declared(text.substr(0, blank))) return name;
    const bool letter = starts_with_event(std::string(name) + '.');
    return !letter && is_used(name) ? name : std::string_view();
  }

  bool is_used(std::string_view name) const {
    const std::string prefix = std::string(name) + '.';
    for (std::size_t at = conditions_.find(prefix); at != std::string_view::npos;
         at = conditions_.find(prefix, at + 1)) {
      if (!process::starts_in_word(conditions_.substr(at - 1, 1))) return true;
    }
    return false;
  }

  bool is_activity(std::string_view text) const {
    text = trim(text);
    return is_declared(text.substr(0, text.size() - event_name(text).size()));
  }

  void read_argument(Constraint& constraint, std::size_t position, std::string_view text) {
    const std::string_view name = constraint.event_names[position] = event_name(text);
    const std::string_view activity = trim(text.substr(0, text.size() - name.size()));
    if (!name.empty()) model_.named_events.push_back(name_of(text));
    if (!name.empty() && !is_used(name) && builder_.takes_warnings()) {
      builder_.warn(offset_of(source_, name), quote(name) + " is read as a name for the event of " +
                                                  quote(activity) + ", but no condition uses it");
    }
    if (model_.for_logs) admit(activity);
    constraint.activities[position] = find_activity(source_, model_, activity);
  }

  void admit(std::string_view written) {
    const std::string name = name_of(written);
    if (name.empty() || name.starts_with('{') || model_.activity_index.contains(name)) return;
    const Offset at = offset_of(source_, written);
    if (builder_.takes_warnings()) {
      builder_.warn(at, quote(name) + " is not declared as an activity" +
                            suggest_from(model_.activity_index, name));
    }
    model_.activity_index.emplace(name, model_.activities.size());
    model_.activities.push_back({.name = name, .at = at, .declared = false});
  }

  void read_single(Constraint& constraint, std::string_view text, bool has_count) {
    const std::size_t comma = text.rfind(',');
    if (comma != std::string_view::npos && !is_activity(text)) {
      const std::string_view last = trim(text.substr(comma + 1));
      const std::optional<Number> count = process::parse_decimal(last);
      if (!count || !count->is_integer() || *count < 0 || has_count || !constraint.form.counts()) {
        fail(last, quote(constraint.form.name) + " takes one activity");
      }
      if (constraint.form.shape == Shape::FewerThan) {
        fail(last, "this may mean 'at most' or 'fewer than': write " +
                       quote("AtMost" + count->str()) + " or " + quote("Absence" + count->str()));
      }
      constraint.count = *count;
      text = trim(text.substr(0, comma));
    }
    read_argument(constraint, 0, text);
    constraint.activities[1] = constraint.activities[0];
  }

  /// A name may hold commas, so the one that divides is that with an activity on each side.
  void read_pair(Constraint& constraint, std::string_view text) {
    constexpr int most_tries = 16;
    constexpr std::size_t none = std::string_view::npos;
    const std::size_t first = text.find(',');
    std::size_t comma = none;
    std::size_t at = first;
    for (int tries = 0; tries < most_tries && at != none; ++tries, at = text.find(',', at + 1)) {
      if (!is_activity(text.substr(0, at)) || !is_activity(text.substr(at + 1))) continue;
      if (comma != none) fail(text, "these two activities can be told apart in more than one way");
      comma = at;
    }
    if (comma == none) comma = first;
    if (comma == none) fail(text, quote(constraint.form.name) + " takes two activities");
    read_argument(constraint, 0, trim(text.substr(0, comma)));
    read_argument(constraint, 1, trim(text.substr(comma + 1)));
    const auto [one, other] = constraint.event_names;
    if (!one.empty() && one == other) fail(other, "the two events need different names");
  }

  /// A condition for each activity, and then a time window such as `0,10,s`.
  void read_fields(Constraint& constraint, const std::vector<std::string_view>& fields) const {
    const std::size_t conditions = constraint.form.binary() ? 2 : 1;
    for (std::size_t i = 1; i < fields.size(); ++i) {
      if (fields[i].empty()) continue;
      if (constraint.window) fail(fields[i], "nothing may follow the time window");
      const std::vector<std::string_view> parts = split(fields[i], ',');
      if (parts.size() > 1 && process::parse_decimal(parts[0])) {
        constraint.window = read_window(fields[i], parts);
      } else if (i <= conditions) {
        constraint.conditions[i - 1] = fields[i];
      } else {
        fail(fields[i], quote(constraint.form.name) + " takes " + counted(conditions, "condition") +
                            ", and then a time window such as '0,10,s'; within a condition, write "
                            "'or' for '||'");
      }
    }
  }

  Window read_window(std::string_view field, const std::vector<std::string_view>& parts) const {
    static const std::map<std::string, std::int64_t> seconds = {
        {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86400}};
    if (parts.size() != 3)
      fail(field, "a time window has the least time, the greatest and a unit, as in '0,1.5,h'");
    const auto unit = seconds.find(lower_case(parts[2]));
    if (unit == seconds.end()) fail(parts[2], "the unit of a time window is s, m, h or d");
    const auto end = [&](std::string_view written) {
      const std::optional<Number> value = process::parse_decimal(written);
      if (!value || *value < 0) fail(written, "expected a time of at least 0, such as 10 or 1.5");
      return *value * unit->second;
    };
    Window window{end(parts[0]), end(parts[1])};
    if (window.low > window.high) fail(field, "no time lies in this window");
    return window;
  }

  process::Builder& builder_;
  const Source& source_;
  Model& model_;
  /// The rest of the line, from its first `|`.
  std::string_view conditions_;
};

}  // namespace

Constraint parse_constraint(process::Builder& builder, Model& model, std::string_view line) {
  return ConstraintParser(builder, model).parse(line);
}

bool names_template(std::string_view line) {
  return kind_of(line) == LineKind::Constraint && read_head(line.substr(0, line.find('['))).form;
}

}  // namespace ltlrace::declare
