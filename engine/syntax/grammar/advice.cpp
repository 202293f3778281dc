#include "engine/syntax/grammar/advice.h"

#include <algorithm>

#include "engine/syntax/grammar/conditionals.h"
#include "engine/syntax/tokens/foreign_words.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

bool is_declaration_word(const Token& token) {
  const std::string_view word = token.word ? token.text : "";
  return word == "sort" || word == "enum" || word == "var" || word == "const" || word == "fun" ||
         word == "pred" || word == "define" || word == "require";
}

bool digit_at(const Source& source, Offset offset) {
  const std::string_view rest = source.text().substr(offset);
  return !rest.empty() && rest[0] >= '0' && rest[0] <= '9';
}

/// Why two operands stand side by side.
std::string explain_juxtaposition(const Lexer& lexer) {
  const Token& left = lexer.previous();
  const Token& right = lexer.token();
  if (is_word(right, "else")) return "this 'else' has no 'if' and 'then' in the same brackets";
  for (const Token* token : {&right, &left}) {
    const std::string advice = token->word ? operator_advice(token->text) : "";
    if (!advice.empty()) return "an operator is missing before " + quote(right.text) + advice;
  }
  if (is_declaration_word(left) || at_declaration(lexer)) {
    return "declarations must come before the formula";
  }
  const std::string_view gap = lexer.source().text(left.end, right.begin);
  if (left.type == TokenType::Numeral && gap.empty()) {
    return "an operator is missing after " + quote(left.text) + ": write a product as in 2 * x";
  }
  if (left.type == TokenType::Numeral && right.type == TokenType::Numeral &&
      gap.find_first_of("\r\n") == std::string_view::npos) {
    return "an operator is missing, or a numeral has a space in it: write 1000 for 1 000";
  }
  if (left.type == TokenType::Name && right.type == TokenType::Name && left.word && right.word &&
      gap == " ") {
    return "an operator is missing before " + quote(right.text) +
           ", or a name with blanks needs braces, as in {order total}";
  }
  return "a second formula starts here, or an operator is missing: a file holds one formula, so "
         "join the two with '&'";
}

}  // namespace

void fail_without_operand(const Lexer& lexer) {
  const Token& token = lexer.token();
  const Token& previous = lexer.previous();
  if (token.type == TokenType::End && previous.type == TokenType::End) {
    lexer.source().fail(0, "there is no formula: the text is empty, or holds only comments");
  }
  if (token.type == TokenType::End && previous.type == TokenType::Semicolon) {
    lexer.source().fail(token.begin, "there is no formula: write one after the declarations");
  }
  if (token.type == TokenType::Dot && digit_at(lexer.source(), token.end)) {
    lexer.source().fail(token.begin, "a decimal point needs a digit before it, as in 0.5");
  }
  const Token& letter = token.word ? token : previous;
  if (letter.word && letter.type == TokenType::Operator && letter.text.size() == 1) {
    const std::string name(letter.text);
    lexer.expected("a formula or a term",
                   "\n'" + name + "' is an operator; as a name, write {" + name + "}");
  }
  lexer.expected("a formula or a term");
}

void fail_without_operator(const Lexer& lexer) {
  const Token& token = lexer.token();
  const Source& source = lexer.source();
  const Token& left = lexer.previous();
  switch (token.type) {
    case TokenType::Comma:
      if (left.type == TokenType::Numeral && left.end == token.begin &&
          digit_at(source, token.end)) {
        source.fail(token.begin, "a numeral has no comma: write 1.5 for 1,5, and 1000 for 1,000");
      }
      source.fail(token.begin, "a comma only separates arguments: join formulas with '&'");
    case TokenType::Semicolon:
      source.fail(token.begin,
                  "';' only ends a declaration, and a file holds one formula: remove it, or join "
                  "two formulas with '&'");
    case TokenType::Close: source.fail(token.begin, "this ')' closes no '('");
    case TokenType::CloseSquare: source.fail(token.begin, "this ']' closes no '['");
    case TokenType::Dot:
      source.fail(token.begin,
                  "'.' only follows bound variables; a name with one goes in braces, as in {a.b}");
    case TokenType::Assign:
      source.fail(token.begin,
                  "':=' only follows the name in a define or a requirement, as in define hot := v "
                  "> 3, or an index, as in a[i := 0]; to give x "
                  "its next value, write 'next(x) = ...'");
    case TokenType::Colon:
    case TokenType::CloseBrace: lexer.expected("an operator");
    default: source.fail(token.begin, explain_juxtaposition(lexer));
  }
}

void fail_without_semicolon(const Lexer& lexer) {
  const Token& token = lexer.token();
  const bool foreign_operator = token.word && !operator_advice(token.text).empty();
  const bool punctuation = token.type > TokenType::Open;
  if (foreign_operator || punctuation) fail_without_operator(lexer);
  lexer.expected("an operator, or ';' to end the define or requirement");
}

void fail_as_reserved(const Source& source, const Token& token) {
  source.fail(token.begin, quote(token.text) + " is a reserved word; as a name, write {" +
                               std::string(token.text) + "}");
}

bool at_declaration(const Lexer& lexer) {
  if (!is_declaration_word(lexer.token())) return false;
  Lexer ahead(lexer.source(), lexer.token().end);
  if (ahead.at(TokenType::Name)) return true;
  if (!ahead.token().word) return false;
  // `sort S;` or `sort S p`, a formula with Since? Only a declaration has a semicolon.
  while (!ahead.at(TokenType::End) && !ahead.at(TokenType::Semicolon)) ahead.advance();
  return ahead.at(TokenType::Semicolon);
}

std::string operator_advice(std::string_view name) {
  if (const std::string spaced = as_operators(name); !spaced.empty()) {
    return "; " + quote(name) + " is a single name: for the operators, write " + quote(spaced);
  }
  const std::string_view advice = remedy_for(name, ForeignUse::Call);
  return advice.empty()
             ? ""
             : "; " + quote(name) + " is a name, not an operator: " + std::string(advice);
}

}  // namespace ltlrace::syntax
