// Operator-precedence parsing with explicit stacks. Terms and formulas share one grammar, so that
// no bracket needs a look ahead: sort inference tells them apart later.
#include <algorithm>

#include "engine/syntax/advice.h"
#include "engine/syntax/binders.h"
#include "engine/syntax/numeral.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/precedence.h"
#include "engine/syntax/syntax.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

/// Stands for a plain bracket on the stack of operators.
constexpr Kind bracket = Kind::True;

/// An operator or an open bracket, with the operands that it has so far.
struct Pending {
  Kind kind = bracket;
  Level level = Level::Primary;  // Primary for brackets and calls.
  std::uint32_t arity = 0;
  std::uint32_t height = 0;
  std::uint32_t entity = 0;
  Offset begin = 0;  // Of the whole expression.
  Offset at = 0;     // Of the operator.
};

/// The operand that was read last. Its root is the last node.
struct Operand {
  Offset begin = 0;
  std::uint32_t height = 0;
  bool bracketed = false;
};

bool is_associative(Kind kind) {
  return kind == Kind::And || kind == Kind::Or || kind == Kind::Add;
}
bool is_temporal(Kind kind) {
  return category(kind) == Category::Future || category(kind) == Category::Past;
}

class Parser {
 public:
  Parser(Lexer& lexer, Syntax& syntax)
      : lexer_(lexer),
        source_(lexer.source()),
        syntax_(syntax),
        binders_(lexer, syntax),
        numerals_(source_) {}

  void read() {
    do {
      while (!read_leaf_or_prefix()) continue;
      while (lexer_.at(TokenType::Close)) close_bracket();
    } while (read_infix() || read_comma());
    if (!lexer_.at(TokenType::End)) fail_without_operator(lexer_);
    reduce_down_to(Level::Or);
    if (!pending_.empty()) {
      lexer_.expected("')'", source_.note(pending_.back().at, "this '(' is still open"));
    }
  }

 private:
  /// Whether it was a leaf.
  bool read_leaf_or_prefix() {
    const Token token = lexer_.token();
    if (token.type == TokenType::Name) return read_name(token);
    if (token.type == TokenType::Numeral) return read_numeral(token.begin, false);
    if (token.type == TokenType::Operator) return read_operator(token);
    if (token.type != TokenType::Open) fail_without_operand(lexer_);
    open_bracket(bracket, token.begin);
    return false;
  }

  bool read_operator(const Token& token) {
    const Kind kind = token.kind == Kind::Subtract ? Kind::Negate : token.kind;
    const Level level = level_of(kind);
    if (is_infix(level)) fail_without_operand(lexer_);
    lexer_.advance();
    if (category(kind) == Category::Leaf) return leaf({.kind = kind, .begin = token.begin});
    if (kind == Kind::Negate && lexer_.at(TokenType::Numeral))
      return read_numeral(token.begin, true);
    if (level == Level::Primary) {
      if (!lexer_.at(TokenType::Open))
        lexer_.expected("'(', as in " + std::string(token.text) + "(x)");
      open_bracket(kind, token.begin);
    } else {
      push({.kind = kind, .level = level, .begin = token.begin, .at = token.begin});
      if (category(kind) == Category::Quantifier) pending_.back().arity = binders_.open();
    }
    return false;
  }

  bool read_numeral(Offset begin, bool negative) {
    const Number value = numerals_.value(lexer_.token());
    const bool real = is_decimal(lexer_.token());
    if (real && !syntax_.first_real) syntax_.first_real = begin;
    const auto index = static_cast<std::uint32_t>(syntax_.numerals.size());
    syntax_.numerals.push_back(negative ? -value : value);
    lexer_.advance();
    return leaf({.kind = Kind::Numeral, .real = real, .index = index, .begin = begin});
  }

  bool read_name(const Token& name) {
    lexer_.advance();
    if (!lexer_.at(TokenType::Open)) {
      const std::uint32_t entity = resolve(name, Role::Variable);
      return leaf({.kind = Kind::Variable, .index = entity, .begin = name.begin});
    }
    if (syntax_.definition && name.text == "ite") {
      open_bracket(Kind::Ite, name.begin);
    } else {
      warn_of_split_call(name);
      open_bracket(Kind::Apply, name.begin);
      pending_.back().entity = resolve(name, Role::Function);
    }
    return false;
  }

  std::uint32_t resolve(const Token& name, Role role) {
    if (const auto bound = binders_.find(name.text)) {
      if (open_shifts_ == 0) return *bound;
      source_.fail(name.begin, "the bound variable " + quote(name.text) +
                                   " has no next or previous value: move it out of the brackets");
    }
    const auto next = static_cast<std::uint32_t>(syntax_.entities.size());
    const auto [known, fresh] = syntax_.names.try_emplace(name.text, next);
    if (fresh && syntax_.definition) source_.fail(name.begin, "unknown name " + quote(name.text));
    if (fresh) syntax_.add({name.text, role, name.begin, false, !name.word});
    return known->second;
  }

  bool leaf(const Node& node) {
    syntax_.nodes.push_back(node);
    operand_ = {node.begin};
    return true;
  }

  void open_bracket(Kind kind, Offset begin) {
    limit_nesting(++open_brackets_, begin);
    open_shifts_ += category(kind) == Category::Shift ? 1 : 0;
    pending_.push_back({.kind = kind, .begin = begin, .at = lexer_.token().begin});
    lexer_.advance();
  }

  void close_bracket() {
    reduce_down_to(Level::Or);
    if (pending_.empty()) fail_without_operator(lexer_);
    --open_brackets_;
    if (pending_.back().kind == bracket) {
      operand_ = {pending_.back().begin, operand_.height, true};
      // Messages about a name point at the name itself.
      Node& root = syntax_.nodes.back();
      if (level_of(root.kind) != Level::Primary) root.begin = operand_.begin;
      pending_.pop_back();
    } else {
      close_call(pending_.back());
    }
    lexer_.advance();
  }

  void close_call(const Pending& call) {
    const KindInfo& about = info(call.kind);
    if (about.arity > 0 && call.arity + 1 != static_cast<std::uint32_t>(about.arity)) {
      source_.fail(call.begin, quote(about.text) + " takes " +
                                   (about.arity == 1 ? "one argument" : "three arguments"));
    }
    open_shifts_ -= about.category == Category::Shift ? 1 : 0;
    reduce();
  }

  bool read_comma() {
    if (!lexer_.at(TokenType::Comma)) return false;
    reduce_down_to(Level::Or);
    if (pending_.empty() || pending_.back().kind == bracket) return false;
    take_operand(pending_.back());
    lexer_.advance();
    return true;
  }

  bool read_infix() {
    const Token& token = lexer_.token();
    const Level level = level_of(token.kind);
    if (token.type != TokenType::Operator || !is_infix(level)) return false;
    reduce_down_to(level);
    if (level == Level::Comparison && bare(Level::Comparison)) {
      source_.fail(token.begin, "comparisons do not chain: write 0 <= x & x < 2 for 0 <= x < 2");
    }
    if (level >= Level::Comparison) warn_of_tomorrow_as_term();
    if (token.kind == Kind::Divide && !syntax_.first_real) syntax_.first_real = token.begin;
    push({.kind = token.kind, .level = level, .begin = operand_.begin, .at = token.begin});
    warn_of_arrow(pending_.back(), true);
    take_operand(pending_.back());
    lexer_.advance();
    return true;
  }

  void push(const Pending& operation) {
    if (!binders_.empty() && is_temporal(operation.kind)) {
      source_.fail(operation.at,
                   "a temporal operator cannot stand inside a quantifier: move it outside, or use "
                   "a rigid constant (const c : Int;) to remember a value");
    }
    pending_.push_back(operation);
    limit_nesting(pending_.size() - open_brackets_, operation.at);
  }

  /// An operand of the same associative operator gives up its root, so that a chain is one node.
  void take_operand(Pending& operation) {
    const Node& root = syntax_.nodes.back();
    const bool merges = root.kind == operation.kind && is_associative(root.kind);
    operation.arity += merges ? root.arity : 1;
    operation.height = std::max(operation.height, operand_.height + (merges ? 0 : 1));
    if (merges) syntax_.nodes.pop_back();
    limit_nesting(operation.height, operation.at);
  }

  void reduce_down_to(Level level) {
    while (!pending_.empty() && pending_.back().level != Level::Primary &&
           pending_.back().level >= level) {
      reduce();
    }
  }

  void reduce() {
    Pending done = pending_.back();
    pending_.pop_back();
    if (category(done.kind) == Category::Quantifier) binders_.close(done.arity);
    warn_of_arrow(done, false);
    take_operand(done);
    syntax_.nodes.push_back(
        {.kind = done.kind, .arity = done.arity, .index = done.entity, .begin = done.begin});
    operand_ = {done.begin, done.height};
  }

  /// Whether the operand is an operation of this level, without brackets round it.
  bool bare(Level level) const {
    return !operand_.bracketed && level_of(syntax_.nodes.back().kind) == level;
  }

  /// Most other tools give arrows the loosest level, and group `->` to the right.
  void warn_of_arrow(const Pending& outer, bool on_left) {
    const bool grouping = on_left && outer.kind == Kind::Implies;
    if (warned_of_arrow_ || (outer.level >= Level::Arrow && !grouping) || !bare(Level::Arrow))
      return;
    warned_of_arrow_ = true;
    const std::string inner =
        "(" + abridge(source_.text(operand_.begin, lexer_.previous().end)) + ")";
    const std::string name(info(outer.kind).text);
    const std::string rule =
        grouping ? "arrows group to the left" : "arrows bind tighter than '" + name + "'";
    const std::string reading = on_left
                                    ? inner + " " + name + " ..."
                                    : abridge(source_.text(outer.begin, operand_.begin)) + inner;
    syntax_.warnings.push_back(source_.warning(
        outer.at,
        rule + ", so this is read as '" + reading + "'; add brackets to say what you mean"));
  }

  /// `X(x) = 1` is `X(x = 1)`, which matters once the other side has a variable.
  void warn_of_tomorrow_as_term() {
    if (pending_.empty() || !operand_.bracketed) return;
    const Pending& outer = pending_.back();
    if (outer.kind != Kind::Tomorrow && outer.kind != Kind::WeakTomorrow) return;
    if (source_.text(outer.at, operand_.begin) != info(outer.kind).text) return;
    if (std::exchange(warned_of_tomorrow_, true)) return;
    syntax_.warnings.push_back(source_.warning(
        outer.at, "this covers the whole comparison; for a term's next value, write next(x)"));
  }

  /// A line that ends in a name, and one that starts with a bracket, may be two formulas.
  void warn_of_split_call(const Token& name) {
    const Offset open = lexer_.token().begin;
    if (source_.text(name.end, open).find_first_of("\r\n") == std::string_view::npos) return;
    if (std::exchange(warned_of_call_, true)) return;
    syntax_.warnings.push_back(
        source_.warning(open, "this is read as the arguments of " + quote(name.text) +
                                  ": if a second formula starts here, join the two with '&'"));
  }

  void limit_nesting(std::size_t depth, Offset at) const {
    if (depth > max_nesting) source_.fail(at, "the nesting is deeper than the limit of 2,000,000");
  }

  Lexer& lexer_;
  const Source& source_;
  Syntax& syntax_;
  Binders binders_;
  NumeralReader numerals_;
  std::vector<Pending> pending_;
  Operand operand_;
  std::size_t open_brackets_ = 0;
  std::size_t open_shifts_ = 0;
  bool warned_of_arrow_ = false;
  bool warned_of_call_ = false;
  bool warned_of_tomorrow_ = false;
};

}  // namespace

void read_expression(Lexer& lexer, Syntax& syntax) { Parser(lexer, syntax).read(); }

}  // namespace ltlrace::syntax
