// Each term is made as the pieces of its text, with every name in a form that the parser reads as
// that name alone, and brackets round every operator.
#include "ltlrace/term.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "engine/logic/bits.h"
#include "engine/syntax/print.h"
#include "engine/syntax/tokens/spelling.h"
#include "library/client/term_node.h"
#include "support/suggestion.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::library {

std::string name_text(const std::string& name) {
  static const std::vector<std::string_view> contextual =
      syntax::words_of("if then else sort enum var const fun pred define require Array Bits");
  if (name.empty()) throw v1::Error("a name cannot be empty");
  if (!is_utf8(name) || name.find('\0') != std::string::npos)
    throw v1::Error("the name " + quote(name) + " is not UTF-8, or holds a NUL");
  return std::ranges::count(contextual, name) > 0 ? '{' + name + '}' : print_name(name);
}

std::string type_text(const v1::Type& type) {
  using TypeKind = v1::Type::Kind;
  const auto scalar = [](const v1::Type& one) {
    const bool declared =
        one.kind() == TypeKind::Enumeration || one.kind() == TypeKind::Uninterpreted;
    return declared ? name_text(one.name()) : one.name();
  };
  std::string text;
  std::string closing;
  const v1::Type* inner = &type;
  for (; inner->kind() == TypeKind::Array; inner = &inner->element(), closing += ']')
    text += "Array[" + scalar(inner->index()) + ", ";
  return text + scalar(*inner) + closing;
}

}  // namespace ltlrace::library

namespace ltlrace::v1 {
namespace {

using Node = Access::Node;

/// Frees a term of any depth without recursion: the outermost release does all the work.
void release_node(const Node* node) {
  thread_local std::vector<const Node*>* pending = nullptr;
  if (pending != nullptr) return pending->push_back(node);
  std::vector<const Node*> own = {node};
  pending = &own;
  while (!own.empty()) {
    const Node* last = own.back();
    own.pop_back();
    delete last;
  }
  pending = nullptr;
}

std::shared_ptr<const Node> shared_node(Node node) {
  return {new Node(std::move(node)), release_node};
}

enum class Shape : std::uint8_t { Prefix, Infix, Call, BitsCall };

struct OperatorGroup {
  std::string_view names;
  Shape shape;
  /// Negative for any number.
  int operands;
  std::size_t indices = 0;
};

constexpr std::array operator_groups = {
    OperatorGroup{"! - X wX F G Y Z O H", Shape::Prefix, 1},
    OperatorGroup{"X wX Y Z", Shape::Prefix, 1, 1},
    OperatorGroup{"F G O H", Shape::Prefix, 1, 2},
    OperatorGroup{"& | + *", Shape::Infix, -1},
    OperatorGroup{"-> <-> U R W M S T = != < <= > >= - / div mod", Shape::Infix, 2},
    OperatorGroup{"U S", Shape::Infix, 2, 2},
    OperatorGroup{"next wnext prev wprev to_int to_real", Shape::Call, 1},
    OperatorGroup{"select", Shape::Call, 2},
    OperatorGroup{"ite store", Shape::Call, 3}};

Shape shape_of(std::string_view name, std::size_t operands, std::size_t indices) {
  static const auto table = [] {
    std::vector<std::pair<std::string_view, const OperatorGroup*>> rows;
    for (const OperatorGroup& group : operator_groups) {
      for (const std::string_view word : syntax::words_of(group.names))
        rows.emplace_back(word, &group);
    }
    return rows;
  }();
  const BitOperator* of_bits = find_bit_operator(name);
  if (of_bits != nullptr && of_bits->indices == indices &&
      (of_bits->chains ? operands >= of_bits->operands : operands == of_bits->operands))
    return Shape::BitsCall;
  bool known = of_bits != nullptr;
  for (const auto& [word, group] : table) {
    if (word != name) continue;
    known = true;
    if (group->indices == indices &&
        (group->operands < 0 || std::cmp_equal(group->operands, operands)))
      return group->shape;
  }
  if (known) {
    throw Error(fmt::format("{} does not take {} and {}", quote(name), counted(operands, "operand"),
                            counted(indices, "index numeral")));
  }
  std::vector<std::string_view> names;
  names.reserve(table.size());
  for (const auto& row : table) names.push_back(row.first);
  for (const BitOperator& one : bit_operators()) names.push_back(one.name);
  throw Error("there is no operator " + quote(name) + suggestion(name, names));
}

Node operator_node(const std::string& name, Shape shape,
                   const std::vector<std::uint64_t>& indices) {
  const std::string bounded =
      indices.empty() ? name : fmt::format("{}[{}]", name, fmt::join(indices, ","));
  switch (shape) {
    case Shape::Prefix: return {'(' + bounded + ' ', {}, ")"};
    case Shape::Infix: return {"(", {' ' + bounded + ' '}, ")"};
    case Shape::BitsCall:
      return {
          fmt::format("Bits.{}({}{}", name, fmt::join(indices, ", "), indices.empty() ? "" : ", "),
          {", "},
          ")"};
    case Shape::Call: break;
  }
  if (name == "ite") return {"(if ", {" then ", " else "}, ")"};
  if (name == "select" || name == "store") return {"", {"[", " := "}, "]"};
  return {name + '(', {", "}, ")"};
}

Type own_type(const Value& value) {
  switch (value.kind()) {
    case Value::Kind::Bool: return Type::boolean();
    case Value::Kind::Int: return Type::integer();
    case Value::Kind::Real:
    case Value::Kind::Float: return Type::real();
    case Value::Kind::Bits: return Type::bits(value.width());
    case Value::Kind::Missing: throw Error("a missing value is no term");
    case Value::Kind::Text:
    case Value::Kind::Array: break;
  }
  throw Error("the value " + quote(value.str()) + " needs its type to be a term");
}

std::string number_literal(const Value& value, bool real) {
  const Value exact = value.kind() == Value::Kind::Float ? Value::real(value.str()) : value;
  const std::string top = exact.numerator();
  const std::string bottom = exact.denominator();
  const std::string text = top + (real ? ".0" : "") + (bottom == "1" ? "" : " / " + bottom + ".0");
  return top.starts_with('-') || bottom != "1" ? '(' + text + ')' : text;
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
std::string literal_text(const Value& value, const Type& type) {
  const Value::Kind kind = value.kind();
  const bool whole = kind == Value::Kind::Int;
  switch (type.kind()) {
    case Type::Kind::Bool:
      if (kind != Value::Kind::Bool) break;
      return value.to_bool() ? "True" : "False";
    case Type::Kind::Int:
      if (!whole) break;
      return number_literal(value, false);
    case Type::Kind::Real:
      if (!whole && kind != Value::Kind::Real && kind != Value::Kind::Float) break;
      return number_literal(value, true);
    case Type::Kind::Bits:
      if (!whole && (kind != Value::Kind::Bits || value.width() != type.width())) break;
      return fmt::format("({} : {})", Value::bits(type.width(), value.str()).str(), type.name());
    case Type::Kind::Enumeration:
      if (kind != Value::Kind::Text || std::ranges::count(type.elements(), value.str()) == 0) break;
      return library::name_text(value.str());
    case Type::Kind::Uninterpreted:
      throw Error("the elements of " + quote(type.name()) + " have no names: use a constant");
    case Type::Kind::Array: {
      if (kind != Value::Kind::Array) break;
      std::string text =
          fmt::format("([else {}] : {})", literal_text(value.otherwise(), type.element()),
                      library::type_text(type));
      for (const auto& [index, element] : value.exceptions())
        text += fmt::format("[{} := {}]", literal_text(index, type.index()),
                            literal_text(element, type.element()));
      return text;
    }
  }
  throw Error(fmt::format("{} is no value of {}", quote(value.str()), quote(type.name())));
}

Node symbol_node(std::string name, Symbol::Role role, Type type) {
  Node node = {library::name_text(name)};
  node.symbols = {{std::move(name), role, std::move(type)}};
  return node;
}

Node quantifier_node(const char* word, const std::vector<Term>& variables) {
  if (variables.empty()) throw Error(fmt::format("{} needs a variable", word));
  Node node = {.open = fmt::format("({}", word), .close = ")", .binds = true};
  for (const Term& variable : variables) {
    const Node& leaf = Access::node(variable);
    if (leaf.symbols.empty() || !leaf.operands.empty())
      throw Error(fmt::format("{} binds variables, and {} is none", word, quote(variable.str())));
    node.symbols.push_back(leaf.symbols[0]);
    node.open += fmt::format(" {} : {}", leaf.open, library::type_text(leaf.symbols[0].type));
  }
  node.open += " . ";
  return node;
}

}  // namespace

Term::Term(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
Term::Term(const Value& value) : Term(value, own_type(value)) {}
Term::Term(const Value& value, const Type& type)
    : Term(shared_node({.open = literal_text(value, type), .type = type})) {}

Term Term::variable(std::string name, Type type) {
  return Term(shared_node(symbol_node(std::move(name), Symbol::Role::Variable, std::move(type))));
}

Term Term::constant(std::string name, Type type) {
  return Term(shared_node(symbol_node(std::move(name), Symbol::Role::Constant, std::move(type))));
}

Term Term::named(std::string name) {
  Node node = {library::name_text(name)};
  node.named = std::move(name);
  return Term(shared_node(std::move(node)));
}

Term Term::call(const Symbol& function, const std::vector<Term>& arguments) {
  if (arguments.size() != function.parameters.size()) {
    throw Error(fmt::format("{} takes {}, not {}", quote(function.name),
                            counted(function.parameters.size(), "argument"), arguments.size()));
  }
  if (arguments.empty())
    return Term(shared_node(symbol_node(function.name, function.role, function.type)));
  Node node = {library::name_text(function.name) + '(', {", "}, ")", {}, {function}};
  node.symbols[0].role = Symbol::Role::Function;
  for (const Term& argument : arguments) node.operands.push_back(argument.node_);
  return Term(shared_node(std::move(node)));
}

Term Term::apply(std::string_view name, const std::vector<Term>& operands,
                 const std::vector<std::uint64_t>& indices) {
  const Shape shape = shape_of(name, operands.size(), indices.size());
  if (shape == Shape::Infix && operands.size() == 1) return operands[0];
  if (operands.empty())
    return name == "&" || name == "|" ? Term(name == "&") : Term(name == "*" ? 1 : 0);
  Node node = operator_node(std::string(name), shape, indices);
  for (const Term& operand : operands) node.operands.push_back(operand.node_);
  return Term(shared_node(std::move(node)));
}

Term Term::forall(const std::vector<Term>& variables, const Term& body) {
  Node node = quantifier_node("forall", variables);
  node.operands = {body.node_};
  return Term(shared_node(std::move(node)));
}

Term Term::exists(const std::vector<Term>& variables, const Term& body) {
  Node node = quantifier_node("exists", variables);
  node.operands = {body.node_};
  return Term(shared_node(std::move(node)));
}

}  // namespace ltlrace::v1
