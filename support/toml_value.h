// A value of a TOML file, which knows its place there. Every function throws InputError, with that
// place, for a value of another kind. toml++ is slow to compile, so only toml_value.cpp sees it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.h"

namespace ltlrace {

class TomlValue {
 public:
  using Keys = std::vector<std::string_view>;

  /// The table at the top of a text, which messages call `name`.
  static TomlValue parse(std::string_view text, const std::string& name);

  bool is_table() const;
  bool is_list() const;
  bool is_boolean() const;

  bool boolean() const;
  std::string string() const;
  /// A number or a string, as the command line would give it.
  std::string word() const;
  /// Of a list, which must not be empty. Any other value stands for a list of one.
  std::vector<TomlValue> items() const;

  /// Of a table, in the order of the file.
  std::vector<TomlValue> entries() const;
  std::optional<TomlValue> get(std::string_view key) const;
  /// Refuses any other key, with a suggestion.
  void check_keys(const Keys& known) const;

  /// Under which its table holds it.
  const std::string& key() const { return key_; }
  /// The same value, but its errors point at that key.
  TomlValue at_key() const;

  /// `mine.toml:3:11`
  std::string place() const;
  [[noreturn]] void fail(std::string_view message) const;

  /// Calls `action`, and gives its errors this place.
  template <class Action>
  auto locating_errors(const Action& action) const {
    try {
      return action();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

 private:
  struct Document;
  struct Access;
  struct Position {
    std::size_t line = 1;
    std::size_t column = 1;
  };

  std::shared_ptr<const Document> document_;
  const void* node_ = nullptr;  // A toml::node of the document.
  std::string key_;
  Position position_;
  Position key_position_;
};

}  // namespace ltlrace
