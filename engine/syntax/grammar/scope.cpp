#include "engine/syntax/grammar/scope.h"

#include <utility>

#include "engine/syntax/grammar/advice.h"
#include "support/text.h"

namespace ltlrace::syntax {

std::uint32_t Scope::open_quantifier() {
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

void Scope::bind(std::size_t first_of_quantifier) {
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
  if (parameters_) syntax_.defines.back().bound_variables.push_back(index);
  open_.push_back(index);
  by_name_[token.text].push_back(index);
  lexer_.advance();
}

/// As in a declaration, `x, y : Real` gives the sort to both.
void Scope::read_sort_of_group(std::size_t first_of_group) {
  const Sort sort = read_scalar_sort(
      lexer_, syntax_,
      "a quantifier cannot bind an array: quantify over its indices, or declare it with 'const'");
  for (Entity& entity : std::span(syntax_.entities).subspan(first_of_group)) {
    entity.sort = sort;
    entity.declared = true;
  }
}

void Scope::close_quantifier(std::uint32_t count) {
  for (; count > 0; --count) {
    by_name_[syntax_.entities[open_.back()].name].pop_back();
    open_.pop_back();
  }
}

void Scope::open_define(const Token& name) {
  const Source& source = lexer_.source();
  auto& parameters = parameters_.emplace();
  if (lexer_.accept(TokenType::Open)) {
    do {
      const Token& token = lexer_.token();
      if (token.type == TokenType::Operator && token.word) fail_as_reserved(source, token);
      if (token.type != TokenType::Name) lexer_.expected("the name of a parameter");
      const auto position = static_cast<std::uint32_t>(parameters.size());
      if (!parameters.emplace(token.text, position).second) {
        source.fail(token.begin, "there are two parameters called " + quote(token.text));
      }
      lexer_.advance();
    } while (lexer_.accept(TokenType::Comma));
    if (lexer_.at(TokenType::Colon)) {
      source.fail(lexer_.token().begin, "a parameter has the sort of its argument: leave this out");
    }
    if (!lexer_.accept(TokenType::Close)) lexer_.expected("',' or ')'");
  }
  syntax_.defines_by_name.emplace(name.text, static_cast<std::uint32_t>(syntax_.defines.size()));
  syntax_.defines.push_back({name.text, name.begin, static_cast<std::uint32_t>(parameters.size())});
}

void Scope::close_define() {
  syntax_.defines.back().body = std::exchange(syntax_.nodes, {});
  parameters_.reset();
}

Node Scope::resolve(const Token& name, Role role) {
  const Source& source = lexer_.source();
  const auto node = [&](Link link, std::uint32_t index) {
    return Node{.kind = Kind::Variable, .link = link, .index = index, .begin = name.begin};
  };
  if (const auto bound = find(name.text)) return node(Link::None, *bound);
  if (parameters_ && parameters_->contains(name.text)) {
    if (role == Role::Function) {
      source.fail(name.begin, quote(name.text) + " is a parameter, so it takes no arguments");
    }
    return node(Link::Parameter, parameters_->at(name.text));
  }
  if (const auto define = syntax_.defines_by_name.find(name.text);
      define != syntax_.defines_by_name.end()) {
    if (parameters_ && define->second + 1 == syntax_.defines.size()) {
      source.fail(name.begin, quote(name.text) +
                                  " is used in its own body: a define cannot be "
                                  "recursive");
    }
    return node(Link::Call, define->second);
  }
  const auto next = static_cast<std::uint32_t>(syntax_.entities.size());
  const auto [known, fresh] = syntax_.names.try_emplace(name.text, next);
  if (!fresh) return node(Link::None, known->second);
  Entity entity = {name.text, role, name.begin, false, !name.word};
  if (role == Role::Function && name.word) {
    entity.bit_operator = find_bit_operator(name.text);
    entity.array_operator = name.text == "select" || name.text == "store";
  }
  if (syntax_.definition && !entity.bit_operator)
    source.fail(name.begin, "unknown name " + quote(name.text));
  syntax_.has_bits |= syntax_.definition;
  syntax_.add(std::move(entity));
  return node(Link::None, known->second);
}

void Scope::check_arguments(const Node& use) const {
  if (use.link != Link::Call) return;
  const Define& define = syntax_.defines[use.index];
  if (use.arity == define.arity) return;
  const Source& source = lexer_.source();
  if (define.inherited) {
    source.fail(use.begin, quote(define.name) + " has " + counted(use.arity, "argument") +
                               " here, but the model defines it with " +
                               counted(define.arity, "parameter"));
  }
  source.fail(use.begin, quote(define.name) + " has " + counted(use.arity, "argument") + " here",
              source.note(define.offset, "but " + counted(define.arity, "parameter") + " here"));
}

std::optional<std::uint32_t> Scope::find(std::string_view name) const {
  if (open_.empty()) return std::nullopt;
  const auto found = by_name_.find(name);
  if (found == by_name_.end() || found->second.empty()) return std::nullopt;
  return found->second.back();
}

}  // namespace ltlrace::syntax
