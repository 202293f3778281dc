#include "support/s_expression.h"

#include <algorithm>
#include <memory>

namespace ltlrace {
namespace {

bool is_list_blank(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

bool ends_word(char byte) {
  return is_list_blank(byte) || byte == '(' || byte == ')' || byte == ';' || byte == '"' ||
         byte == '|';
}

bool all_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

SExpression::Type word_type(std::string_view word) {
  using Type = SExpression::Type;
  if (word.starts_with(':')) return Type::Keyword;
  if (word.starts_with("#x") || word.starts_with("#b")) return Type::Bits;
  const std::size_t point = word.find('.');
  if (!all_digits(word.substr(0, point))) return Type::Symbol;
  if (point == std::string_view::npos) return Type::Numeral;
  return all_digits(word.substr(point + 1)) ? Type::Decimal : Type::Symbol;
}

}  // namespace

std::optional<SExpression> SExpressionReader::next() {
  for (skip_blanks(); at_ < text_.size(); skip_blanks()) {
    const char byte = text_[at_];
    if (byte == '(') {
      if (open_.size() == max_list_nesting) {
        throw SExpressionError("the nesting is deeper than the limit of 2,000,000", at_, false);
      }
      open_.push_back({at_++, items_.size()});
      continue;
    }
    const SExpression item = byte == ')'                  ? close_list()
                             : byte == '|' || byte == '"' ? read_delimited()
                                                          : read_word();
    if (open_.empty()) return item;
    items_.push_back(item);
  }
  if (open_.empty()) return std::nullopt;
  throw SExpressionError("this '(' is never closed", open_.front().begin, true);
}

void SExpressionReader::skip_blanks() {
  for (bool comment = false; at_ < text_.size(); ++at_) {
    const char byte = text_[at_];
    comment = byte == ';' || (comment && byte != '\n' && byte != '\r');
    if (!comment && !is_list_blank(byte)) return;
  }
}

SExpression SExpressionReader::close_list() {
  if (open_.empty()) throw SExpressionError("this ')' closes nothing", at_, false);
  const auto [begin, first_item] = open_.back();
  open_.pop_back();
  const std::span<const SExpression> items = std::span(items_).subspan(first_item);
  auto* kept = std::pmr::polymorphic_allocator<SExpression>(&arena_).allocate(items.size());
  std::uninitialized_copy(items.begin(), items.end(), kept);
  items_.resize(first_item);
  ++at_;
  return {.begin = begin, .text = text_.substr(begin, at_ - begin), .items = {kept, items.size()}};
}

SExpression SExpressionReader::read_delimited() {
  const Offset begin = at_;
  const char mark = text_[begin];
  const bool symbol = mark == '|';
  std::size_t end = text_.find(mark, begin + 1);
  // In a string, two quotation marks stand for one.
  while (!symbol && end != std::string_view::npos && text_.substr(end).starts_with("\"\"")) {
    end = text_.find(mark, end + 2);
  }
  if (end == std::string_view::npos) {
    throw SExpressionError(std::string("this '") + mark + "' is never closed", begin, true);
  }
  at_ = static_cast<Offset>(end + 1);
  return {symbol ? SExpression::Type::Symbol : SExpression::Type::String,
          symbol,
          begin,
          text_.substr(begin + 1, end - begin - 1),
          {}};
}

SExpression SExpressionReader::read_word() {
  const Offset begin = at_;
  while (at_ < text_.size() && !ends_word(text_[at_])) ++at_;
  const std::string_view word = text_.substr(begin, at_ - begin);
  return {word_type(word), false, begin, word, {}};
}

}  // namespace ltlrace
