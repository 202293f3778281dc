#include "support/toml_value.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>

#include "support/decode.h"
#include "support/suggestion.h"

namespace ltlrace {

struct TomlValue::Document {
  std::string name;
  toml::table top;
};

struct TomlValue::Access {
  static const toml::node& node(const TomlValue& value) {
    return *static_cast<const toml::node*>(value.node_);
  }

  static const toml::table& table(const TomlValue& value) {
    if (!value.is_table()) value.fail("expected a table: [name], then lines of key = value");
    return *node(value).as_table();
  }

  static Position position(const toml::source_region& source) {
    return {source.begin.line, source.begin.column};
  }

  /// An item of a list keeps the list's key.
  static TomlValue child(TomlValue value, const toml::node& node, const toml::key* key = nullptr) {
    value.node_ = &node;
    value.position_ = position(node.source());
    if (key == nullptr) return value;
    value.key_ = key->str();
    value.key_position_ = position(key->source());
    return value;
  }
};

TomlValue TomlValue::parse(std::string_view text, const std::string& name) {
  std::string buffer;
  std::string lines(decode(text, name, buffer));
  // TOML has no place for a CR on its own, so it can only end a line.
  if (lines.find('\n') == std::string::npos) std::ranges::replace(lines, '\r', '\n');
  const auto document = std::make_shared<Document>(Document{name, {}});
  TomlValue value;
  value.document_ = document;
  try {
    document->top = toml::parse(lines);
  } catch (const toml::parse_error& error) {
    const bool range = error.description().find("floating-point") != std::string_view::npos;
    value.position_ = Access::position(error.source());
    value.fail(fmt::format("this is not TOML: {}{}", error.description(),
                           range ? "\nA range goes in quotes, as in \"1..5\"." : ""));
  }
  return Access::child(value, document->top);
}

bool TomlValue::is_table() const { return Access::node(*this).is_table(); }
bool TomlValue::is_list() const { return Access::node(*this).is_array(); }
bool TomlValue::is_boolean() const { return Access::node(*this).is_boolean(); }

bool TomlValue::boolean() const {
  if (!is_boolean()) fail("expected true or false");
  return Access::node(*this).as_boolean()->get();
}

std::string TomlValue::string() const {
  const auto* text = Access::node(*this).as_string();
  if (text == nullptr) fail("expected a string, in quotes");
  if (text->get().find('\0') != std::string::npos) fail("this string holds a NUL");
  return text->get();
}

std::string TomlValue::word() const {
  const toml::node& node = Access::node(*this);
  if (node.is_integer()) return std::to_string(node.as_integer()->get());
  if (node.is_floating_point()) return fmt::format("{}", node.as_floating_point()->get());
  if (!node.is_string()) fail("expected a number, or a string in quotes");
  return string();
}

std::vector<TomlValue> TomlValue::items() const {
  if (!is_list()) return {*this};
  std::vector<TomlValue> all;
  for (const toml::node& item : *Access::node(*this).as_array()) {
    all.push_back(Access::child(*this, item));
  }
  if (all.empty()) fail("this list is empty");
  return all;
}

std::vector<TomlValue> TomlValue::entries() const {
  std::vector<TomlValue> all;
  for (const auto& [key, node] : Access::table(*this))
    all.push_back(Access::child(*this, node, &key));
  std::ranges::sort(all, {}, [](const TomlValue& entry) {
    return std::pair(entry.key_position_.line, entry.key_position_.column);
  });
  return all;
}

std::optional<TomlValue> TomlValue::get(std::string_view key) const {
  const toml::table& table = Access::table(*this);
  const auto found = table.find(key);
  if (found == table.end()) return std::nullopt;
  return Access::child(*this, found->second, &found->first);
}

void TomlValue::check_keys(const Keys& known) const {
  for (const TomlValue& entry : entries()) {
    if (std::ranges::count(known, entry.key()) != 0) continue;
    entry.at_key().fail(fmt::format("unknown key '{}'{}\nThe keys here are: {}", entry.key(),
                                    suggestion(entry.key(), known), fmt::join(known, ", ")));
  }
}

TomlValue TomlValue::at_key() const {
  TomlValue value = *this;
  value.position_ = key_position_;
  return value;
}

std::string TomlValue::place() const {
  return fmt::format("{}:{}:{}", document_->name, position_.line, position_.column);
}

void TomlValue::fail(std::string_view message) const {
  throw InputError(fmt::format("{}: {}", place(), message));
}

}  // namespace ltlrace
