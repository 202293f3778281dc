// What the guards of nets and the conditions of Declare share: numerals, arithmetic, comparisons
// and connectives, with Java's precedence. Each language adds its own operands.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace::process {

/// The most brackets and signs that may be open at once.
inline constexpr std::size_t max_expression_depth = 10'000;

/// Whether `text` starts with a letter, a digit or an underscore.
bool starts_in_word(std::string_view text);
/// Whether `text` starts with `keyword`, which is in lower case, as a whole word in any case.
bool starts_with_keyword(std::string_view text, std::string_view keyword);

/// The entry of a sorted map with the longest key that `text` starts with, among those where
/// `ends(rest of the text)` holds. Names in these files may hold blanks, colons and hyphens.
template <class Map, class Ends>
auto longest_name(const Map& names, std::string_view text, Ends&& ends) {
  for (std::string_view start = text; !start.empty();) {
    auto entry = names.upper_bound(start);
    if (entry == names.begin()) break;
    const std::string_view key = (--entry)->first;
    const auto common =
        static_cast<std::size_t>(std::ranges::mismatch(key, start).in1 - key.begin());
    if (common == key.size() && ends(text.substr(common))) return entry;
    start = start.substr(0, common == key.size() && common > 0 ? common - 1 : common);
  }
  return names.end();
}

class ExpressionReader {
 public:
  virtual ~ExpressionReader() = default;

  /// The whole text as a formula, with constants folded. True if the text is blank.
  Term read();

 protected:
  struct Operand {
    Term term;
    /// The term is an Int that stands for a string, so it can only be equal to another or not.
    bool is_string = false;
    /// Where it stands, if it is a text in quotation marks. That has no meaning until `meet` gives
    /// it one.
    std::optional<std::size_t> quoted_at = {};
    std::string text = {};
  };
  struct Dialect {
    /// `/` on two integers gives their exact quotient. Otherwise it is refused.
    bool exact_division = true;
    /// A numeral may end as in Java: `1.5f`, `2d`, `3L`.
    bool java_suffixes = false;
  };

  ExpressionReader(TermStore& store, std::string_view text, Dialect dialect)
      : store_(store), text_(text), dialect_(dialect) {}

  /// Reads an operand that is no numeral, truth value or bracket, or fails.
  virtual Operand read_operand() = 0;
  /// Is shown the operands of each binary operator before it is applied, and may change them.
  virtual void meet(Kind kind, std::size_t at, Operand& left, Operand& right) = 0;
  /// `at` counts from the start of the text.
  [[noreturn]] virtual void fail(std::size_t at, const std::string& message) const = 0;

  TermStore& store() const { return store_; }
  /// Where the next token starts.
  std::size_t position();
  /// The text from the next token on.
  std::string_view rest() { return text_.substr(position()); }
  void skip(std::size_t size) { at_ = position() + size; }
  /// Skips the sign, or the keyword in any case, if it comes next.
  bool accept(std::string_view token);
  /// The next word or character, for a message.
  std::string_view next_word();
  /// Reads a text in quotation marks, if one comes next.
  std::optional<std::string> read_quoted();
  /// A comparison or arithmetic on two numbers, of which an Int is promoted if the other is a Real.
  Term combine_numbers(Kind kind, Term a, Term b) const;

 private:
  struct Pending {
    Kind kind;
    int precedence;  // 0 for an open bracket.
    std::size_t at;
  };

  void read_prefixes_and_operand();
  Operand read_numeral();
  Pending read_infix();
  /// Applies the pending operators that bind at least so tightly.
  void reduce(int precedence);
  Term apply_unary(const Pending& sign, const Operand& operand) const;
  Term apply_binary(const Pending& sign, const Operand& a, const Operand& b) const;
  static std::string describe(const Operand& operand);

  TermStore& store_;
  std::string_view text_;
  Dialect dialect_;
  std::size_t at_ = 0;
  std::vector<Operand> operands_;
  std::vector<Pending> pending_;
};

}  // namespace ltlrace::process
