// sort, enum, var, const, fun, pred, define and require.
#include "engine/syntax/grammar/advice.h"
#include "engine/syntax/grammar/expression.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

class Declarations {
 public:
  Declarations(Lexer& lexer, Syntax& syntax, ExpressionReader& expressions, TermStore& store)
      : lexer_(lexer), syntax_(syntax), expressions_(expressions), store_(store) {}

  std::vector<Sort> read() {
    while (at_declaration(lexer_)) {
      const std::string_view word = lexer_.token().text;
      lexer_.advance();
      if (word == "sort") read_sorts();
      if (word == "enum") read_enumeration();
      if (word == "var") read_values(Role::Variable);
      if (word == "const") read_values(Role::Constant);
      if (word == "fun" || word == "pred") read_function(word == "pred");
      if (word == "define") read_define();
      if (word == "require") read_requirement();
      expect(TokenType::Semicolon, "';' to end the declaration");
    }
    return sorts_;
  }

 private:
  void expect(TokenType type, std::string_view what) {
    if (!lexer_.accept(type)) lexer_.expected(what);
  }

  [[noreturn]] void fail_as_taken(Offset first) const {
    const Source& source = lexer_.source();
    source.fail(lexer_.token().begin, quote(lexer_.token().text) + " is declared twice",
                source.note(first, "the first declaration is here"));
  }

  /// Does not advance. Keywords will do, since no operator can stand where a sort does.
  std::string_view new_sort_name() {
    const Token& token = lexer_.token();
    if (token.type != TokenType::Name && !token.word) lexer_.expected("the name of the sort");
    const auto [known, fresh] = sort_offsets_.emplace(token.text, token.begin);
    if (!fresh) fail_as_taken(known->second);
    if (syntax_.sorts.contains(token.text)) {
      lexer_.source().fail(token.begin, quote(token.text) + " is built in: choose another name");
    }
    return token.text;
  }

  void add_sort(std::string_view name, Sort sort) {
    syntax_.sorts.emplace(name, sort);
    sorts_.push_back(sort);
  }

  /// Does not advance. Gives the entity, if a define above has used the name.
  const Entity* check_new_name() {
    const Token& token = lexer_.token();
    if (token.type == TokenType::Operator && token.word) fail_as_reserved(lexer_.source(), token);
    if (token.type != TokenType::Name) lexer_.expected("a name");
    const auto define = syntax_.defines_by_name.find(token.text);
    if (define != syntax_.defines_by_name.end()) {
      const Define& other = syntax_.defines[define->second];
      if (!other.inherited) fail_as_taken(other.offset);
      syntax_.defines_by_name.erase(define);
    }
    const auto known = syntax_.names.find(token.text);
    if (known == syntax_.names.end()) return nullptr;
    const Entity& entity = syntax_.entities[known->second];
    if (entity.yields && entity.inherited) {
      syntax_.names.erase(known);
      return nullptr;
    }
    if (entity.inherited) {
      lexer_.source().fail(token.begin,
                           "the model has " + quote(token.text) + " already: choose another name");
    }
    if (entity.declared) fail_as_taken(entity.offset);
    return &entity;
  }

  std::uint32_t read_new_name(Role role) {
    const Token token = lexer_.token();
    if (!check_new_name()) syntax_.names.emplace(token.text, syntax_.add({}));
    const std::uint32_t index = syntax_.names.at(token.text);
    syntax_.entities[index] = {token.text, role, token.begin, true};
    lexer_.advance();
    return index;
  }

  /// The entities of `a, b, c`.
  std::vector<std::uint32_t> read_new_names(Role role) {
    std::vector<std::uint32_t> entities{read_new_name(role)};
    while (lexer_.accept(TokenType::Comma)) entities.push_back(read_new_name(role));
    return entities;
  }

  void read_sorts() {
    do {
      const std::string_view name = new_sort_name();
      add_sort(name, store_.declare_sort(std::string(name)));
      lexer_.advance();
    } while (lexer_.accept(TokenType::Comma));
  }

  void read_enumeration() {
    const std::string_view name = new_sort_name();
    if (!lexer_.advance_over_brace()) lexer_.expected("'{', as in enum Status { Open, Closed };");
    const std::vector<std::uint32_t> values = read_new_names(Role::Constant);
    expect(TokenType::CloseBrace, "',' or '}'");
    std::vector<std::string> names;
    names.reserve(values.size());
    for (const std::uint32_t value : values) names.emplace_back(syntax_.entities[value].name);
    const Sort sort = store_.declare_enumeration(std::string(name), std::move(names));
    add_sort(name, sort);
    for (std::size_t i = 0; i < values.size(); ++i) {
      syntax_.entities[values[i]].sort = sort;
      syntax_.entities[values[i]].leaf = store_.element(sort, i);
    }
  }

  void read_values(Role role) {
    const std::vector<std::uint32_t> values = read_new_names(role);
    expect(TokenType::Colon, "':' and a sort, as in var x, y : Int;");
    const Sort sort = read_sort(lexer_, syntax_);
    for (const std::uint32_t value : values) syntax_.entities[value].sort = sort;
  }

  void read_function(bool predicate) {
    Entity& function = syntax_.entities[read_new_name(Role::Function)];
    if (!lexer_.accept(TokenType::Open) || lexer_.at(TokenType::Close)) {
      lexer_.expected("the sorts of the arguments in brackets (without any, use 'const' or 'var')");
    }
    do {
      function.parameters.push_back(read_scalar_sort(
          lexer_, syntax_,
          "a function or predicate cannot take an array: pass its entries, or write a define"));
    } while (lexer_.accept(TokenType::Comma));
    expect(TokenType::Close, "',' or ')'");
    if (predicate) return;
    expect(TokenType::Colon, "':' and the sort of the result, as in fun f(Int) : Real;");
    function.sort = read_scalar_sort(
        lexer_, syntax_, "a function cannot give an array: add the index to its arguments");
  }

  void read_define() {
    const Token name = lexer_.token();
    if (const Entity* used = check_new_name(); used && !used->yields) {
      const Source& source = lexer_.source();
      source.fail(
          used->offset,
          quote(name.text) + " is used before its define: a define can only use those above it",
          source.note(name.begin, "it is defined here"));
    }
    lexer_.advance();
    expressions_.scope().open_define(name);
    expect(TokenType::Assign, "':=', as in define hot := v > 3;");
    expressions_.read(TokenType::Semicolon);
    expressions_.scope().close_define();
  }

  /// No formula can mention a requirement, so its name may be any word, and that of anything else.
  void read_requirement() {
    const Token name = lexer_.token();
    const auto [known, fresh] = requirement_offsets_.emplace(name.text, name.begin);
    if (!fresh) fail_as_taken(known->second);
    lexer_.advance();
    expect(TokenType::Assign, "':=', as in require answered := G(asked -> F answer);");
    expressions_.read(TokenType::Semicolon);
    syntax_.requirements.push_back({name.text, std::exchange(syntax_.nodes, {})});
  }

  Lexer& lexer_;
  Syntax& syntax_;
  ExpressionReader& expressions_;
  TermStore& store_;
  std::vector<Sort> sorts_;
  std::unordered_map<std::string_view, Offset> sort_offsets_;
  std::unordered_map<std::string_view, Offset> requirement_offsets_;
};

}  // namespace

std::vector<Sort> read_declarations(Lexer& lexer, Syntax& syntax, ExpressionReader& expressions,
                                    TermStore& store) {
  return Declarations(lexer, syntax, expressions, store).read();
}

}  // namespace ltlrace::syntax
