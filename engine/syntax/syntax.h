// A formula as it was written, before sorts are known: what the passes of the parser share.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/logic/term.h"
#include "engine/syntax/lexer.h"

namespace ltlrace::syntax {

/// What a name stands for. Each bound variable is an entity of its own.
struct Entity {
  std::string_view name;
  Role role = Role::Variable;
  Offset offset = 0;  // Of its declaration, or else its first use.
  bool declared = false;
  bool braced = false;
  /// Unless declared, these are known only after inference.
  Sort sort = {};
  std::vector<Sort> parameters = {};
  /// Set beforehand for a value of an enumeration, and for the names that a definition may use.
  Term leaf = {};
  /// Set beforehand for a function of the model that a property is about.
  Symbol function = {};
  /// It is the model's, so `offset` means nothing.
  bool inherited = false;
};

struct Node {
  Kind kind = Kind::True;  // Variable for every bare name.
  bool real = false;       // If it is a number: a Real. Of a comparison: its operands are.
  bool promoted = false;   // If it is an Int: a Real is needed.
  bool formula = false;    // It stands where a formula must.
  std::uint32_t arity = 0;
  std::uint32_t index = 0;  // Into the entities, or the numerals.
  Offset begin = 0;
};

struct Syntax {
  /// In postfix order, so that every pass is a loop with a stack of operands.
  std::vector<Node> nodes;
  std::vector<Number> numerals;
  /// In order of first appearance.
  std::vector<Entity> entities;
  /// The entity that each name stands for, outside quantifiers.
  std::unordered_map<std::string_view, std::uint32_t> names;
  std::unordered_map<std::string_view, Sort> sorts = {
      {"Bool", Sort::boolean()}, {"Int", Sort::integer()}, {"Real", Sort::real()}};
  std::vector<std::string> warnings;
  /// The first decimal or `/`.
  std::optional<Offset> first_real;
  /// The body of a function in a witness: it may use `ite`, and formulas as terms, but no new name.
  bool definition = false;
  Sort default_sort = Sort::integer();

  std::uint32_t add(Entity entity) {
    entities.push_back(std::move(entity));
    return static_cast<std::uint32_t>(entities.size() - 1);
  }
};

// The passes, in order. Each throws InputError.

/// Reads the declarations that open the text, and returns the new sorts.
std::vector<Sort> read_declarations(Lexer& lexer, Syntax& syntax, TermStore& store);
/// Reads the name of a sort.
Sort read_sort(Lexer& lexer, const Syntax& syntax);
/// Reads the rest of the text into `syntax.nodes`.
void read_expression(Lexer& lexer, Syntax& syntax);
/// Gives every entity its sort, and checks that the whole can be of sort `result`.
void infer_sorts(const Source& source, Syntax& syntax, Sort result);

struct Built {
  Term root;
  /// The free symbols that it declared.
  std::vector<Symbol> symbols;
  /// The operands of the outermost conjunction, each with its start.
  std::vector<std::pair<Term, Offset>> conjuncts;
};
Built build_terms(Syntax& syntax, TermStore& store, Sort result);

}  // namespace ltlrace::syntax
