#include "engine/formats/witness/value_json.h"

#include <algorithm>

#include "engine/syntax/parse.h"
#include "engine/witness/array_values.h"
#include "engine/witness/structure.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::witness {
namespace {

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
std::string nested_json(const Value& value, Sort sort) {
  if (!sort.is_array()) return json_string(value_text(value, sort));
  std::string entries;
  for (const auto& [index, element] : value.exceptions()) {
    entries.append(entries.empty() ? "" : ", ").append(nested_json(index, sort.index()));
    entries.append(": ").append(nested_json(element, sort.element()));
  }
  return R"({"default": )" + nested_json(value.otherwise(), sort.element()) +
         R"(, "exceptions": {)" + entries + "}}";
}

std::optional<Value> element_named(std::string_view text, Sort sort) {
  const std::string prefix = sort.name() + "#";
  if (!text.starts_with(prefix)) return std::nullopt;
  const std::optional<Number> position = Number::parse(text.substr(prefix.size()));
  return position && position->to_int64().value_or(-1) >= 0 ? position : std::nullopt;
}

}  // namespace

std::string value_json(const Value& value, Sort sort, const Witness& witness) {
  return nested_json(with_commonest_default(value, sort, witness), sort);
}

std::string value_cell(const Value& value, Sort sort, const Witness& witness) {
  return value_text(sort.is_array() ? with_commonest_default(value, sort, witness) : value, sort);
}

std::optional<Number> parse_json_number(std::string_view text, TermStore& store) {
  if (auto exact = Number::parse(text)) return exact;
  // The parser reads decimals, and has the limit on exponents.
  if (text.find_first_not_of("0123456789.eE+-") != std::string_view::npos) return std::nullopt;
  try {
    const Term read = parse_definition(text, "number", store, {}, Sort::real());
    return read.is(Kind::Numeral) ? std::optional(read.number()) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Value> parse_json_scalar(std::string_view text, Sort sort, TermStore& store) {
  switch (sort.kind()) {
    case SortKind::Int:
    case SortKind::Real: {
      const std::optional<Number> number = parse_json_number(text, store);
      return number && (sort.is_real() || number->is_integer()) ? number : std::nullopt;
    }
    case SortKind::Bits: return parse_bits(text, sort);
    case SortKind::Bool:
      return text == "true" || text == "false" ? std::optional<Value>(text == "true" ? 1 : 0)
                                               : std::nullopt;
    case SortKind::Uninterpreted: return element_named(text, sort);
    case SortKind::Enumeration: {
      const auto found = std::ranges::find(sort.values(), text);
      if (found == sort.values().end()) return std::nullopt;
      return found - sort.values().begin();
    }
    case SortKind::Array: break;
  }
  unexpected_sort(sort);
}

JsonArray::JsonArray(Sort sort, TermStore& store)
    : sort_(sort),
      scalar_([&store](const std::string& text, Sort of) {
        if (auto value = parse_json_scalar(text, of, store)) return *std::move(value);
        throw ArrayError(quote(text) + " is not a value of sort " + abridge(of.name()));
      }),
      reader_(sort, scalar_) {}

void JsonArray::visit(JsonPath path, JsonKind kind, std::string_view text) {
  if (path.empty() && kind == JsonKind::Scalar) return reader_.add_text(text);
  IndexPath indices;
  while (!path.empty()) {
    if (path[0].key == "default") {
      indices.emplace_back();
      path = path.subspan(1);
    } else if (path[0].key != "exceptions") {
      throw ArrayError("an array has only 'default' and 'exceptions'");
    } else if (path.size() > 1) {
      indices.emplace_back(path[1].key);
      path = path.subspan(2);
    } else if (kind != JsonKind::Object) {
      throw ArrayError("expected an object, with an element for each index");
    } else {
      return;
    }
  }
  if (indices.size() < sort_.array_depth()) {
    if (kind == JsonKind::Object) return reader_.open(indices);
    throw ArrayError("expected an object, with 'default' and 'exceptions'");
  }
  if (kind != JsonKind::Scalar) throw ArrayError("expected a value in quotation marks");
  reader_.add(indices, scalar_(std::string(text), innermost_element(sort_)));
}

Value JsonArray::finish() const {
  return reader_.finish([](Sort /*index*/, const Value::Entries& /*listed*/) {
    throw ArrayError("an array here has no default");
  });
}

}  // namespace ltlrace::witness
