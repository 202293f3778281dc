// What the LTLf syntaxes of other tools share: a scanner, and one operator-precedence parser.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/formats/input.h"
#include "support/source.h"

namespace ltlrace::ltlf {

enum class Part : std::uint8_t { End, Name, Constant, Last, Prefix, Infix, Open, Close };

enum class Grouping : std::uint8_t {
  Left,
  Right,
  AllEqual,  // `a <-> b <-> c` says that all three have one value.
};

/// A spelling and its meaning. Every prefix operator binds tighter than every infix one.
struct Lexeme {
  std::string_view text;
  Part part = Part::End;
  /// Distinct stands for exclusive or.
  Kind kind = Kind::True;
  /// Of an infix operator: a higher level binds tighter.
  int level = 0;
  Grouping grouping = Grouping::Left;
};

/// The bounds of a prefix operator: it stands for `low` steps, and then for itself over the steps
/// up to `high`, or to the end.
struct Steps {
  std::int64_t low = 0;
  std::optional<std::int64_t> high;
  /// Its steps need a next state.
  bool strong = false;
};

struct Token {
  Lexeme lexeme;
  Offset begin = 0;
  /// Of a Name.
  std::string name = {};
  bool negated = false;
  std::optional<Steps> steps = {};
};

class Scanner {
 public:
  explicit Scanner(const Source& source) : source_(source) {}

  const Source& source() const { return source_; }
  Offset offset() const { return at_; }
  std::string_view rest() const { return source_.text().substr(at_); }
  void skip(std::size_t bytes) { at_ += static_cast<Offset>(bytes); }
  void skip_blanks();
  /// Advances over `text` if it comes next.
  bool accept(std::string_view text);

  /// The length of the run of letters, digits, `_` and `others` that comes next.
  std::size_t word_size(std::string_view others = {}) const;
  /// The longest of `lexemes` that comes next, or null.
  const Lexeme* longest(std::span<const Lexeme> lexemes) const;
  /// Each advances over the token.
  Token take(const Lexeme& lexeme);
  Token take_name(std::size_t size);

  [[noreturn]] void fail(std::string_view message) const { source_.fail(at_, message); }
  /// Fails, saying that the next character means nothing to the tool.
  [[noreturn]] void fail_as_unknown(std::string_view tool) const;

 private:
  const Source& source_;
  Offset at_ = 0;
};

/// Reads the whole text as one formula. `next_token` is called where no blank comes next, and the
/// end of the text is a token too. It takes linear time and never recurses.
Input read_dialect(const Source& source, const std::function<Token(Scanner&)>& next_token);

/// Whether `word` occurs in the text with no letter, digit or `_` beside it.
bool has_word(std::string_view text, std::string_view word);

}  // namespace ltlrace::ltlf
