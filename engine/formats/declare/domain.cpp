#include "engine/formats/declare/domain.h"

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "engine/formats/declare/lines.h"
#include "engine/formats/process/decimal.h"
#include "engine/formats/process/expression.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::declare {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

bool has_any(std::string_view text, std::string_view signs) {
  return text.find_first_of(signs) != std::string_view::npos;
}

bool is_quoted(std::string_view item) {
  return item.size() > 2 && item.starts_with('"') && item.ends_with('"');
}

/// The pieces between the commas, but for commas in an item in quotation marks.
std::vector<std::string_view> items_of(std::string_view list) {
  std::vector<std::string_view> items;
  for (list = trim(list); !list.empty(); list = trim(list)) {
    const std::size_t close = list.starts_with('"') ? list.find('"', 1) + 1 : 0;
    const std::size_t end = std::min(list.find(',', close), list.size());
    if (end > 0) items.push_back(trim(list.substr(0, end)));
    list.remove_prefix(std::min(end + 1, list.size()));
  }
  return items;
}

/// Whether the text holds two numbers, as `1-5` and `2 or 3` do. A version such as `1.2.3` is one.
bool has_two_numbers(std::string_view text) {
  const std::size_t first = text.find_first_of(decimal_digits);
  if (first == std::string_view::npos) return false;
  text = text.substr(first, text.find_last_of(decimal_digits) + 1 - first);
  return text.find_first_not_of("0123456789.") != std::string_view::npos;
}

class DomainReader {
 public:
  DomainReader(const Source& source, Model& model) : source_(source), model_(model) {}

  Domain read(std::string_view text) {
    if (text.empty()) fail(text, "expected values, or a range such as 'integer between 1 and 5'");
    const bool list = has_any(text, ",");
    const bool has_digit = has_any(text, decimal_digits);
    for (const std::string_view word : {"integer", "int", "float", "double", "real"}) {
      if (!process::starts_with_keyword(text, word)) continue;
      const std::string_view rest = trim(text.substr(word.size()));
      // `real, fake` and `real estate` are values.
      const bool values = list || (!rest.empty() && !has_digit);
      if (values && !process::starts_with_keyword(rest, "between")) break;
      return read_range(word.starts_with("int") ? Type::Integer : Type::Real, rest);
    }
    if (holds_word(lower_case(text), "between") && has_digit && items_of(text).size() <= 2 &&
        !text.starts_with('"')) {
      fail(text, "a range starts with 'integer between' or 'float between'");
    }
    for (const std::string_view type :
         {"string", "str", "text", "boolean", "bool", "date", "datetime", "timestamp", "long",
          "number", "numeric", "decimal", "natural", "enum", "any", "*"}) {
      if (lower_case(text) != type) continue;
      fail(text, quote(text) +
                     " is a type, and a domain lists its values or gives a range; for one value of "
                     "that name, end the list with a comma");
    }
    return read_list(text);
  }

 private:
  [[noreturn]] void fail(std::string_view part, const std::string& message) const {
    source_.fail(offset_of(source_, part), message);
  }

  Domain read_range(Type type, std::string_view text) const {
    constexpr std::string_view between = "between";
    const std::size_t middle = lower_case(text).find("and");
    if (!process::starts_with_keyword(text, between) || middle == std::string::npos) {
      fail(text, "expected a range such as 'between 1 and 5'");
    }
    const auto end = [&](std::string_view written) {
      const std::optional<Number> value = process::parse_decimal(written);
      if (!value) fail(written, "expected a number such as 12 or 0.5, but found " + quote(written));
      if (type == Type::Integer && written.size() > 4 && written[written.size() - 4] == '.' &&
          !has_any(written, "eE") && !value->is_zero()) {
        fail(written, "the point in " + quote(written) +
                          " may separate thousands: write a whole number without it");
      }
      return *value;
    };
    Domain domain{.type = type,
                  .low = end(trim(text.substr(between.size(), middle - between.size()))),
                  .high = end(trim(text.substr(middle + 3)))};
    if (type == Type::Integer) {
      domain.low = domain.low.ceil();
      domain.high = domain.high.floor();
    }
    if (domain.low > domain.high) fail(text, "no value lies in this range");
    return domain;
  }

  /// Nothing unless all items are truth values, or all are numbers. Two spellings of one number, as
  /// the releases `2.1` and `2.10` are, show that the items are names.
  static std::optional<Domain> as_numbers(const std::vector<std::string_view>& items) {
    const auto truth = [](std::string_view item) {
      const std::string word = lower_case(item);
      return word == "true" || word == "false";
    };
    const bool truths = std::ranges::all_of(items, truth);
    Domain domain{truths ? Type::Boolean : Type::Integer};
    std::map<Number, std::string_view> spellings;
    for (const std::string_view item : items) {
      const std::optional<Number> number =
          truths ? Number(lower_case(item) == "true" ? 1 : 0) : process::parse_decimal(item);
      if (!number || (spellings.emplace(*number, item).first->second != item && !truths)) return {};
      domain.listed.insert(*number);
      if (!number->is_integer()) domain.type = Type::Real;
    }
    return domain;
  }

  void refuse_slips(std::string_view text, const std::vector<std::string_view>& items) const {
    const auto refuse = [&](std::string_view item, const std::string& advice) {
      fail(item, quote(item) + " would be read as one name: " + advice +
                     "; or, if it is one, put it in quotation marks");
    };
    const std::string range = "write a range as 'integer between 1 and 5', and a list as '1, 2, 3'";
    const auto is_number = [](std::string_view item) {
      return process::parse_decimal(item).has_value();
    };
    const bool numeric =
        (items.size() == 1 && !text.ends_with(',')) ||
        (std::ranges::any_of(items, is_number) && std::ranges::all_of(items, [&](auto item) {
           return is_number(item) || has_two_numbers(item);
         }));
    const std::string_view first = items.front();
    if (first.find_first_of("[({") == 0 && (items.size() == 1 || !has_any(first, "])}")) &&
        has_any(items.back(), "])}"))
      refuse(first, "a list has no brackets, and a range is as in 'integer between 1 and 5'");
    for (const std::string_view item : items) {
      if (is_quoted(item) || is_number(item)) continue;
      if (item.find("..") != std::string_view::npos || item.find("…") != std::string_view::npos)
        refuse(item, range);
      if (has_any(item, ";")) refuse(item, "commas separate the values");
      const bool bound = items.size() == 1 && has_any(item, decimal_digits) &&
                         (has_any(item, "<>=") || item.ends_with('+'));
      const bool starts_as_number = item.find_first_of("+-0123456789") == 0 || has_any(item, " \t");
      if (numeric && (bound || (has_two_numbers(item) && starts_as_number))) refuse(item, range);
      const std::size_t hash = item.find(" #");
      if (hash != std::string_view::npos &&
          item.substr(hash + 2, 1).find_first_not_of(decimal_digits) == 0)
        refuse(item, "a comment needs a blank after its '#'");
    }
  }

  Domain read_list(std::string_view text) {
    const std::vector<std::string_view> items = items_of(text);
    if (items.empty()) fail(text, "expected values between the commas");
    require_plain_commas(source_, text);
    if (std::optional<Domain> numbers = as_numbers(items)) return std::move(*numbers);
    refuse_slips(text, items);
    Domain symbols{Type::Symbolic};
    for (const std::string_view item : items) {
      const std::string name = name_of(is_quoted(item) ? item.substr(1, item.size() - 2) : item);
      const auto [entry, is_new] = model_.value_index.emplace(name, model_.values.size());
      if (is_new) model_.values.push_back(name);
      symbols.listed.insert(static_cast<std::int64_t>(entry->second));
    }
    return symbols;
  }

  const Source& source_;
  Model& model_;
};

}  // namespace

Domain read_domain(const Source& source, Model& model, std::string_view text) {
  return DomainReader(source, model).read(text);
}

bool may_lack_commas(std::string_view text) {
  if (has_any(text, ",") || is_quoted(text)) return false;
  while (process::starts_in_word(text) || text.starts_with('.'))
    text.remove_prefix(first_character(text).size);
  return text.size() > 1;
}

// Where some commas have a blank after them, one without that stands between digits is suspect.
// Where none has, it takes a group of three digits, in a list that is not plainly one of numbers.
void require_plain_commas(const Source& source, std::string_view list) {
  const std::vector<std::string_view> items = items_of(list);
  bool spaced = false;
  bool padded = false;
  std::string_view tight;
  std::string_view group;
  std::vector<Number> numbers;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::string_view item = items[i];
    numbers.push_back(process::parse_decimal(item).value_or(0));
    if (i == 0 || item.empty() || items[i - 1].empty()) continue;
    const bool adjacent = item.data() == items[i - 1].data() + items[i - 1].size() + 1;
    spaced |= !adjacent;
    const std::size_t digits = std::min(item.find_first_not_of(decimal_digits), item.size());
    if (!adjacent || digits == 0 ||
        !has_any(items[i - 1].substr(items[i - 1].size() - 1), decimal_digits))
      continue;
    if (tight.empty()) tight = item;
    if (digits == 3 && group.empty()) group = item;
    padded |= digits == 3 && item[0] == '0';
  }
  const bool monotone =
      std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end() ||
      std::ranges::adjacent_find(numbers, std::less_equal()) == numbers.end();
  const bool one_number = items.size() == 2 && items[0].size() < 3;
  const bool codes =
      std::ranges::all_of(items, [](std::string_view item) { return item.size() == 3; }) &&
      monotone;
  const std::string_view suspect = spaced                                          ? tight
                                   : !codes && (padded || !monotone || one_number) ? group
                                                                                   : "";
  if (suspect.empty()) return;
  source.fail(offset_of(source, suspect) - 1,
              "this comma may be part of a number: write numbers as 1000 or 0.5, and put a blank "
              "after each comma between values");
}

}  // namespace ltlrace::declare
