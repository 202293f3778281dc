// The part of EventDecoder that is about arrays.
#include <fmt/format.h>

#include "engine/logs/decoder.h"
#include "engine/logs/header.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::logs {

std::optional<Value> EventDecoder::read_entries(std::uint64_t line, std::size_t field,
                                                std::span<const witness::EntryColumn> columns,
                                                std::span<const std::string> cells, Case& owner) {
  std::vector<Value> elements;
  std::size_t lacking = 0;
  for (const witness::EntryColumn& column : columns) {
    std::optional<Value> element = entry_in(line, field, cells[column.position], owner);
    if (!element) lacking = column.position + 1;
    if (element) elements.push_back(*std::move(element));
  }
  if (elements.empty()) return std::nullopt;
  if (lacking != 0) {
    fail(line, fmt::format("cell {} has no value, but other entries of {} have; give all or none",
                           lacking, quote(schema_.fields[field].name)));
  }
  return array_in(line, field, owner, [&](witness::ArrayReader& array) {
    for (std::size_t i = 0; i < columns.size(); ++i) array.add(columns[i].path, elements[i]);
  });
}

std::optional<Value> EventDecoder::entry_in(std::uint64_t line, std::size_t field,
                                            std::string_view cell, Case& owner) try {
  const Sort sort = witness::innermost_element(schema_.fields[field].sort);
  const std::string text = witness::cell_text(cell);
  if (sort.is_uninterpreted() && !text.empty()) return text_in(text, owner);
  if (means_missing(text) && std::ranges::count(sort.values(), text) == 0) return std::nullopt;
  if (!sort.is_numeric()) return witness::parse_array_item(text, sort);
  Number number = number_in(line, field, text, Notation::Cell);
  if (sort.is_real() || number.is_integer()) return number;
  fail(line, field, text, "is not a whole number, as the elements of this array are");
} catch (const witness::ArrayError& error) {
  throw InputError(place(line, field) + ": error: " + error.what());
}

Value EventDecoder::array_in(std::uint64_t line, std::size_t field, Case& owner,
                             const std::function<void(witness::ArrayReader&)>& fill) const try {
  const Field& about = schema_.fields[field];
  witness::ArrayReader array(about.sort, [&](const std::string& text, Sort sort) {
    return sort.is_uninterpreted() ? text_in(text, owner) : witness::parse_array_item(text, sort);
  });
  fill(array);
  return array.finish([&](Sort index, const Value::Entries& listed) {
    if (schema_.needs_defaults && index.is_uninterpreted()) {
      throw witness::ArrayError(fmt::format(
          "further rows may name any {0}, so the array needs a default: add 'else 0' to the cell, "
          "or a column {1}, or make {0} an enumeration",
          abridge(index.name()), quote(about.name + "[else]")));
    }
    about.reads.require_enough(index, listed, owner.shortest_lists,
                               [&] { return place(line, field); });
  });
} catch (const witness::ArrayError& error) {
  throw InputError(place(line, field) + ": error: " + error.what());
}

}  // namespace ltlrace::logs
