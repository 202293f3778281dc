#include "engine/formats/witness/value_reader.h"

#include <fmt/format.h>

#include "engine/logic/bits.h"
#include "support/text.h"

namespace ltlrace::witness {
namespace {

/// The marks and items of an array's text.
class ArrayScanner {
 public:
  explicit ArrayScanner(std::string_view text) : rest_(trim(text)) {}

  bool at_end() const { return rest_.empty(); }

  bool accept(std::string_view mark) {
    if (!rest_.starts_with(mark)) return false;
    rest_ = trim(rest_.substr(mark.size()));
    return true;
  }

  bool accept_else() {
    const bool word = rest_.size() > 4 && rest_.find_first_of(" \t[]{", 4) == 4;
    return word && accept("else");
  }

  /// A text in braces, or all up to the next mark. Nothing if that is empty.
  std::optional<std::string> item() {
    std::string text;
    std::size_t end = 0;
    if (rest_.starts_with('{')) {
      for (end = 1; end < rest_.size() && rest_[end] != '}'; ++end) {
        const std::string_view pair = rest_.substr(end, 2);
        if (pair == "\\}" || pair == "\\\\") ++end;
        text += rest_[end];
      }
      if (end++ == rest_.size()) return std::nullopt;
    } else {
      while (end < rest_.size() && !at_mark(rest_.substr(end))) ++end;
      text = trim(rest_.substr(0, end));
    }
    rest_ = trim(rest_.substr(end));
    return text.empty() ? std::nullopt : std::optional(text);
  }

  [[noreturn]] void expected(std::string_view what) const {
    throw ArrayError(fmt::format("expected {} {}; write an array as in [1 := 5, 2 := 7, else 0]",
                                 what, at_end() ? "at the end" : "before " + quote(rest_)));
  }

 private:
  static bool at_mark(std::string_view text) {
    return std::string_view("[],;").find(text[0]) != std::string_view::npos ||
           text.starts_with(":=");
  }

  std::string_view rest_;
};

}  // namespace

std::optional<Number> parse_bits(std::string_view text, Sort sort) {
  const int base = text.starts_with("0x") || text.starts_with("0X") ? 16
                   : text.starts_with("0b")                         ? 2
                                                                    : 10;
  const bool negative = text.starts_with('-');
  text.remove_prefix(base != 10 ? 2 : negative ? 1 : 0);
  // pandas writes whole numbers so, in a column with missing values.
  if (base == 10 && text.ends_with(".0")) text.remove_suffix(2);
  if (base == 10 && text.size() > 1 && text[0] == '0') return std::nullopt;
  const std::optional<Number> size =
      text.size() > max_bit_width ? std::nullopt : parse_digits(text, base);
  if (!size || (negative ? 2 * *size > bit_patterns(sort) : *size >= bit_patterns(sort)))
    return std::nullopt;
  return negative ? wrapped(-*size, sort) : *size;
}

std::string why_no_bits(Sort sort) {
  return fmt::format(
      "is not a value of sort {}; write a number from 0 to {} without leading zeros, or one like "
      "0x1F or 0b101",
      sort.name(), abridge((bit_patterns(sort) - 1).str()));
}

std::optional<IndexPath> parse_index_path(std::string_view text) {
  ArrayScanner scanner(text);
  IndexPath path;
  while (scanner.accept("[")) {
    const bool otherwise = scanner.accept_else();
    path.push_back(otherwise ? std::nullopt : scanner.item());
    if ((!otherwise && !path.back()) || !scanner.accept("]")) return std::nullopt;
  }
  return scanner.at_end() && !path.empty() ? std::optional(path) : std::nullopt;
}

Sort innermost_element(Sort array) {
  while (array.is_array()) array = array.element();
  return array;
}

void ArrayReader::add_text(std::string_view text) {
  ArrayScanner scanner(text);
  IndexPath path;
  const auto read_index = [&] {
    if (scanner.accept_else()) return path.push_back(std::nullopt);
    path.push_back(scanner.item());
    if (!path.back()) scanner.expected("an index or 'else'");
    if (!scanner.accept(":=")) scanner.expected("':='");
  };
  do {
    while (path.size() < sort_.array_depth()) {
      if (!scanner.accept("[")) scanner.expected("'['");
      read_index();
    }
    const std::optional<std::string> element = scanner.item();
    if (!element) scanner.expected("an element");
    add(path, scalar_(*element, innermost_element(sort_)));
    while (!path.empty() && scanner.accept("]")) path.pop_back();
    if (path.empty()) break;
    if (!scanner.accept(",") && !scanner.accept(";")) scanner.expected("',' or ']'");
    path.pop_back();
    read_index();
  } while (true);
  if (!scanner.at_end()) scanner.expected("the end");
}

void ArrayReader::add(const IndexPath& path, Value element) {
  Node& node = node_at(path);
  if (node.element) {
    throw ArrayError(path.back() ? "the index " + quote(*path.back()) + " is given twice"
                                 : "the default is given twice");
  }
  node.element = std::move(element);
}

ArrayReader::Node& ArrayReader::node_at(const IndexPath& path) {
  std::size_t at = 0;
  Sort sort = sort_;
  for (const std::optional<std::string>& text : path) {
    const std::optional<Value> index =
        text ? std::optional(scalar_(*text, sort.index())) : std::nullopt;
    at = nodes_[at].children.try_emplace(index, nodes_.size()).first->second;
    if (at == nodes_.size()) nodes_.emplace_back();
    sort = sort.element();
  }
  return nodes_[at];
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
Value ArrayReader::value_of(std::size_t node, Sort sort, const NoDefault& no_default) const {
  if (!sort.is_array()) return nodes_[node].element.value_or(Value());
  std::optional<Value> otherwise;
  Value::Entries entries;
  for (const auto& [index, child] : nodes_[node].children)
    (index ? entries[*index] : otherwise.emplace()) = value_of(child, sort.element(), no_default);
  if (!otherwise) no_default(sort.index(), entries);
  return Value::array(otherwise.value_or(Value()), std::move(entries));
}

}  // namespace ltlrace::witness
