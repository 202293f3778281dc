#include <algorithm>
#include <optional>
#include <span>

#include "benchmarks/reduce/edits.h"
#include "support/s_expression.h"

namespace ltlrace::benchmarks {
namespace {

/// A list with more items is cut down before any of them takes its place.
constexpr std::size_t most_hoisted_items = 5;

/// A stretch of the text, and those of its parts that may go.
struct Stretch {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::vector<std::size_t> parts = {};
  /// Whether it is an S-expression, which a constant or one of its parts may replace.
  bool is_term = false;
};

/// The whole text comes first, and each stretch before its parts.
using Stretches = std::vector<Stretch>;

std::optional<Stretches> lists_of(std::string_view text) try {
  SExpressionReader reader(text);
  std::vector<SExpression> top;
  while (const auto expression = reader.next()) top.push_back(*expression);
  if (top.empty() || !std::ranges::all_of(top, &SExpression::is_list)) return std::nullopt;
  Stretches all = {{0, text.size()}};
  std::vector<std::span<const SExpression>> items = {top};
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const SExpression& item : std::span(items[i])) {
      const bool delimited = item.quoted || item.type == SExpression::Type::String;
      all[i].parts.push_back(all.size());
      all.push_back({item.begin, item.begin + item.text.size() + (delimited ? 2 : 0), {}, i > 0});
      // An operator stays as long as its list does.
      items.push_back(item.items.subspan(item.size() > 0 && item[0].is_symbol() ? 1 : 0));
    }
  }
  return all;
} catch (const SExpressionError&) {
  return std::nullopt;
}

/// A line holds the lines after it that are indented further, and an XML tag that closes them.
Stretches blocks_of(std::string_view text) {
  Stretches all = {{0, text.size()}};
  struct Open {
    std::size_t stretch;
    std::size_t indent;
  };
  std::vector<Open> open;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
    end = std::min(text.find('\n', begin), text.size() - 1) + 1;
    const std::string_view line = text.substr(begin, end - begin);
    const std::size_t indent = std::min(line.find_first_not_of(" \t\r\n"), line.size());
    const bool closes = line.substr(indent).starts_with("</");
    if (indent < line.size()) {
      while (!open.empty() && open.back().indent >= indent + (closes ? 1 : 0)) open.pop_back();
    }
    if (!closes || open.empty()) {
      all[open.empty() ? 0 : open.back().stretch].parts.push_back(all.size());
      if (indent < line.size()) open.push_back({all.size(), indent});
      all.push_back({begin, end});
    }
    for (const Open& block : open) all[block.stretch].end = end;
  }
  return all;
}

class TextEdits final : public Edits {
 public:
  explicit TextEdits(std::string text) : text_(std::move(text)) {
    std::optional<Stretches> lists = lists_of(text_);
    stretches_ = lists ? std::move(*lists) : blocks_of(text_);
  }

  std::size_t places() const override { return stretches_.size(); }

  std::vector<Edit> at(std::size_t place) override {
    const Stretch& stretch = stretches_[place];
    std::vector<Edit> edits;
    const auto replace = [&](std::size_t begin, std::size_t end, std::string other) {
      edits.emplace_back([this, begin, end, other = std::move(other)] {
        return text_.substr(0, begin) + other + text_.substr(end);
      });
    };
    for (std::string& other : substitutes(stretch))
      replace(stretch.begin, stretch.end, std::move(other));
    for (const auto& [first, last] : chunks_of(stretch.parts.size())) {
      const std::size_t begin = stretches_[stretch.parts[first]].begin;
      // An S-expression takes with it the blanks before it, and at the top the comments too.
      const bool is_line = text_[stretches_[stretch.parts[last - 1]].end - 1] == '\n';
      const std::size_t before = first > 0    ? stretches_[stretch.parts[first - 1]].end
                                 : place == 0 ? 0
                                              : text_.find_last_not_of(" \t", begin - 1) + 1;
      replace(is_line ? begin : before, stretches_[stretch.parts[last - 1]].end, "");
    }
    return edits;
  }

 private:
  std::string text_of(const Stretch& stretch) const {
    return text_.substr(stretch.begin, stretch.end - stretch.begin);
  }

  std::vector<std::string> substitutes(const Stretch& stretch) const {
    std::vector<std::string> found;
    if (!stretch.is_term) return found;
    if (text_[stretch.begin] != '(') {
      const std::optional<Number> number = Number::parse(text_of(stretch));
      if (!number) return {"0", "true"};
      for (const Number& other : numbers_below(*number)) found.push_back(other.str());
      return found;
    }
    found = {"true", "false", "0", "1"};
    if (stretch.parts.size() > most_hoisted_items) return found;
    for (const std::size_t part : stretch.parts) found.push_back(text_of(stretches_[part]));
    return found;
  }

  const std::string text_;
  Stretches stretches_;
};

}  // namespace

std::unique_ptr<Edits> text_edits(std::string text) {
  return std::make_unique<TextEdits>(std::move(text));
}

bool is_s_expressions(std::string_view text) { return lists_of(text).has_value(); }

}  // namespace ltlrace::benchmarks
