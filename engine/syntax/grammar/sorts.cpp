// The names of sorts. A user's sort takes no parameters, so it may be called Array or Bits.
#include <fmt/format.h>

#include "engine/syntax/grammar/conditionals.h"
#include "engine/syntax/grammar/syntax.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

/// Advances over the word and a square bracket, if both are there.
bool accept_family(Lexer& lexer, std::string_view word) {
  if (!is_word(lexer.token(), word)) return false;
  if (!Lexer(lexer.source(), lexer.token().end).at(TokenType::OpenSquare)) return false;
  lexer.advance();
  lexer.advance();
  return true;
}

Sort read_width(Lexer& lexer, TermStore& store) {
  const std::optional<Number> width =
      lexer.at(TokenType::Numeral) ? Number::parse(lexer.token().text) : std::nullopt;
  if (!width) lexer.expected("the number of bits, as in Bits[8]");
  if (*width < 1 || *width > std::int64_t{max_bit_width}) {
    lexer.source().fail(lexer.token().begin,
                        fmt::format("a bit-vector has from 1 to {} bits", max_bit_width));
  }
  lexer.advance();
  if (!lexer.accept(TokenType::CloseSquare)) lexer.expected("']', as in Bits[8]");
  return store.bits(static_cast<std::uint32_t>(*width->to_int64()));
}

[[noreturn]] void fail_as_unknown_sort(const Lexer& lexer, const Syntax& syntax) {
  const Token& token = lexer.token();
  if (token.text == "Bits" || token.text == "Array") {
    lexer.source().fail(token.begin, quote(token.text) + " needs its parameters, as in " +
                                         (token.text == "Bits" ? "Bits[8]" : "Array[Int, Real]"));
  }
  std::vector<std::string_view> known = {"Array", "Bits"};
  for (const auto& entry : syntax.sorts) known.push_back(entry.first);
  lexer.source().fail(token.begin, "unknown sort " + quote(token.text) +
                                       ": use Int, Real or Bool, Bits[8] or Array[Int, Real], or "
                                       "declare it first with 'sort' or 'enum'" +
                                       suggestion(token.text, known));
}

}  // namespace

Sort read_scalar_sort(Lexer& lexer, Syntax& syntax, const std::string& refusal) {
  const Token token = lexer.token();
  if (accept_family(lexer, "Array")) lexer.source().fail(token.begin, refusal);
  if (accept_family(lexer, "Bits")) {
    syntax.has_bits = true;
    return read_width(lexer, *syntax.store);
  }
  if (token.type != TokenType::Name && !token.word) lexer.expected("a sort, such as Int");
  const auto found = syntax.sorts.find(token.text);
  if (found == syntax.sorts.end()) fail_as_unknown_sort(lexer, syntax);
  lexer.advance();
  return found->second;
}

Sort read_sort(Lexer& lexer, Syntax& syntax) {
  const Offset begin = lexer.token().begin;
  std::vector<Sort> indices;
  while (accept_family(lexer, "Array")) {
    if (indices.size() == max_array_depth)
      lexer.source().fail(begin, fmt::format("arrays may nest at most {} deep", max_array_depth));
    indices.push_back(read_scalar_sort(lexer, syntax, "the indices of an array cannot be arrays"));
    if (!lexer.accept(TokenType::Comma))
      lexer.expected("',' and the sort of the elements, as in Array[Int, Real]");
  }
  Sort sort = read_scalar_sort(lexer, syntax, "");
  for (; !indices.empty(); indices.pop_back()) {
    if (!lexer.accept(TokenType::CloseSquare))
      lexer.expected("']' (with two indices, write Array[Int, Array[Int, Real]])");
    sort = syntax.store->array(indices.back(), sort);
  }
  syntax.note_theories(sort);
  return sort;
}

}  // namespace ltlrace::syntax
