// What a name stands for where it is used: a bound variable, a parameter, a define or a symbol.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/syntax/grammar/syntax.h"

namespace ltlrace::syntax {

class Scope {
 public:
  Scope(Lexer& lexer, Syntax& syntax) : lexer_(lexer), syntax_(syntax) {}

  /// Reads what follows a quantifier, up to and with the dot. Gives each variable an entity and a
  /// node, brings it into scope, and returns how many there are.
  std::uint32_t open_quantifier();
  /// Ends the scope of the latest variables.
  void close_quantifier(std::uint32_t count);

  /// Starts a define of this name, and reads its parameters, if it has any.
  void open_define(const Token& name);
  /// Takes all nodes so far as its body.
  void close_define();

  /// The node of a name, without its arguments. A new name gets an entity of this role.
  Node resolve(const Token& name, Role role);
  /// Fails if the node uses a define with the wrong number of arguments.
  void check_arguments(const Node& use) const;

 private:
  /// The entity of the innermost bound variable of this name.
  std::optional<std::uint32_t> find(std::string_view name) const;
  void bind(std::size_t first_of_quantifier);
  void read_sort_of_group(std::size_t first_of_group);

  Lexer& lexer_;
  Syntax& syntax_;
  std::vector<std::uint32_t> open_;
  std::unordered_map<std::string_view, std::vector<std::uint32_t>> by_name_;
  /// The positions of the parameters, while the last define is being read.
  std::optional<std::unordered_map<std::string_view, std::uint32_t>> parameters_;
};

}  // namespace ltlrace::syntax
