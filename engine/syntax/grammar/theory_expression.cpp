// a[i], a[i := v], [i := v, else w], (term : sort) and Bits.name(...).
#include "engine/syntax/grammar/advice.h"
#include "engine/syntax/grammar/expression.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::syntax {

bool ExpressionReader::read_within_squares() {
  if (lexer_.at(TokenType::OpenSquare)) {
    syntax_.has_arrays = true;
    open_bracket(Kind::Select, operand_.begin);
    pending_.back().square = true;
    take_operand(pending_.back());
    return true;
  }
  const bool assigns = lexer_.at(TokenType::Assign);
  if (!assigns && !lexer_.at(TokenType::Comma)) return false;
  reduce_down_to(Level::Choice);
  if (pending_.empty() || !pending_.back().square) return false;
  Pending& open = pending_.back();
  const bool after_index = (open.arity % 2 == 0) == (open.kind == Kind::ConstArray);
  if (open.at_default || assigns != after_index) fail_within_squares();
  if (open.kind == Kind::Select) open.kind = Kind::Store;
  take_operand(open);
  lexer_.advance();
  if (!assigns) start_entry();
  return true;
}

void ExpressionReader::open_array_value() {
  syntax_.has_arrays = true;
  open_bracket(Kind::ConstArray, lexer_.token().begin);
  pending_.back().square = true;
  start_entry();
}

void ExpressionReader::start_entry() {
  if (pending_.back().kind != Kind::ConstArray || !is_word(lexer_.token(), "else")) return;
  pending_.back().at_default = true;
  lexer_.advance();
}

void ExpressionReader::close_square() {
  reduce_down_to(Level::Choice);
  if (pending_.empty()) fail_without_operator(lexer_);
  const Pending& open = pending_.back();
  const bool complete = open.kind == Kind::Select || open.at_default ||
                        (open.kind == Kind::Store && open.arity % 2 == 0);
  if (!open.square || !complete) fail_as_open();
  --open_brackets_;
  reduce();
  lexer_.advance();
}

void ExpressionReader::fail_within_squares() const {
  const Pending& open = pending_.back();
  const std::string note = source_.note(open.at, "this '[' is still open");
  if (open.kind == Kind::Select && lexer_.at(TokenType::Comma))
    source_.fail(lexer_.token().begin, "an array takes one index at a time: write a[i][j]");
  if (open.kind == Kind::Select || open.at_default) lexer_.expected("']'", note);
  if (open.kind == Kind::Store) lexer_.expected(open.arity % 2 == 0 ? "']'" : "':='", note);
  if (open.arity > 0) {
    lexer_.expected(open.arity % 2 == 0 ? "':='" : "',' and a default, as in [1 := 5, else 0]",
                    note);
  }
  source_.fail(open.at,
               "write round brackets; square ones hold bounds, as in F[0,3] p, an index, as in "
               "a[i], or an array, as in [1 := 5, else 0]");
}

bool ExpressionReader::read_annotation() {
  if (!lexer_.at(TokenType::Colon)) return false;
  reduce_down_to(Level::Choice);
  if (pending_.empty() || pending_.back().kind != bracket) return false;
  lexer_.advance();
  const Offset begin = lexer_.token().begin;
  const Sort sort = read_sort(lexer_, syntax_);
  if (!sort.is_bits() && !sort.is_array()) {
    source_.fail(begin,
                 "only a bit-vector or an array can be given its sort here, as in (5 : Bits[8]): "
                 "declare the name instead");
  }
  if (!lexer_.at(TokenType::Close)) fail_as_open();
  const auto [known, fresh] = syntax_.annotations.try_emplace(sort);
  if (fresh) {
    known->second = syntax_.add(
        {.name = sort.name(), .role = Role::Function, .sort = sort, .annotation = true});
  }
  pending_.back().kind = Kind::Apply;
  pending_.back().index = known->second;
  return true;
}

void ExpressionReader::read_qualified_operator(Offset begin) {
  lexer_.advance();
  const Token name = lexer_.token();
  const BitOperator* about = name.word ? find_bit_operator(name.text) : nullptr;
  if (about == nullptr) {
    std::vector<std::string_view> known;
    for (const BitOperator& other : bit_operators()) known.push_back(other.name);
    source_.fail(name.begin, "expected an operator on bit-vectors, as in Bits.bvand(a, b)" +
                                 suggestion(name.text, known));
  }
  lexer_.advance();
  if (!lexer_.at(TokenType::Open)) lexer_.expected("'(', as in Bits.bvand(a, b)");
  syntax_.has_bits = true;
  const auto [known, fresh] = syntax_.qualified_operators.try_emplace(about);
  if (fresh)
    known->second =
        syntax_.add({.name = about->name, .role = Role::Function, .bit_operator = about});
  open_bracket(Kind::Apply, begin);
  pending_.back().index = known->second;
}

}  // namespace ltlrace::syntax
