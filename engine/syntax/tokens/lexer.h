// Splits text into tokens, and says what to write for the spellings of other tools.
#pragma once

#include <compare>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/logic/kind.h"
#include "support/source.h"

namespace ltlrace::syntax {

enum class TokenType : std::uint8_t {
  End,
  Name,
  Numeral,
  Operator,  // Truth values too. `-` is always Subtract.
  Open,
  Close,
  OpenSquare,
  CloseSquare,
  CloseBrace,
  Comma,
  Colon,
  Semicolon,
  Dot,
  Assign,  // :=
};

struct Bounds {
  std::int64_t low = 0;
  std::int64_t high = 0;
  friend auto operator<=>(const Bounds&, const Bounds&) = default;
};

struct Token {
  TokenType type = TokenType::End;
  Kind kind = Kind::True;  // Of an Operator.
  bool word = false;       // Spelt in letters, without braces.
  Offset begin = 0;
  Offset end = 0;
  /// As written; but a Name has no braces or escapes, and is in Unicode's composed form (NFC).
  std::string_view text;
  /// Of a bounded operator, which is one token with them.
  Bounds bounds;
};

/// Whether `name` is read as a name without braces round it.
bool is_plain_name(std::string_view name);

/// The text of its tokens lasts as long as the lexer does.
class Lexer {
 public:
  explicit Lexer(const Source& source, Offset from = 0);

  const Source& source() const { return source_; }
  const Token& token() const { return token_; }
  bool at(TokenType type) const { return token_.type == type; }
  /// The token before this one.
  const Token& previous() const { return previous_; }

  void advance();
  /// Advances if the token is of this type.
  bool accept(TokenType type);
  /// Advances over the token and a `{` after it, which would otherwise start a name.
  bool advance_over_brace();
  /// Fails, saying that `what` was expected in place of the token.
  [[noreturn]] void expected(std::string_view what, std::string_view notes = {}) const;

  /// Where each comment so far that starts with `expect:` goes on after the colon.
  const std::vector<Offset>& expectations() const { return expectations_; }

 private:
  char peek(Offset ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  void skip_blanks();
  void skip_comment();
  void skip_digits();
  void read_word();
  void read_braced_name();
  void read_numeral();
  void read_symbol();
  void read_optional_bounds();
  std::string_view keep(std::string_view name);

  const Source& source_;
  std::string_view text_;
  Offset at_;
  Token token_;
  Token previous_;
  std::deque<std::string> names_;
  std::vector<Offset> expectations_;
};

}  // namespace ltlrace::syntax
