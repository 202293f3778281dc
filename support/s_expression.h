// S-expressions, as SMT-LIB 2 spells them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "support/source.h"

namespace ltlrace {

/// The most brackets that may stand one inside another.
inline constexpr std::size_t max_list_nesting = 2'000'000;

struct SExpression {
  enum class Type : std::uint8_t {
    List,
    Symbol,
    Keyword,  // `:next`
    Numeral,  // `12`
    Decimal,  // `1.5`
    Bits,     // `#x1F`, `#b101`
    String,
  };

  Type type = Type::List;
  bool quoted = false;  // A symbol in bars.
  Offset begin = 0;
  /// As written, brackets included; but a symbol has no bars and a string no outer quotation marks.
  std::string_view text;
  std::span<const SExpression> items;

  bool is_list() const { return type == Type::List; }
  bool is_symbol() const { return type == Type::Symbol; }
  bool is_symbol(std::string_view name) const { return is_symbol() && text == name; }
  /// Whether it is a list that starts with this symbol.
  bool starts_with(std::string_view name) const {
    return !items.empty() && items.front().is_symbol(name);
  }
  std::size_t size() const { return items.size(); }
  const SExpression& operator[](std::size_t i) const { return items[i]; }
};

class SExpressionError : public std::runtime_error {
 public:
  SExpressionError(const std::string& message, Offset where, bool cut_short)
      : std::runtime_error(message), offset(where), unfinished(cut_short) {}

  Offset offset;
  /// The text ends inside a list, a string or a symbol in bars: more of it could mend this.
  bool unfinished;
};

/// Reads in linear time, and never recurses. The text must be shorter than 4 GB. Expressions last
/// as long as both the reader and the text do.
class SExpressionReader {
 public:
  explicit SExpressionReader(std::string_view text) : text_(text) {}

  /// Nothing once only blanks and comments are left. Throws SExpressionError.
  std::optional<SExpression> next();
  /// Where the expression that was read last ends.
  Offset position() const { return at_; }

 private:
  struct OpenList {
    Offset begin;
    std::size_t first_item;  // In `items_`.
  };

  void skip_blanks();
  SExpression close_list();
  SExpression read_delimited();
  SExpression read_word();

  std::string_view text_;
  Offset at_ = 0;
  std::vector<OpenList> open_;
  std::vector<SExpression> items_;  // Of all the open lists.
  std::pmr::monotonic_buffer_resource arena_;
};

}  // namespace ltlrace
