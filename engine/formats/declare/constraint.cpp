#include "engine/formats/declare/constraint.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "engine/formats/declare/lines.h"
#include "engine/formats/process/decimal.h"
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
  ConstraintParser(const Source& source, const Model& model) : source_(source), model_(model) {}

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
    if (constraint.form.binary()) {
      read_pair(constraint, arguments);
    } else {
      read_single(constraint, arguments, head.count.has_value());
    }
    if (constraint.form.shape == Shape::FewerThan && constraint.count.is_zero()) {
      fail(line, "'AbsenceN' means fewer than N times, so N starts at 1");
    }
    read_fields(constraint, fields);
    return constraint;
  }

 private:
  [[noreturn]] void fail(std::string_view part, const std::string& message) const {
    source_.fail(offset_of(source_, part), message);
  }

  bool is_activity(std::string_view name) const {
    return model_.activity_index.contains(name_of(name));
  }

  void read_single(Constraint& constraint, std::string_view text, bool has_count) const {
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
    constraint.activities.fill(find_activity(source_, model_, text));
  }

  /// A name may hold commas, so the one that divides is that with an activity on each side.
  void read_pair(Constraint& constraint, std::string_view text) const {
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
    constraint.activities = {find_activity(source_, model_, trim(text.substr(0, comma))),
                             find_activity(source_, model_, trim(text.substr(comma + 1)))};
  }

  /// A condition for each activity, and then a time window such as `0,10,s`.
  void read_fields(Constraint& constraint, const std::vector<std::string_view>& fields) const {
    const std::size_t conditions = constraint.form.binary() ? 2 : 1;
    for (std::size_t i = 1; i < fields.size(); ++i) {
      const std::vector<std::string_view> parts = split(fields[i], ',');
      if (parts.size() == 3 && process::parse_decimal(parts[0])) {
        fail(fields[i], "the time window " + quote(fields[i]) +
                            " is not supported: events have an order here, but no timestamps");
      }
      if (i <= conditions) {
        constraint.conditions[i - 1] = fields[i];
      } else if (!fields[i].empty()) {
        fail(fields[i], quote(constraint.form.name) + " takes " + counted(conditions, "condition") +
                            ", and time windows are not supported; within a condition, write 'or' "
                            "for '||'");
      }
    }
  }

  const Source& source_;
  const Model& model_;
};

}  // namespace

Constraint parse_constraint(const Source& source, const Model& model, std::string_view line) {
  return ConstraintParser(source, model).parse(line);
}

bool names_template(std::string_view line) {
  return kind_of(line) == LineKind::Constraint && read_head(line.substr(0, line.find('['))).form;
}

}  // namespace ltlrace::declare
