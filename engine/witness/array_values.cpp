#include "engine/witness/array_values.h"

#include <algorithm>

#include "engine/syntax/print.h"
#include "engine/witness/structure.h"
#include "support/text.h"

namespace ltlrace::witness {
namespace {

std::string set_apart(const std::string& text) {
  if (text == "else") return "{else}";
  const bool plain = text.find_first_of("[]{},;:\\") == std::string::npos && trim(text) == text &&
                     !text.starts_with("else ");
  return plain ? text : print_name(text);
}

}  // namespace

// NOLINTBEGIN(misc-no-recursion): arrays nest at most `max_array_depth` deep.
std::string array_text(const Value& array, Sort sort,
                       const std::function<std::string(const Value&, Sort)>& scalar) {
  if (!sort.is_array()) return set_apart(scalar(array, sort));
  std::string text = "[";
  for (const auto& [index, element] : array.exceptions()) {
    text.append(array_text(index, sort.index(), scalar)).append(" := ");
    text.append(array_text(element, sort.element(), scalar)).append(", ");
  }
  return text + "else " + array_text(array.otherwise(), sort.element(), scalar) + "]";
}

Value map_scalars(const Value& value, Sort sort,
                  const std::function<Value(const Value&, Sort)>& replace) {
  if (!sort.is_array()) return replace(value, sort);
  Value::Entries entries;
  for (const auto& [index, element] : value.exceptions()) {
    Value key = replace(index, sort.index());
    entries.emplace(std::move(key), map_scalars(element, sort.element(), replace));
  }
  return Value::array(map_scalars(value.otherwise(), sort.element(), replace), std::move(entries));
}

Value within_sort(const Value& value, Sort sort, const Witness& witness) {
  if (!sort.is_array()) return fits(value, sort, witness) ? value : Value();
  Value::Entries entries;
  for (const auto& [index, element] : value.exceptions()) {
    if (fits(index, sort.index(), witness))
      entries.emplace(index, within_sort(element, sort.element(), witness));
  }
  return Value::array(within_sort(value.otherwise(), sort.element(), witness), std::move(entries));
}

Value with_commonest_default(const Value& value, Sort sort, const Witness& witness) {
  if (!sort.is_array()) return value;
  Value otherwise = with_commonest_default(value.otherwise(), sort.element(), witness);
  Value::Entries entries;
  for (const auto& [index, element] : value.exceptions())
    entries.emplace(index, with_commonest_default(element, sort.element(), witness));
  const std::optional<std::size_t> size = size_of(sort.index(), witness);
  if (size && *size < 2 * entries.size()) {
    for (std::size_t i = 0; i < *size; ++i)
      entries.emplace(static_cast<std::int64_t>(i), otherwise);
    std::map<Value, std::size_t> counts;
    for (const auto& entry : entries) ++counts[entry.second];
    otherwise = std::ranges::max_element(counts, {}, [](const auto& c) { return c.second; })->first;
  }
  return Value::array(std::move(otherwise), std::move(entries));
}
// NOLINTEND(misc-no-recursion)

}  // namespace ltlrace::witness
