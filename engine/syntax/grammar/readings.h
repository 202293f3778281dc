// Warnings that show how the parser read text that can be read in two ways. Each is given once.
#pragma once

#include <string>
#include <vector>

#include "engine/syntax/tokens/lexer.h"
#include "engine/syntax/tokens/precedence.h"

namespace ltlrace::syntax {

/// An operator whose operands are being read.
struct Operation {
  Kind kind = Kind::True;
  Level level = Level::Primary;
  Offset begin = 0;  // Of the whole expression.
  Offset at = 0;     // Of the operator.
};

/// The operand that was read last. It ends with the lexer's previous token.
struct Operand {
  Kind kind = Kind::True;  // Of its root.
  Offset begin = 0;
  std::uint32_t height = 0;
  bool bracketed = false;

  /// Whether it is an operation of this level, without brackets round it.
  bool bare(Level level) const { return !bracketed && level_of(kind) == level; }
};

class Readings {
 public:
  Readings(const Lexer& lexer, std::vector<std::string>& warnings)
      : lexer_(lexer), source_(lexer.source()), warnings_(warnings) {}

  /// Most other tools give arrows the loosest level, and group `->` to the right.
  void check_arrow(const Operation& outer, const Operand& operand, bool on_left);
  /// In `if c then a else b & d`, the `& d` belongs to the else branch.
  void check_else(const Operation& outer, const Operand& operand);
  /// `X(x) = 1` is `X(x = 1)`, which matters once the other side has a variable.
  void check_tomorrow_as_term(const Operation& outer, const Operand& operand);
  /// A line that ends in a name, and one that starts with a bracket, may be two formulas.
  void check_split_call(const Token& name);

 private:
  std::string bracketed(const Operand& operand) const;

  const Lexer& lexer_;
  const Source& source_;
  std::vector<std::string>& warnings_;
  bool warned_of_arrow_ = false;
  bool warned_of_else_ = false;
  bool warned_of_call_ = false;
  bool warned_of_tomorrow_ = false;
};

}  // namespace ltlrace::syntax
