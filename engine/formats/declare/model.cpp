#include "engine/formats/declare/model.h"

#include <algorithm>

#include "engine/formats/declare/domain.h"
#include "engine/formats/declare/lines.h"
#include "engine/formats/declare/open_domains.h"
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
  ModelParser(process::Builder& builder, std::string_view property, bool for_logs)
      : builder_(builder), source_(builder.source()), property_(property) {
    model_.for_logs = for_logs;
  }

  Model parse() {
    std::map<LineKind, std::vector<std::string_view>> lines;
    for (const std::string_view line : content_lines(source_.text())) {
      lines[kind_of(line)].push_back(line);
    }
    read_each(lines[LineKind::Activity], [&](std::string_view line) { read_activity(line); });
    constraint_lines_ = std::move(lines[LineKind::Constraint]);
    if (model_.activities.empty() && (!model_.for_logs || constraint_lines_.empty())) {
      source_.fail(0, "the model has no activity: declare each in a line 'activity NAME'");
    }
    read_each(lines[LineKind::Bind], [&](std::string_view line) { read_binding(line); });
    read_each(lines[LineKind::Other], [&](std::string_view line) { read_domain_line(line); });
    read_each(constraint_lines_, [&](std::string_view line) {
      model_.constraints.push_back(parse_constraint(builder_, model_, line));
    });
    add_open_domains(builder_, model_);
    if (model_.for_logs) {
      open_to_logs();
    } else {
      for (const Attribute& attribute : model_.attributes) warn_of(attribute);
    }
    add_time();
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
    const std::string_view values = trim(line.substr(colon + 1));
    Domain domain = read_domain(source_, model_, values);
    const bool doubtful =
        domain.type == Type::Symbolic && may_lack_commas(values) && !is_used(values);
    domain.at = offset_of(source_, line);
    model_.domains.push_back(std::move(domain));
    for (const std::string_view name : split(line.substr(0, colon), ',')) {
      if (doubtful && is_used(name)) {
        fail(values, quote(values) +
                         " would be read as one value: put commas between several; or, "
                         "if it is one, end the list with a comma");
      }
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

  bool is_used(std::string_view name) {
    // Each search takes a pass over the constraints.
    constexpr std::size_t most_searches = 1'000;
    if (++searches_ > most_searches)
      fail(name, "too many domains have one value of several words: end each with a comma");
    const auto uses = [&](std::string_view text) { return holds_word(text, name); };
    return uses(property_) || std::ranges::any_of(constraint_lines_, uses);
  }

  /// An attribute that no condition can name, and that every event has.
  std::size_t add_implicit(std::string name, Domain domain) {
    model_.attributes.push_back({std::move(name), domain.at, model_.domains.size()});
    model_.domains.push_back(std::move(domain));
    return model_.attributes.size() - 1;
  }

  void add_time() {
    for (const Constraint& constraint : model_.constraints) {
      if (!constraint.window || model_.time) continue;
      model_.time =
          add_implicit("time:timestamp", {.type = Type::Real, .at = constraint.at, .open = true});
    }
  }

  // An integer stays one beside a property, which may divide it with a remainder.
  void open_to_logs() {
    for (Domain& domain : model_.domains) {
      domain.open = true;
      if (domain.type == Type::Integer && property_.empty()) domain.type = Type::Real;
      if (domain.type == Type::Boolean) domain.listed = {0, 1};
    }
    for (std::size_t i = model_.attributes.size(); i-- > 0;) {
      if (!model_.attributes[i].domain) continue;
      const std::size_t presence =
          add_implicit("has " + model_.attributes[i].name,
                       {.type = Type::Boolean, .listed = {0, 1}, .open = true});
      model_.attributes[i].presence = presence;
    }
  }

  void warn_of(const Attribute& attribute) {
    if (!attribute.domain) {
      builder_.warn(
          attribute.at,
          quote(attribute.name) + " has no domain, and no condition uses it, so it is left out");
    } else if (!attribute.bound && !model_.domains[*attribute.domain].open) {
      builder_.warn(attribute.at,
                    "no 'bind' line names " + quote(attribute.name) + ", so every activity has it");
    }
  }

  process::Builder& builder_;
  const Source& source_;
  std::string_view property_;
  std::vector<std::string_view> constraint_lines_;
  Model model_;
  std::size_t searches_ = 0;
};

}  // namespace

Model parse_model(process::Builder& builder, std::string_view property, bool for_logs) {
  return ModelParser(builder, property, for_logs).parse();
}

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
  source.fail(at, quote(name) + " is not declared as an activity: add the line " +
                      quote("activity " + name) + suggest_from(model.activity_index, name));
}

}  // namespace ltlrace::declare
