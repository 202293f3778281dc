#include "engine/syntax/grammar/conditionals.h"

#include <vector>

#include "engine/syntax/tokens/precedence.h"

namespace ltlrace::syntax {
namespace {

bool is_operator_of(const Token& token, Category group) {
  return token.type == TokenType::Operator && category(token.kind) == group;
}

bool may_also_follow_a_name(const Token& token) {
  return token.type == TokenType::Open || token.type == TokenType::OpenSquare ||
         (token.type == TokenType::Operator && token.kind == Kind::Subtract);
}

bool starts_an_operand(const Token& token) {
  return may_also_follow_a_name(token) || token.type == TokenType::Name ||
         token.type == TokenType::Numeral ||
         (token.type == TokenType::Operator && !is_infix(level_of(token.kind)));
}

/// Each `then` that follows an operand belongs to the latest open `if` in the same brackets.
std::unordered_set<Offset> match_conditionals(Lexer lexer) {
  struct Candidate {
    Offset offset;
    std::ptrdiff_t depth;
  };
  std::unordered_set<Offset> matched;
  std::vector<Candidate> open;
  std::ptrdiff_t depth = 0;
  bool after_operand = false;
  while (!lexer.at(TokenType::End)) {
    const Token token = lexer.token();
    lexer.advance();
    const bool keyword = after_operand ? is_word(token, "then") || is_word(token, "else")
                                       : is_word(token, "if") && starts_an_operand(lexer.token());
    if (keyword && token.text == "if") open.push_back({token.begin, depth});
    if (keyword && token.text == "then" && !open.empty() && open.back().depth == depth) {
      matched.insert(open.back().offset);
      open.pop_back();
    }
    const bool closes = token.type == TokenType::Close || token.type == TokenType::CloseSquare;
    if (token.type == TokenType::Open || token.type == TokenType::OpenSquare) ++depth;
    if (closes) --depth;
    if (token.type == TokenType::Semicolon) open.clear();
    while (!open.empty() && open.back().depth > depth) open.pop_back();
    // Bound variables stand side by side, and one may be called `then`.
    while (is_operator_of(token, Category::Quantifier) && !lexer.at(TokenType::Dot) &&
           !lexer.at(TokenType::End)) {
      lexer.advance();
    }
    const bool array_default = is_word(token, "else") && is_word(lexer.token(), "if");
    after_operand = (token.type == TokenType::Name && !keyword && !array_default) ||
                    token.type == TokenType::Numeral || closes ||
                    is_operator_of(token, Category::Leaf);
  }
  return matched;
}

}  // namespace

bool Conditionals::started(const Lexer& lexer) {
  const Token& word = lexer.previous();
  if (!is_word(word, "if") || !starts_an_operand(lexer.token())) return false;
  if (!may_also_follow_a_name(lexer.token())) return true;
  if (!matched_) matched_ = match_conditionals(Lexer(lexer.source(), word.begin));
  return matched_->contains(word.begin);
}

}  // namespace ltlrace::syntax
