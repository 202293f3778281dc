#include "engine/syntax/binders.h"

#include "engine/syntax/advice.h"
#include "support/text.h"

namespace ltlrace::syntax {

std::uint32_t Binders::open() {
  const std::size_t first = syntax_.entities.size();
  std::size_t group = first;
  bool bracketed = false;
  do {
    if (!bracketed && lexer_.accept(TokenType::Open)) {
      bracketed = true;
      group = syntax_.entities.size();
    }
    bind(first);
    if (lexer_.accept(TokenType::Colon)) {
      read_sort_of_group(group);
      group = syntax_.entities.size();
    }
    if (bracketed && lexer_.accept(TokenType::Close)) {
      bracketed = false;
      group = syntax_.entities.size();
    }
  } while (lexer_.accept(TokenType::Comma) || lexer_.at(TokenType::Name) ||
           (!bracketed && lexer_.at(TokenType::Open)));
  if (bracketed || !lexer_.accept(TokenType::Dot)) {
    lexer_.expected("the bound variables and then '.', as in exists y : Int . (x = y + y)");
  }
  return static_cast<std::uint32_t>(syntax_.entities.size() - first);
}

void Binders::bind(std::size_t first_of_quantifier) {
  const Token& token = lexer_.token();
  const Source& source = lexer_.source();
  if (token.type == TokenType::Operator && token.word) fail_as_reserved(source, token);
  if (token.type != TokenType::Name) lexer_.expected("a variable to bind, as in exists y : Int .");
  if (const auto other = find(token.text); other && *other >= first_of_quantifier) {
    source.fail(token.begin, quote(token.text) + " is bound twice, or a '.' is missing before it",
                source.note(syntax_.entities[*other].offset, "it is first bound here"));
  }
  const std::uint32_t index = syntax_.add({token.text, Role::Bound, token.begin});
  syntax_.nodes.push_back({.kind = Kind::Variable, .index = index, .begin = token.begin});
  open_.push_back(index);
  by_name_[token.text].push_back(index);
  lexer_.advance();
}

/// As in a declaration, `x, y : Real` gives the sort to both.
void Binders::read_sort_of_group(std::size_t first_of_group) {
  const Sort sort = read_sort(lexer_, syntax_);
  for (Entity& entity : std::span(syntax_.entities).subspan(first_of_group)) {
    entity.sort = sort;
    entity.declared = true;
  }
}

void Binders::close(std::uint32_t count) {
  for (; count > 0; --count) {
    by_name_[syntax_.entities[open_.back()].name].pop_back();
    open_.pop_back();
  }
}

std::optional<std::uint32_t> Binders::find(std::string_view name) const {
  if (open_.empty()) return std::nullopt;
  const auto found = by_name_.find(name);
  if (found == by_name_.end() || found->second.empty()) return std::nullopt;
  return found->second.back();
}

}  // namespace ltlrace::syntax
