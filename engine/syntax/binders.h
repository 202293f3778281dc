// The variables of quantifiers, and their scopes.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/syntax/syntax.h"

namespace ltlrace::syntax {

class Binders {
 public:
  Binders(Lexer& lexer, Syntax& syntax) : lexer_(lexer), syntax_(syntax) {}

  /// Reads what follows a quantifier, up to and with the dot. Gives each variable an entity and a
  /// node, brings it into scope, and returns how many there are.
  std::uint32_t open();
  /// Ends the scope of the latest variables.
  void close(std::uint32_t count);
  bool empty() const { return open_.empty(); }
  /// The entity of the innermost bound variable of this name.
  std::optional<std::uint32_t> find(std::string_view name) const;

 private:
  void bind(std::size_t first_of_quantifier);
  void read_sort_of_group(std::size_t first_of_group);

  Lexer& lexer_;
  Syntax& syntax_;
  std::vector<std::uint32_t> open_;
  std::unordered_map<std::string_view, std::vector<std::uint32_t>> by_name_;
};

}  // namespace ltlrace::syntax
