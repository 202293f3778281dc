// A formula as it was written, before sorts are known: what the passes of the parser share.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/logic/bits.h"
#include "engine/logic/term.h"
#include "engine/syntax/tokens/lexer.h"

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
  /// It comes with the model's definitions, and a property may use its name for something else.
  bool yields = false;
  /// It is not declared, and occurs only in defines that the formula does not use.
  bool unused = false;
  /// It is written as a call of this operator, and is no symbol.
  const BitOperator* bit_operator = nullptr;
  /// Likewise, of `select` or `store`.
  bool array_operator = false;
  /// It stands for `(term : sort)`, as a call with one argument, and is no symbol.
  bool annotation = false;
  /// It is not declared, but its uses make it a bit-vector or an array of this `sort`.
  bool inferred = false;
};

/// How a node takes part in the sharing of defines. The first two become the last two.
enum class Link : std::uint8_t {
  None,
  Call,       // The use of a define, by its index.
  Parameter,  // Of the define whose body this is, by its position.
  Store,      // Moves its operand to the slot of its index, and leaves no value.
  Load,       // Stands for what that slot holds, and has its kind.
};

/// Store has an array and then pairs of an index and an element. ConstArray has such pairs and then
/// the default.
struct Node {
  Kind kind = Kind::True;  // Variable for every bare name.
  Link link = Link::None;
  bool real = false;      // If it is a number: a Real. Of a comparison: its operands are.
  bool promoted = false;  // If it is an Int: a Real is needed.
  bool formula = false;   // It stands where a formula must.
  std::uint32_t arity = 0;
  std::uint32_t index = 0;  // Into the entities, the numerals or the bounds.
  Offset begin = 0;
};

/// The slots of a pass that keeps a stack with one value for each operand.
template <class Value>
class Slots {
 public:
  /// Carries out a Store or a Load. False for any other node.
  bool follow(const Node& node, std::vector<Value>& stack) {
    if (node.link == Link::Load) stack.push_back(values_[node.index]);
    if (node.link == Link::Store) {
      if (node.index >= values_.size()) values_.resize(node.index + std::size_t{1});
      values_[node.index] = stack.back();
      stack.pop_back();
    }
    return node.link != Link::None;
  }

 private:
  std::vector<Value> values_;
};

struct Define {
  std::string_view name;
  Offset offset = 0;
  std::uint32_t arity = 0;
  std::vector<Node> body = {};
  /// The entities that the quantifiers of its body bind.
  std::vector<std::uint32_t> bound_variables = {};
  /// It is the model's, so its offsets mean nothing, and a property may declare its name anew.
  bool inherited = false;
};

struct Required {
  std::string_view name;
  std::vector<Node> body;
};

struct Syntax {
  /// It gives the sorts with parameters.
  TermStore* store = nullptr;
  /// In postfix order, so that every pass is a loop with a stack of operands.
  std::vector<Node> nodes;
  std::vector<Number> numerals;
  std::vector<Bounds> bounds;
  std::vector<Define> defines;
  std::unordered_map<std::string_view, std::uint32_t> defines_by_name;
  std::vector<Required> requirements;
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
  bool flexible = false;

  /// Whether the text, or the model that it is about, has these theories. If not, their operators'
  /// names are those of uninterpreted functions, as they were before the theories were added.
  bool has_bits = false;
  bool has_arrays = false;
  /// For each hexadecimal or binary numeral, the bits that its digits stand for.
  std::map<std::uint32_t, std::uint32_t> written_widths;
  std::map<Sort, std::uint32_t> annotations;
  std::map<const BitOperator*, std::uint32_t> qualified_operators;
  /// By node, if there are such theories. For an operator on arrays it is the array's sort.
  std::vector<Sort> node_sorts;

  bool has_theories() const { return has_bits || has_arrays; }
  void note_theories(Sort sort) {
    has_bits |= sort.mentions(SortKind::Bits);
    has_arrays |= sort.is_array();
  }
  /// A sort other than Bits or Array says nothing.
  Sort theory_sort(const Node& node) const {
    return node_sorts.empty() ? Sort() : node_sorts[static_cast<std::size_t>(&node - nodes.data())];
  }

  std::uint32_t add(Entity entity) {
    entities.push_back(std::move(entity));
    return static_cast<std::uint32_t>(entities.size() - 1);
  }
};

/// Reads the name of a sort, with its parameters.
Sort read_sort(Lexer& lexer, Syntax& syntax);
/// The same where no array may stand. `refusal` says so.
Sort read_scalar_sort(Lexer& lexer, Syntax& syntax, const std::string& refusal);

}  // namespace ltlrace::syntax
