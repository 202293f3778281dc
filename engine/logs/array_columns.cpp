#include "engine/logs/array_columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/formats/process/decimal.h"
#include "engine/logic/traverse.h"
#include "engine/logs/cell.h"
#include "engine/witness/structure.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::witness {

std::vector<EntryColumn> entry_columns(std::span<const std::string> titles, const std::string& name,
                                       Sort sort, bool has_own) {
  std::vector<EntryColumn> columns;
  for (const bool exactly : {true, false}) {
    for (std::size_t i = 0; i < titles.size(); ++i) {
      const std::string_view title = titles[i];
      const std::string_view start = title.substr(0, name.size());
      if (exactly ? start != name : lower_case(start) != lower_case(name)) continue;
      const std::string_view rest = trim(title.substr(name.size()));
      if (!rest.starts_with('[')) continue;
      if (has_own) {
        throw ArrayError(fmt::format("{} has a column of its own, and also {}; keep one",
                                     quote(name), quote(title)));
      }
      const std::optional<IndexPath> path = parse_index_path(rest);
      if (!path || path->size() != sort.array_depth()) {
        throw ArrayError(fmt::format(
            "the title {} names no entry of {}, which needs {} in square brackets", quote(title),
            quote(name), sort.array_depth() == 1 ? "one index" : "an index for each level"));
      }
      columns.push_back({i, *path});
    }
    if (has_own || !columns.empty()) break;
  }
  return columns;
}

Value parse_array_item(const std::string& text, Sort sort) {
  if (sort.is_bits()) {
    if (auto bits = parse_bits(text, sort)) return *std::move(bits);
    throw ArrayError(quote(text) + " " + why_no_bits(sort));
  }
  if (sort.is_enumeration()) {
    if (const auto position = find_cell_name(text, sort.values())) return *position;
    throw ArrayError(fmt::format("{} is no value of {}, which has {}{}", quote(text),
                                 abridge(sort.name()), printable(short_list(sort.values(), 8)),
                                 suggestion(text, sort.values())));
  }
  std::optional<Number> number = Number::parse(text);
  if (!number) number = process::parse_decimal(text);
  if (sort.is_bool()) {
    if (const auto truth = parse_cell_truth(text)) return *truth ? 1 : 0;
    if (number && (number->is_zero() || *number == 1)) return *number;
  } else if (number && (sort.is_real() || number->is_integer())) {
    return *number;
  }
  throw ArrayError(quote(text) + " is not a value of sort " + sort.name());
}

ArrayReads::ArrayReads(Term formula, Symbol array) : name_(array.name()) {
  if (array.sort().array_depth() != 1) return;
  std::set<Value> indices;
  std::set<Term> copies;  // The array, and its shifts.
  for (const Term term : subterms(formula)) {
    const auto is_copy = [&](Term child) { return copies.contains(child); };
    if (term.symbol() == array) copies.insert(term);
    if (std::ranges::none_of(term.children(), is_copy)) continue;
    const std::optional<Value> index =
        term.is(Kind::Select) ? literal_value(term[1]) : std::nullopt;
    if (index) {
      indices.insert(*index);
    } else if (category(term.kind()) == Category::Shift) {
      copies.insert(term);
    } else {
      return;
    }
  }
  indices_ = std::move(indices);
}

void ArrayReads::require_enough(Sort index, const Value::Entries& listed, ShortestLists& lists,
                                const std::function<std::string()>& place) const {
  if (index.is_uninterpreted()) {
    if (!lists.contains(index) || listed.size() < lists[index].size)
      lists[index] = {listed.size(), place()};
    return;
  }
  if (listed.size() == size_of(index, {})) return;
  Value lacking;
  if (indices_) {
    const auto found =
        std::ranges::find_if(*indices_, [&](const Value& one) { return !listed.contains(one); });
    if (found == indices_->end()) return;
    lacking = *found;
  }
  while (listed.contains(lacking)) lacking = lacking.number() + 1;
  throw ArrayError(
      fmt::format("the formula may read {} at {}, which is not given; add that entry, or a "
                  "default, as 'else 0' "
                  "in the cell or as a column {}",
                  quote(name_), abridge(value_text(lacking, index)), quote(name_ + "[else]")));
}

std::set<Sort> indexing_sorts(Term formula) {
  std::set<Sort> sorts;
  for (const Term term : subterms(formula)) {
    for (Sort sort = term.sort(); sort.is_array(); sort = sort.element()) {
      if (sort.index().is_uninterpreted()) sorts.insert(sort.index());
    }
  }
  return sorts;
}

void settle_domains(Witness& witness, const std::set<Sort>& indexing, const ShortestLists& lists) {
  for (const Sort sort : indexing) {
    std::vector<std::string>& names = witness.log.element_names[sort];
    const auto shortest = lists.find(sort);
    if (shortest == lists.end()) {
      names.push_back("any other " + sort.name());
    } else if (shortest->second.size < names.size()) {
      throw InputError(
          fmt::format("{}: error: the array lists {} of the {} values that the log has for {}, "
                      "which are {}; add "
                      "the others, or a default under 'else'",
                      shortest->second.place, shortest->second.size, names.size(),
                      quote(sort.name()), printable(short_list(names, 8))));
    }
  }
  for (const auto& [sort, names] : witness.log.element_names) witness.domains[sort] = names.size();
}

}  // namespace ltlrace::witness
