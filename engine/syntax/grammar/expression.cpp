#include "engine/syntax/grammar/expression.h"

#include <algorithm>

#include "engine/syntax/grammar/advice.h"
#include "engine/syntax/tokens/limits.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

bool is_associative(Kind kind) {
  return kind == Kind::And || kind == Kind::Or || kind == Kind::Add;
}

}  // namespace

void ExpressionReader::read(TokenType end) {
  do {
    while (!read_leaf_or_prefix()) continue;
    while (read_closing()) continue;
  } while (read_infix() || read_within_squares() || read_comma() || read_branch());
  reduce_down_to(Level::Choice);
  const bool ended = lexer_.at(end) || lexer_.at(TokenType::End);
  if (!pending_.empty() && (ended || pending_.back().conditional || pending_.back().square))
    fail_as_open();
  if (end == TokenType::Semicolon && !lexer_.at(end)) fail_without_semicolon(lexer_);
  if (!lexer_.at(end)) fail_without_operator(lexer_);
}

bool ExpressionReader::read_leaf_or_prefix() {
  const Token token = lexer_.token();
  if (token.type == TokenType::Name) return read_name(token);
  if (token.type == TokenType::Numeral) return read_numeral(token.begin, false);
  if (token.type == TokenType::Operator) return read_operator(token);
  if (token.type == TokenType::OpenSquare) {
    open_array_value();
    return false;
  }
  if (token.type != TokenType::Open) fail_without_operand(lexer_);
  open_bracket(bracket, token.begin);
  return false;
}

bool ExpressionReader::read_operator(const Token& token) {
  const Kind kind = token.kind == Kind::Subtract ? Kind::Negate : token.kind;
  const Level level = level_of(kind);
  if (is_infix(level)) fail_without_operand(lexer_);
  lexer_.advance();
  if (category(kind) == Category::Leaf) return leaf({.kind = kind, .begin = token.begin});
  if (kind == Kind::Negate && lexer_.at(TokenType::Numeral)) return read_numeral(token.begin, true);
  if (level == Level::Primary) {
    if (!lexer_.at(TokenType::Open))
      lexer_.expected("'(', as in " + std::string(token.text) + "(x)");
    open_bracket(kind, token.begin);
  } else {
    push({kind, level, token.begin, token.begin}, token);
    if (category(kind) == Category::Quantifier) pending_.back().arity = scope_.open_quantifier();
  }
  return false;
}

bool ExpressionReader::read_numeral(Offset begin, bool negative) {
  const Number value = numerals_.value(lexer_.token());
  const bool real = is_decimal(lexer_.token());
  if (real && !syntax_.first_real) syntax_.first_real = begin;
  const auto index = static_cast<std::uint32_t>(syntax_.numerals.size());
  syntax_.numerals.push_back(negative ? -value : value);
  if (const std::size_t width = written_width(lexer_.token()); width > 0) {
    syntax_.written_widths.emplace(index, static_cast<std::uint32_t>(width));
    syntax_.has_bits = true;
  }
  lexer_.advance();
  return leaf({.kind = Kind::Numeral, .real = real, .index = index, .begin = begin});
}

bool ExpressionReader::read_name(const Token& name) {
  lexer_.advance();
  if (conditionals_.started(lexer_)) {
    push({Kind::Ite, Level::Primary, name.begin, name.begin}, name);
    pending_.back().conditional = true;
    return false;
  }
  if (is_word(name, "Bits") && lexer_.at(TokenType::Dot)) {
    read_qualified_operator(name.begin);
    return false;
  }
  if (!lexer_.at(TokenType::Open)) {
    const Node node = scope_.resolve(name, Role::Variable);
    scope_.check_arguments(node);
    return leaf(node);
  }
  if (syntax_.definition && name.text == "ite") {
    open_bracket(Kind::Ite, name.begin);
    return false;
  }
  readings_.check_split_call(name);
  const Node function = scope_.resolve(name, Role::Function);
  open_bracket(Kind::Apply, name.begin);
  pending_.back().link = function.link;
  pending_.back().index = function.index;
  return false;
}

bool ExpressionReader::leaf(const Node& node) {
  syntax_.nodes.push_back(node);
  operand_ = {node.kind, node.begin};
  return true;
}

bool ExpressionReader::read_closing() {
  if (lexer_.at(TokenType::CloseSquare)) {
    close_square();
    return true;
  }
  if (!read_annotation() && !lexer_.at(TokenType::Close)) return false;
  close_bracket();
  return true;
}

void ExpressionReader::open_bracket(Kind kind, Offset begin) {
  limit_nesting(++open_brackets_, begin);
  pending_.push_back({{kind, Level::Primary, begin, lexer_.token().begin}});
  lexer_.advance();
}

void ExpressionReader::close_bracket() {
  reduce_down_to(Level::Choice);
  if (pending_.empty()) fail_without_operator(lexer_);
  const Pending& open = pending_.back();
  if (open.conditional || open.square) fail_as_open();
  --open_brackets_;
  if (open.kind == bracket) {
    operand_.begin = open.begin;
    operand_.bracketed = true;
    // Messages about a name point at the name itself.
    if (level_of(operand_.kind) != Level::Primary) syntax_.nodes.back().begin = open.begin;
    pending_.pop_back();
  } else {
    const KindInfo& about = info(open.kind);
    if (about.arity > 0 && open.arity + 1 != static_cast<std::uint32_t>(about.arity)) {
      source_.fail(open.begin, quote(about.text) + " takes " +
                                   (about.arity == 1 ? "one argument" : "three arguments"));
    }
    reduce();
    scope_.check_arguments(syntax_.nodes.back());
  }
  lexer_.advance();
}

bool ExpressionReader::read_comma() {
  if (!lexer_.at(TokenType::Comma)) return false;
  reduce_down_to(Level::Choice);
  if (pending_.empty() || pending_.back().kind == bracket || pending_.back().conditional) {
    return false;
  }
  take_operand(pending_.back());
  lexer_.advance();
  return true;
}

/// An else branch goes on as far as it can. But where the conditional is itself an operand of a
/// comparison or of arithmetic, it can only be a term, so it ends where a term does.
bool ExpressionReader::read_branch() {
  const bool last = is_word(lexer_.token(), "else");
  if (!last && !is_word(lexer_.token(), "then")) return false;
  reduce_down_to(Level::Choice);
  if (pending_.empty() || !pending_.back().conditional) return false;
  Pending& choice = pending_.back();
  if (choice.arity != (last ? 1 : 0)) return false;
  take_operand(choice);
  if (last) {
    const Level outer = pending_.size() > 1 ? pending_.end()[-2].level : Level::Primary;
    const bool term = outer >= Level::Comparison && outer != Level::Primary;
    choice.level = term ? Level::Comparison : Level::Choice;
    choice.at = lexer_.token().begin;
    choice.conditional = false;
  }
  lexer_.advance();
  return true;
}

bool ExpressionReader::read_infix() {
  const Token& token = lexer_.token();
  const Level level = level_of(token.kind);
  if (token.type != TokenType::Operator || !is_infix(level)) return false;
  reduce_down_to(level);
  if (level == Level::Comparison && operand_.bare(Level::Comparison)) {
    source_.fail(token.begin, "comparisons do not chain: write 0 <= x & x < 2 for 0 <= x < 2");
  }
  if (level >= Level::Comparison && !pending_.empty()) {
    readings_.check_tomorrow_as_term(pending_.back(), operand_);
  }
  if (token.kind == Kind::Divide && !syntax_.first_real) syntax_.first_real = token.begin;
  push({token.kind, level, operand_.begin, token.begin}, token);
  readings_.check_arrow(pending_.back(), operand_, true);
  take_operand(pending_.back());
  lexer_.advance();
  return true;
}

void ExpressionReader::push(const Operation& operation, const Token& token) {
  pending_.push_back({operation});
  limit_nesting(pending_.size() - open_brackets_, operation.at);
  if (!is_bounded(operation.kind)) return;
  pending_.back().index = static_cast<std::uint32_t>(syntax_.bounds.size());
  syntax_.bounds.push_back(token.bounds);
}

/// An operand of the same associative operator gives up its root, so that a chain is one node.
void ExpressionReader::take_operand(Pending& operation) {
  const Node& root = syntax_.nodes.back();
  const bool merges = root.kind == operation.kind && is_associative(root.kind);
  operation.arity += merges ? root.arity : 1;
  operation.height = std::max(operation.height, operand_.height + (merges ? 0 : 1));
  if (merges) syntax_.nodes.pop_back();
  limit_nesting(operation.height, operation.at);
}

void ExpressionReader::reduce_down_to(Level level) {
  while (!pending_.empty() && pending_.back().level != Level::Primary &&
         pending_.back().level >= level) {
    reduce();
  }
}

void ExpressionReader::reduce() {
  Pending done = pending_.back();
  pending_.pop_back();
  if (category(done.kind) == Category::Quantifier) scope_.close_quantifier(done.arity);
  readings_.check_arrow(done, operand_, false);
  readings_.check_else(done, operand_);
  take_operand(done);
  syntax_.nodes.push_back({.kind = done.kind,
                           .link = done.link,
                           .arity = done.arity,
                           .index = done.index,
                           .begin = done.begin});
  operand_ = {done.kind, done.begin, done.height};
}

void ExpressionReader::fail_as_open() const {
  const Pending& open = pending_.back();
  if (open.square) fail_within_squares();
  if (!open.conditional) lexer_.expected("')'", source_.note(open.at, "this '(' is still open"));
  lexer_.expected(open.arity == 0 ? "'then'" : "'else'",
                  source_.note(open.at, "write this as: if c then a else b"));
}

void ExpressionReader::limit_nesting(std::size_t depth, Offset at) const {
  if (depth > max_nesting) source_.fail(at, "the nesting is deeper than the limit of 2,000,000");
}

}  // namespace ltlrace::syntax
