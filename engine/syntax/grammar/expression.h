// Reads formulas and terms into nodes in postfix order.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/syntax/grammar/conditionals.h"
#include "engine/syntax/grammar/readings.h"
#include "engine/syntax/grammar/scope.h"
#include "engine/syntax/grammar/syntax.h"
#include "engine/syntax/tokens/numeral.h"

namespace ltlrace::syntax {

/// Operator-precedence parsing with explicit stacks. Terms and formulas share one grammar, so that
/// no bracket needs a look ahead: sort inference tells them apart later.
class ExpressionReader {
 public:
  ExpressionReader(Lexer& lexer, Syntax& syntax)
      : lexer_(lexer),
        source_(lexer.source()),
        syntax_(syntax),
        scope_(lexer, syntax),
        numerals_(source_),
        readings_(lexer, syntax.warnings) {}

  Scope& scope() { return scope_; }
  /// Adds one expression to `syntax.nodes`, and stops at the token that must follow it.
  void read(TokenType end);

 private:
  /// Stands for a plain bracket on the stack of operators.
  static constexpr Kind bracket = Kind::True;

  /// An operator or an open bracket, with the operands that it has so far. The level is Primary for
  /// a bracket, a call, and an `if` before its `else`.
  struct Pending : Operation {
    Link link = Link::None;
    bool conditional = false;
    bool square = false;
    bool at_default = false;  // After the `else` of an array's value.
    std::uint32_t arity = 0;
    std::uint32_t height = 0;
    std::uint32_t index = 0;
  };

  /// These four say whether it was a leaf.
  bool read_leaf_or_prefix();
  bool read_operator(const Token& token);
  bool read_numeral(Offset begin, bool negative);
  bool read_name(const Token& name);
  /// These three say whether the token was theirs, so that an operand must follow.
  bool read_infix();
  bool read_comma();
  bool read_branch();

  // Arrays and bit-vectors, in theory_expression.cpp.
  /// Says whether the token opens an index, or parts the entries between square brackets.
  bool read_within_squares();
  void open_array_value();
  void start_entry();
  void close_square();
  [[noreturn]] void fail_within_squares() const;
  /// Reads the `: sort` before a closing bracket, if it is there.
  bool read_annotation();
  /// Reads the `.name(` after `Bits`.
  void read_qualified_operator(Offset begin);

  bool leaf(const Node& node);
  /// Says whether the token closed a bracket.
  bool read_closing();
  void open_bracket(Kind kind, Offset begin);
  void close_bracket();
  void push(const Operation& operation, const Token& token);
  void take_operand(Pending& operation);
  void reduce_down_to(Level level);
  void reduce();
  [[noreturn]] void fail_as_open() const;
  void limit_nesting(std::size_t depth, Offset at) const;

  Lexer& lexer_;
  const Source& source_;
  Syntax& syntax_;
  Scope scope_;
  NumeralReader numerals_;
  Readings readings_;
  Conditionals conditionals_;
  std::vector<Pending> pending_;
  Operand operand_;
  std::size_t open_brackets_ = 0;
};

/// Reads the declarations that open the text, and returns the new sorts.
std::vector<Sort> read_declarations(Lexer& lexer, Syntax& syntax, ExpressionReader& expressions,
                                    TermStore& store);

}  // namespace ltlrace::syntax
