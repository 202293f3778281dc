#include "engine/syntax/tokens/lexer.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "engine/syntax/tokens/bounds.h"
#include "engine/syntax/tokens/numeral.h"
#include "engine/syntax/tokens/spelling.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::syntax {
namespace {

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
bool is_ascii(char byte) { return (byte & 0x80) == 0; }

std::optional<TokenType> punctuation(char byte) {
  switch (byte) {
    case '(': return TokenType::Open;
    case ')': return TokenType::Close;
    case '[': return TokenType::OpenSquare;
    case ']': return TokenType::CloseSquare;
    case '}': return TokenType::CloseBrace;
    case ',': return TokenType::Comma;
    case ':': return TokenType::Colon;
    case ';': return TokenType::Semicolon;
    case '.': return TokenType::Dot;
    default: return std::nullopt;
  }
}

std::string describe_stray(std::string_view text) {
  const Character stray = first_character(text);
  std::array<char, 16> code{};
  std::snprintf(code.data(), code.size(), "U+%04X", static_cast<unsigned>(stray.code));
  return "the character " + quote(text.substr(0, stray.size)) + " (" + code.data() +
         ") has no meaning here; a name that holds it goes in braces, as in {order total}";
}

/// Whether these square brackets hold an `else`, as in `G [else 0] = a`, and so no bounds.
bool starts_with_array(std::string_view text) {
  std::size_t end = 0;
  for (int depth = 0; end < text.size() && (end == 0 || depth > 0); ++end)
    depth += text[end] == '[' ? 1 : text[end] == ']' ? -1 : 0;
  return text[end - 1] == ']' && text.substr(0, end).find("else") != std::string_view::npos;
}

}  // namespace

bool is_plain_name(std::string_view name) {
  return !name.empty() && word_size(name) == name.size() && !keyword(name);
}

Lexer::Lexer(const Source& source, Offset from) : source_(source), text_(source.text()), at_(from) {
  advance();
}

void Lexer::advance() {
  previous_ = token_;
  skip_blanks();
  token_ = Token();
  token_.begin = at_;
  if (at_ == text_.size()) {
    token_.begin = previous_.end;  // Where something is missing, rather than after blank lines.
  } else if (is_digit(peek())) {
    read_numeral();
  } else if (peek() == '{') {
    read_braced_name();
  } else {
    read_word();
    if (!token_.word) read_symbol();
    if (at(TokenType::Operator) && is_temporal(token_.kind)) read_optional_bounds();
  }
  token_.end = at_;
  if (!at(TokenType::Name)) token_.text = source_.text(token_.begin, token_.end);
}

bool Lexer::accept(TokenType type) {
  if (!at(type)) return false;
  advance();
  return true;
}

bool Lexer::advance_over_brace() {
  skip_blanks();
  const bool found = peek() == '{';
  at_ += found ? 1 : 0;
  advance();
  return found;
}

void Lexer::expected(std::string_view what, std::string_view notes) const {
  const std::string found = at(TokenType::End) ? "the text ends" : "found " + quote(token_.text);
  source_.fail(token_.begin, "expected " + std::string(what) + ", but " + found, notes);
}

void Lexer::skip_blanks() {
  while (true) {
    const char byte = peek();
    if (byte == ' ' || (byte >= '\t' && byte <= '\r')) {
      ++at_;
    } else if (byte == '#') {
      skip_comment();
    } else if (is_ascii(byte)) {
      return;
    } else {
      const Character next = first_character(text_.substr(at_));
      if (!is_blank(next.code)) return;
      at_ += next.size;
    }
  }
}

void Lexer::skip_comment() {
  constexpr std::string_view label = "expect:";
  while (peek() == '#' || peek() == ' ' || peek() == '\t' ||
         (peek() == '\xC2' && peek(1) == '\xA0')) {
    at_ += peek() == '\xC2' ? 2 : 1;
  }
  const auto same_letter = [](char found, char wanted) { return (found | 32) == wanted; };
  if (std::ranges::equal(text_.substr(at_, label.size()), label, same_letter)) {
    expectations_.push_back(at_ + static_cast<Offset>(label.size()));
  }
  // A line separator that an editor shows as a break must not hide the next line in the comment.
  const auto at_separator = [&] {
    return peek() == '\xE2' && peek(1) == '\x80' && (peek(2) == '\xA8' || peek(2) == '\xA9');
  };
  while (at_ < text_.size() && peek() != '\n' && peek() != '\r' && !at_separator()) ++at_;
}

void Lexer::skip_digits() {
  while (is_digit(peek())) ++at_;
}

std::string_view Lexer::keep(std::string_view name) {
  return names_.emplace_back(normalized(name));
}

void Lexer::read_word() {
  const std::string_view word = text_.substr(at_, word_size(text_.substr(at_)));
  if (word.empty()) return;
  at_ += static_cast<Offset>(word.size());
  token_.word = true;
  if (const auto kind = keyword(word)) {
    token_.type = TokenType::Operator;
    token_.kind = *kind;
  } else {
    token_.type = TokenType::Name;
    token_.text = std::ranges::all_of(word, is_ascii) ? word : keep(word);
  }
}

void Lexer::read_braced_name() {
  std::string name;
  for (++at_; peek() != '}'; ++at_) {
    if (at_ == text_.size()) source_.fail(token_.begin, "this '{' starts a name that no '}' ends");
    if (peek() == '\\' && (peek(1) == '}' || peek(1) == '\\')) ++at_;
    name += peek();
  }
  if (name.empty()) source_.fail(token_.begin, "a name in braces cannot be empty");
  const std::string_view written = source_.text(token_.begin + 1, at_++);
  token_.type = TokenType::Name;
  token_.text = name == written && std::ranges::all_of(name, is_ascii) ? written : keep(name);
}

void Lexer::read_numeral() {
  token_.type = TokenType::Numeral;
  if (has_radix(text_.substr(at_))) {
    ++at_;
    at_ += word_size(text_.substr(at_));
    return;
  }
  skip_digits();
  if (peek() == '.') {
    if (!is_digit(peek(1))) source_.fail(at_, "a decimal point needs a digit after it, as in 1.0");
    ++at_;
    skip_digits();
  }
  const Offset sign = peek(1) == '+' || peek(1) == '-'      ? 1
                      : text_.substr(at_).starts_with("e−") ? 3
                                                            : 0;
  if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign))) {
    at_ += 1 + sign;
    skip_digits();
  }
}

void Lexer::read_optional_bounds() {
  const Offset end = at_;
  const std::size_t expectations = expectations_.size();
  skip_blanks();
  // `[]` and `[!]` are operators of other tools, and get advice of their own.
  if (peek() == '[' && peek(1) != ']' && peek(1) != '!' && !starts_with_array(text_.substr(at_))) {
    at_ = read_bounds(source_, at_, token_);
  } else {
    at_ = end;
    expectations_.resize(expectations);
  }
}

void Lexer::read_symbol() {
  const bool foreign = peek() == '[' && leading_symbol(text_.substr(at_)) != nullptr;
  if (const auto mark = punctuation(peek()); mark && !foreign) {
    const bool assign = peek() == ':' && peek(1) == '=';
    token_.type = assign ? TokenType::Assign : *mark;
    at_ += assign ? 2 : 1;
    return;
  }
  const Spelling* symbol = leading_symbol(text_.substr(at_));
  if (!symbol) source_.fail(at_, describe_stray(text_.substr(at_)));
  if (!symbol->advice.empty()) {
    const std::string shown = symbol->text == "'" ? "a prime" : quote(symbol->text);
    source_.fail(at_, shown + " is not part of the syntax: " + std::string(symbol->advice));
  }
  token_.type = TokenType::Operator;
  token_.kind = symbol->kind;
  at_ += static_cast<Offset>(symbol->text.size());
}

}  // namespace ltlrace::syntax
