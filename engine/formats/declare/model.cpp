#include "engine/formats/declare/model.h"

#include <algorithm>

#include "engine/formats/declare/lines.h"
#include "engine/formats/process/decimal.h"
#include "engine/formats/process/expression.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::declare {
namespace {

std::string_view after_keyword(std::string_view line, std::string_view keyword) {
  return trim(line.substr(keyword.size()));
}

/// Names such as `org:group` hold colons too. The one that ends a line's head is the last of the
/// first few after a head that is `known`; else the first before a blank; else the last.
std::size_t dividing_colon(std::string_view line,
                           const std::function<bool(std::string_view)>& known) {
  constexpr int most_tries = 16;
  constexpr std::size_t none = std::string_view::npos;
  std::size_t found = none;
  std::size_t at = line.find(':');
  for (int tries = 0; tries < most_tries && at != none; ++tries, at = line.find(':', at + 1)) {
    if (known(line.substr(0, at))) found = at;
  }
  if (found == none) found = std::min({line.find(": "), line.find(":\t"), line.find(":\u00A0")});
  return found == none ? line.rfind(':') : found;
}

class ModelParser {
 public:
  explicit ModelParser(process::Builder& builder) : builder_(builder), source_(builder.source()) {}

  Model parse() {
    std::map<LineKind, std::vector<std::string_view>> lines;
    for (const std::string_view line : content_lines(source_.text())) {
      lines[kind_of(line)].push_back(line);
    }
    read_each(lines[LineKind::Activity], [&](std::string_view line) { read_activity(line); });
    if (model_.activities.empty()) {
      source_.fail(0, "the model has no activity: declare each in a line 'activity NAME'");
    }
    read_each(lines[LineKind::Bind], [&](std::string_view line) { read_binding(line); });
    read_each(lines[LineKind::Other], [&](std::string_view line) { read_domain_line(line); });
    for (const Attribute& attribute : model_.attributes) warn_of(attribute);
    model_.constraint_lines = std::move(lines[LineKind::Constraint]);
    return std::move(model_);
  }

 private:
  [[noreturn]] void fail(std::string_view part, const std::string& message) const {
    source_.fail(offset_of(source_, part), message);
  }

  void read_activity(std::string_view line) {
    const std::string name = name_of(after_keyword(line, "activity"));
    if (name.empty()) fail(line, "this activity has no name");
    if (model_.activity_index.emplace(name, model_.activities.size()).second) {
      model_.activities.push_back({name, offset_of(source_, line)});
    }
  }

  std::size_t attribute(std::string_view written) {
    const std::string name = name_of(written);
    if (name.empty()) fail(written, "expected the name of an attribute");
    const auto [entry, is_new] = model_.attribute_index.emplace(name, model_.attributes.size());
    if (is_new) model_.attributes.push_back({name, offset_of(source_, written)});
    // A condition looks for the name as it is written.
    model_.attribute_index.emplace(written, entry->second);
    return entry->second;
  }

  void read_binding(std::string_view line) {
    const std::string_view text = after_keyword(line, "bind");
    const std::size_t colon = dividing_colon(
        text, [&](std::string_view head) { return model_.activity_index.contains(name_of(head)); });
    if (colon == std::string_view::npos) fail(line, "expected 'bind ACTIVITY: ATTRIBUTE, ...'");
    const std::string_view head = trim(text.substr(0, colon));
    constexpr std::size_t most_activities = 100;
    std::vector<std::string_view> names = split(head, ',');
    if (names.size() > most_activities || model_.activity_index.contains(name_of(head)))
      names = {head};
    std::vector<std::size_t> activities;
    activities.reserve(names.size());
    for (const std::string_view name : names)
      activities.push_back(find_activity(source_, model_, name));
    for (const std::string_view name : split(text.substr(colon + 1), ',')) {
      if (name.empty()) continue;
      const std::size_t index = attribute(name);
      model_.attributes[index].bound = true;
      for (const std::size_t activity : activities)
        model_.activities[activity].attributes.insert(index);
    }
  }

  void read_domain_line(std::string_view line) {
    const std::size_t colon = dividing_colon(line, [&](std::string_view head) {
      return model_.attribute_index.contains(name_of(head.substr(head.rfind(',') + 1)));
    });
    if (colon == std::string_view::npos || line.find('|') != std::string_view::npos) {
      const std::string_view word = line.substr(0, line.find_first_of(" \t"));
      fail(line,
           "expected 'activity NAME', 'bind ACTIVITY: ATTRIBUTES', 'ATTRIBUTE: DOMAIN' or a "
           "constraint such as 'Response[A, B]'" +
               suggestion(word, {"activity", "bind"}));
    }
    Domain domain = read_domain(trim(line.substr(colon + 1)));
    domain.at = offset_of(source_, line);
    model_.domains.push_back(std::move(domain));
    for (const std::string_view name : split(line.substr(0, colon), ',')) {
      std::optional<std::size_t>& given = model_.attributes[attribute(name)].domain;
      const std::size_t index = model_.domains.size() - 1;
      if (given && *given != index && !same_values(model_.domains[*given], model_.domains[index])) {
        source_.fail(offset_of(source_, name), quote(name) + " has another domain already",
                     source_.note(model_.domains[*given].at, "here it is"));
      }
      given = index;
    }
  }

  static bool same_values(const Domain& a, const Domain& b) {
    return a.type == b.type && a.listed == b.listed && a.low == b.low && a.high == b.high;
  }

  Domain read_domain(std::string_view text) {
    if (text.empty()) fail(text, "expected values, or a range such as 'integer between 1 and 5'");
    const bool list = text.find(',') != std::string_view::npos;
    const bool has_digit = text.find_first_of("0123456789") != std::string_view::npos;
    for (const std::string_view word : {"integer", "int", "float", "double", "real"}) {
      if (!process::starts_with_keyword(text, word)) continue;
      const std::string_view rest = after_keyword(text, word);
      // `real, fake` and `real estate` are values.
      const bool values = list || (!rest.empty() && !has_digit);
      if (values && !process::starts_with_keyword(rest, "between")) break;
      return read_range(word.starts_with("int") ? Type::Integer : Type::Real, rest);
    }
    if (lower_case(text).find(" between ") != std::string::npos && !list && has_digit) {
      fail(text, "a range starts with 'integer between' or 'float between'");
    }
    for (const std::string_view type :
         {"string", "str", "text", "boolean", "bool", "date", "long", "number"}) {
      if (lower_case(text) != type) continue;
      fail(text, quote(text) +
                     " is a type, and a domain lists its values or gives a range; for one value of "
                     "that name, end the list with a comma");
    }
    return read_list(text);
  }

  Domain read_range(Type type, std::string_view text) const {
    const std::size_t middle = lower_case(text).find("and");
    if (!process::starts_with_keyword(text, "between") || middle == std::string::npos) {
      fail(text, "expected a range such as 'between 1 and 5'");
    }
    const auto end = [&](std::string_view written) {
      const std::optional<Number> value = process::parse_decimal(written);
      if (!value) fail(written, "expected a number such as 12 or 0.5, but found " + quote(written));
      return *value;
    };
    Domain domain{.type = type,
                  .low = end(after_keyword(text.substr(0, middle), "between")),
                  .high = end(after_keyword(text.substr(middle), "and"))};
    if (type == Type::Integer) {
      domain.low = domain.low.ceil();
      domain.high = domain.high.floor();
    }
    if (domain.low > domain.high) fail(text, "no value lies in this range");
    return domain;
  }

  Domain read_list(std::string_view text) {
    std::vector<std::string_view> items = split(text, ',');
    std::erase(items, std::string_view());
    if (items.empty()) fail(text, "expected values between the commas");
    Domain truths{Type::Boolean};
    Domain numbers{Type::Integer};
    bool all_truths = true;
    bool all_numbers = true;
    for (const std::string_view item : items) {
      const std::string word = lower_case(item);
      all_truths &= word == "true" || word == "false";
      truths.listed.insert(word == "true" ? 1 : 0);
      const std::optional<Number> number = process::parse_decimal(item);
      all_numbers &= number.has_value();
      numbers.listed.insert(number.value_or(0));
      if (number && !number->is_integer()) numbers.type = Type::Real;
    }
    if (all_truths || all_numbers) return all_truths ? truths : numbers;
    Domain symbols{Type::Symbolic};
    for (std::string_view item : items) {
      const bool quoted = item.size() > 2 && item.starts_with('"') && item.ends_with('"');
      const std::string name = name_of(quoted ? item.substr(1, item.size() - 2) : item);
      const auto [entry, is_new] = model_.value_index.emplace(name, model_.values.size());
      if (is_new) model_.values.push_back(name);
      symbols.listed.insert(static_cast<std::int64_t>(entry->second));
    }
    return symbols;
  }

  void warn_of(const Attribute& attribute) {
    if (!attribute.domain) {
      builder_.warn(attribute.at, quote(attribute.name) + " has no domain, so it is left out");
    } else if (!attribute.bound) {
      builder_.warn(attribute.at,
                    "no 'bind' line names " + quote(attribute.name) + ", so every activity has it");
    }
  }

  process::Builder& builder_;
  const Source& source_;
  Model model_;
};

}  // namespace

Model parse_model(process::Builder& builder) { return ModelParser(builder).parse(); }

std::string suggest_from(const Index& index, std::string_view name) {
  std::vector<std::string_view> names;
  for (const auto& entry : index) names.push_back(entry.first);
  return suggestion(name, names);
}

std::size_t find_activity(const Source& source, const Model& model, std::string_view written) {
  const std::string name = name_of(written);
  const auto found = model.activity_index.find(name);
  if (found != model.activity_index.end()) return found->second;
  const Offset at = offset_of(source, written);
  if (name.starts_with('{'))
    source.fail(at, "a set of activities is not supported in a constraint");
  const std::string problem = quote(name) + " is not declared as an activity";
  const std::size_t blank = name.rfind(' ');
  if (blank != std::string::npos && model.activity_index.contains(name.substr(0, blank))) {
    source.fail(at, problem + "; did you mean " + quote(name.substr(0, blank)) +
                        "? An event gets no name of its own: conditions call the activation A, and "
                        "the target T");
  }
  source.fail(at, problem + ": add the line " + quote("activity " + name) +
                      suggest_from(model.activity_index, name));
}

}  // namespace ltlrace::declare
