#include "engine/formats/declare/open_domains.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/formats/declare/lines.h"
#include "engine/formats/process/decimal.h"
#include "engine/formats/process/expression.h"
#include "support/text.h"

namespace ltlrace::declare {
namespace {

/// Each two of them must be said to differ.
constexpr std::size_t most_texts = 1'000;

/// How the conditions use an attribute, and those that they equate it with.
struct Usage {
  bool computed = false;  // In arithmetic or an inequality.
  bool tested = false;    // On its own, as a truth value.
  std::vector<std::string> values = {};

  Type type() const {
    if (computed) return Type::Real;
    const auto is_truth = [](const std::string& value) {
      return lower_case(value) == "true" || lower_case(value) == "false";
    };
    if (tested || (!values.empty() && std::ranges::all_of(values, is_truth))) return Type::Boolean;
    std::map<Number, std::string> spellings;
    for (const std::string& value : values) {
      const std::optional<Number> number = process::parse_decimal(value);
      if (!number || spellings.emplace(*number, value).first->second != value) return Type::Text;
    }
    return values.empty() ? Type::Text : Type::Real;
  }
};

/// Skips the keyword or the sign, and the blanks after it.
bool skip_token(std::string_view& text, std::string_view token) {
  const bool found = process::starts_in_word(token) ? process::starts_with_keyword(text, token)
                                                    : text.starts_with(token);
  if (found) text = trim(text.substr(token.size()));
  return found;
}

bool is_arithmetic_at(std::string_view text, bool at_end) {
  const auto signs = {"<", ">", "<=", ">=", "≤", "≥", "+", "-", "−", "*", "/"};
  return std::ranges::any_of(signs, [&](std::string_view sign) {
    return at_end ? text.ends_with(sign) : text.starts_with(sign);
  });
}

/// It only gathers evidence. The conditions are read in full, and their errors reported, later.
class UsageScanner {
 public:
  UsageScanner(const Source& source, Model& model)
      : source_(source), model_(model), adds_attributes_(model.attributes.empty()) {}

  void scan(std::string_view condition, const std::array<std::string_view, 2>& event_names) {
    event_names_ = event_names;
    for (std::string_view rest = condition; !rest.empty();) {
      const std::string_view before = trim(condition.substr(0, condition.size() - rest.size()));
      if (skip_token(rest, "same") || skip_token(rest, "different")) {
        take_attribute(rest);
      } else if (skip_event(rest)) {
        if (const std::optional<std::size_t> attribute = take_attribute(rest))
          take_test(*attribute, before, rest);
      } else {
        const bool word = process::starts_in_word(rest);
        do rest.remove_prefix(1);
        while (word && process::starts_in_word(rest));
      }
    }
  }

  /// For each attribute that was met. Those that are equated share their usage.
  std::map<std::size_t, Usage> finish() {
    std::map<std::size_t, Usage> shared;
    for (const auto& [start, unused] : usages_) {
      if (shared.contains(start)) continue;
      Usage all;
      std::set<std::size_t> group{start};
      for (std::vector<std::size_t> pending{start}; !pending.empty();) {
        const std::size_t next = pending.back();
        pending.pop_back();
        merge(all, next);
        for (const std::size_t other : equated_[next]) {
          if (group.insert(other).second) pending.push_back(other);
        }
      }
      for (const std::size_t member : group) shared[member] = all;
    }
    return shared;
  }

 private:
  bool skip_event(std::string_view& text) const {
    const auto starts = [&](std::string_view name) { return starts_with_named_event(text, name); };
    if (!starts_with_event(text) && std::ranges::none_of(event_names_, starts)) return false;
    text.remove_prefix(text.find('.') + 1);
    return true;
  }

  void merge(Usage& all, std::size_t attribute) const {
    if (const std::optional<std::size_t> domain = model_.attributes[attribute].domain) {
      const Type type = model_.domains[*domain].type;
      all.computed |= type == Type::Integer || type == Type::Real;
      all.tested |= type == Type::Boolean;
      return;
    }
    const Usage& own = usages_.at(attribute);
    all.computed |= own.computed;
    all.tested |= own.tested;
    all.values.insert(all.values.end(), own.values.begin(), own.values.end());
  }

  /// A hyphen belongs to a name, as in `due-date`, unless a number or an attribute follows.
  static std::size_t name_size(std::string_view text) {
    std::size_t size = 0;
    for (; size < text.size(); ++size) {
      const std::string_view after = text.substr(size + 1);
      const bool hyphen = text[size] == '-' && process::starts_in_word(after) &&
                          process::numeral_size(after) == 0 && !starts_with_event(after);
      const bool continued = size > 0 && (text[size] & 0xC0) == 0x80;
      if (!hyphen && !continued && text[size] != ':' && text[size] != '.' &&
          !process::starts_in_word(text.substr(size)))
        break;
    }
    return size;
  }

  std::optional<std::size_t> take_attribute(std::string_view& rest) {
    std::string_view name = rest.substr(0, name_size(rest));
    const auto known =
        process::longest_name(model_.attribute_index, rest, [&](std::string_view after) {
          return after.size() + name.size() <= rest.size() && !process::starts_in_word(after);
        });
    std::optional<std::size_t> index;
    if (known != model_.attribute_index.end()) {
      name = rest.substr(0, known->first.size());
      index = known->second;
    } else if (adds_attributes_ && !name.empty()) {
      index = add_attribute(name);
    }
    rest = trim(rest.substr(name.size()));
    if (index) usages_.try_emplace(*index);
    return index;
  }

  std::size_t add_attribute(std::string_view written) {
    const Offset at = offset_of(source_, written);
    if (written == "concept:name" || written == "time:timestamp") {
      source_.fail(at, quote(written) + " is not supported in a condition: it is the " +
                           (written == "concept:name" ? "activity" : "time") +
                           " of an event, and no free attribute");
    }
    const auto [entry, is_new] =
        model_.attribute_index.emplace(name_of(written), model_.attributes.size());
    if (is_new) model_.attributes.push_back({entry->first, at});
    return model_.attribute_index.emplace(written, entry->second).first->second;
  }

  void take_test(std::size_t attribute, std::string_view before, std::string_view& rest) {
    Usage& usage = usages_[attribute];
    usage.computed |=
        is_arithmetic_at(before, true) || is_arithmetic_at(rest, false) || before.ends_with('=');
    const bool negated = skip_token(rest, "not");
    if (skip_token(rest, "in") && skip_token(rest, "(")) {
      do take_value(attribute, rest, true);
      while (skip_token(rest, ","));
    } else if (skip_token(rest, "is")) {
      skip_token(rest, "not");
      take_value(attribute, rest, false);
    } else if (skip_token(rest, "==") || skip_token(rest, "=") || skip_token(rest, "!=") ||
               skip_token(rest, "≠")) {
      take_value(attribute, rest, false);
    } else if (!negated && ends_value(" " + std::string(rest.substr(0, 8)), false)) {
      usage.tested = true;
    }
  }

  void take_value(std::size_t attribute, std::string_view& rest, bool in_list) {
    if (skip_event(rest)) {
      const std::optional<std::size_t> other = take_attribute(rest);
      if (!other) return;
      equated_[attribute].push_back(*other);
      equated_[*other].push_back(attribute);
      usages_[attribute].computed |= is_arithmetic_at(rest, false);
      return;
    }
    const bool quoted = rest.find_first_of("\"'") == 0;
    const std::size_t size = quoted ? rest.find(rest[0], 1) + 1 : value_size(rest, 0, in_list);
    const std::string_view value = rest.substr(0, size);
    // A term such as `2 * A.x` is left for the scan, which finds the attributes in it.
    const auto mentions = [&](std::string_view name) {
      return !name.empty() && value.find(std::string(name) + '.') != std::string_view::npos;
    };
    const bool term = !quoted && (value.starts_with('(') || mentions("A") || mentions("T") ||
                                  std::ranges::any_of(event_names_, mentions));
    usages_[attribute].computed |= term;
    if (term || size == 0) return;
    usages_[attribute].values.push_back(quoted ? '"' + name_of(value.substr(1, size - 2))
                                               : name_of(value));
    rest = trim(rest.substr(size));
  }

  const Source& source_;
  Model& model_;
  bool adds_attributes_;
  std::array<std::string_view, 2> event_names_;
  /// A value that was in quotation marks has one in front here, so that it is never a number.
  std::map<std::size_t, Usage> usages_;
  std::map<std::size_t, std::vector<std::size_t>> equated_;
};

}  // namespace

void add_open_domains(process::Builder& builder, Model& model) {
  const auto has_domain = [](const Attribute& attribute) { return attribute.domain.has_value(); };
  if (!model.attributes.empty() && std::ranges::all_of(model.attributes, has_domain)) return;
  UsageScanner scanner(builder.source(), model);
  for (const Constraint& constraint : model.constraints) {
    for (const std::string_view condition : constraint.conditions)
      scanner.scan(condition, constraint.event_names);
  }
  std::vector<std::string> readings;
  Offset first = 0;
  for (const auto& [index, usage] : scanner.finish()) {
    Attribute& attribute = model.attributes[index];
    if (attribute.domain) continue;
    const Type type = usage.type();
    attribute.domain = model.domains.size();
    model.domains.push_back({.type = type, .at = attribute.at, .open = true});
    if (type == Type::Boolean) model.domains.back().listed = {0, 1};
    if (readings.empty()) first = attribute.at;
    readings.push_back(quote(attribute.name) + (type == Type::Real   ? " is any real number"
                                                : type == Type::Text ? " is any text"
                                                                     : " is true or false"));
    if (type != Type::Text) continue;
    for (const std::string& value : usage.values) {
      const std::string text = value.substr(value.starts_with('"') ? 1 : 0);
      if (model.text_index.emplace(text, model.texts.size()).second) model.texts.push_back(text);
    }
    if (model.texts.size() > most_texts) {
      builder.source().fail(
          attribute.at,
          "attributes without a domain are compared with more texts than the limit of 1,000");
    }
  }
  if (!readings.empty()) builder.note(first, "for lack of a domain, " + short_list(readings, 8));
}

}  // namespace ltlrace::declare
